/** One line of `gaugebook doctor`. A note is worth knowing, and does not stop Gaugebook from working. */
export interface Diagnosis {
  verdict: 'ok' | 'note' | 'problem'
  text: string
  remedy?: string
}

export const ok = (text: string): Diagnosis => ({ verdict: 'ok', text })
export const note = (text: string, remedy?: string): Diagnosis => ({ verdict: 'note', text, remedy })
export const problem = (text: string, remedy?: string): Diagnosis => ({ verdict: 'problem', text, remedy })

export const isProblem = ({ verdict }: Diagnosis): boolean => verdict === 'problem'

export function describeDiagnosis({ verdict, text, remedy }: Diagnosis): string {
  const label = `  ${verdict === 'problem' ? 'PROBLEM' : verdict}`.padEnd(11)
  return label + text + (remedy ? `\n${' '.repeat(label.length)}${remedy}` : '')
}
