/** worker.browser.ts, bundled by webpack. */
declare module '#scan-worker-source' {
  const source: string
  export default source
}
