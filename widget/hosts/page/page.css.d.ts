/** The style sheet with its imports, as text. */
declare const styles: string
export default styles
