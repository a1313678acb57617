/** The signs that make a value a limit and not a measurement. Loggers' series and laboratories' tables share them. */

/** How the true value stands to the limit. 'ND' is not detected. */
export type Sign = '<' | '≤' | '>' | '≥' | 'ND'

const SIGNS: Record<string, Sign> = { '<': '<', '<=': '≤', '≤': '≤', '>': '>', '>=': '≥', '≥': '≥' }
const NOT_DETECTED = /^(n\.?d\.?|n[aã]o detectado|not detected)$/i
const CENSORED = /^(<=?|>=?|≤|≥)\s*(l\.?o?\.?[dq]\.?)?\s*[:=]?\s*(?:\((.*)\)|(.*))$/i

/** The words in the name of a column of signs. Under any other, ND or <LQ is a substance that was never found. */
export const SIGN_WORDS = String.raw`sina[li]s?|signs?|qualif\p{L}*|flags?|censo\p{L}*|censura\p{L}*|remarks?|operador|operator`

/** The sign that begins a cell such as <0.01, <LQ 0,5 or ND, and what follows it. `named` says that it names its limit. */
export function splitSign(text: string): { sign?: Sign; named: boolean; rest: string } {
  if (NOT_DETECTED.test(text)) return { sign: 'ND', named: true, rest: '' }
  const [, sign, named, bracketed, rest] = CENSORED.exec(text) ?? []
  return sign ? { sign: SIGNS[sign], named: !!named, rest: bracketed ?? rest } : { named: false, rest: text }
}

/** Whether a cell holds a sign such as < or <=, and nothing else. */
export const isBareSign = (cell: unknown): boolean => typeof cell === 'string' && Object.hasOwn(SIGNS, cell)

/** What a cell means that holds a sign and no number: <, <=, <LQ or ND. */
export function signIn(cell: unknown): Sign | undefined {
  if (typeof cell !== 'string') return undefined
  const { sign, rest } = splitSign(cell.normalize('NFKC').trim().replace(/^'/, ''))
  return rest === '' ? sign : undefined
}
