/** One line of `gaugebook doctor`. A note is worth knowing, and does not stop Gaugebook from working. */
export interface Finding {
  verdict: 'ok' | 'note' | 'problem'
  text: string
  remedy?: string
}

export const ok = (text: string): Finding => ({ verdict: 'ok', text })
export const note = (text: string, remedy?: string): Finding => ({ verdict: 'note', text, remedy })
export const problem = (text: string, remedy?: string): Finding => ({ verdict: 'problem', text, remedy })

export const isProblem = ({ verdict }: Finding): boolean => verdict === 'problem'

export function describeFinding({ verdict, text, remedy }: Finding): string {
  const label = `  ${verdict === 'problem' ? 'PROBLEM' : verdict}`.padEnd(11)
  return label + text + (remedy ? `\n${' '.repeat(label.length)}${remedy}` : '')
}
