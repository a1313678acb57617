/** What a file's flags mean, where their scheme is published or they are plain words. */
import { Validity } from '../../engine/quality-code'

const { OKAY, MISSING, QUESTIONABLE, REJECTED } = Validity

/** A cell of flags: the qualifiers to keep, and the validity that it gives the value, or 0. */
export interface Flags {
  codes: string[]
  verdict: number
}

export type FlagScheme = (text: string) => Flags

/** Of two verdicts, the one that stands. Their bits rise from okay through missing and questionable to rejected. */
export const worse = Math.max

const WORDS: [RegExp, number][] = [
  [/^(ok(ay)?|good( data)?|pass(ed)?|valid)$/, OKAY],
  [/^(missing( data| value)?|no data)$/, MISSING],
  [
    /^(suspect.*|suspicious|questionable.*|doubtful|dubious|indeterminate|probably bad.*|.*potentially correct.*)$/,
    QUESTIONABLE,
  ],
  [/^(bad( data)?|reject(ed)?|fail(ed)?|invalid|erroneous|unusable)$/, REJECTED],
]

/** The codes in a cell such as `ICE, EST`, or in a list as Python or JSON prints it: ['ICE', 'EST']. */
export function listedCodes(text: string): string[] {
  return text.split(/^\[.*\]$/.test(text) ? /\s*[,[\]'"]\s*/ : /\s*[,;]\s*/)
}

const verdictOf = (code: string): number =>
  WORDS.find(([pattern]) => pattern.test(code.toLowerCase().replaceAll('_', ' ')))?.[1] ?? 0

/** Any codes, kept as they are. A word such as "bad" is also a verdict, and "good" is only that. */
export const plainFlags: FlagScheme = (text) => {
  const codes = /^false$/i.test(text) ? [''] : listedCodes(text)
  const judged = codes.map((code) => ({ code, verdict: verdictOf(code) }))
  return {
    codes: judged.filter(({ verdict }) => verdict !== OKAY).map(({ code }) => code),
    verdict: worse(...judged.map(({ verdict }) => verdict)),
  }
}

/** A scheme of single codes, which are kept unless they only say that all is well. */
function flagsBy(verdicts: Map<string, number>): FlagScheme {
  return (text) => {
    const code = text.replace(/(?<=\d)\.0+$/, '')
    const verdict = verdicts.get(code)
    return verdict === undefined ? plainFlags(text) : { codes: verdict === OKAY ? [] : [code], verdict }
  }
}

const LEGEND_ENTRY =
  /(?<![\w.-])(-?\d{1,3}|[A-Z])(?:\s*[=:-]\s*|,? )([A-Za-z][A-Za-z _]*[a-z])(?=\s*(?:[,;.()]|$))/g

/** The scheme that the lines above a table spell out, as in "QC flags: 1 = good, 4 = bad". */
export function flagsByLegend(preamble: string[]): FlagScheme | undefined {
  const start = preamble.findIndex((line) => /flag|\bqc\b|quality/i.test(line))
  const verdicts = new Map<string, number>()
  for (const line of start < 0 ? [] : preamble.slice(start))
    for (const [, code, meaning] of line.matchAll(LEGEND_ENTRY)) {
      const verdict = verdictOf(meaning)
      // Two legends, for different columns.
      if ((verdicts.get(code) ?? verdict) !== verdict) return undefined
      verdicts.set(code, verdict)
    }
  return new Set([...verdicts.values()].filter(Boolean)).size > 1 ? flagsBy(verdicts) : undefined
}

/** NEON's final quality flag: 0 pass, 1 fail. */
export const neonFlags = flagsBy(
  new Map([
    ['0', OKAY],
    ['1', REJECTED],
  ]),
)

export const TRUTH = /^(?:(true|yes|1)|false|no|0)$/i

/** A column that says whether each value is valid. */
export const validityFlags: FlagScheme = (text) => {
  const truth = TRUTH.exec(text)
  return plainFlags(truth ? (truth[1] ? 'valid' : 'invalid') : text)
}

const QARTOD: Record<number, number> = { 1: OKAY, 2: 0, 3: QUESTIONABLE, 4: REJECTED, 9: MISSING }

/** IOOS's QARTOD: 1 pass, 2 not evaluated, 3 suspect, 4 fail, 9 missing. */
export const qartodFlags: FlagScheme = (text) => {
  const flag = Number(text)
  if (!Object.hasOwn(QARTOD, flag)) return plainFlags(text)
  return { codes: flag > 2 ? [String(flag)] : [], verdict: QARTOD[flag] }
}

export const SWMP_FLAG = /^<(-?\d)>/

/** The estuarine reserves' monitoring program: '<-3> [STS] (CSM)' is a flag, and codes that say why. */
export const swmpFlags: FlagScheme = (text) => {
  const flag = Number(/^<?(-?\d)\b/.exec(text)?.[1])
  if (Number.isNaN(flag) && !/[([{][A-Z]{3}/.test(text)) return plainFlags(text)
  const verdict =
    flag <= -3 ? REJECTED : flag < 0 ? MISSING : flag === 0 ? OKAY : flag === 1 ? QUESTIONABLE : 0
  return { codes: [...(flag ? [`<${flag}>`] : []), ...(text.match(/[A-Z]{3}/g) ?? [])], verdict }
}
