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

/** Any codes, kept as they are. A word such as "bad" is also a verdict, and "good" is only that. */
export const plainFlags: FlagScheme = (text) => {
  const judged = listedCodes(text).map((code) => {
    const words = code.toLowerCase().replaceAll('_', ' ')
    return { code, verdict: WORDS.find(([pattern]) => pattern.test(words))?.[1] ?? 0 }
  })
  return {
    codes: judged.filter(({ verdict }) => verdict !== OKAY).map(({ code }) => code),
    verdict: worse(...judged.map(({ verdict }) => verdict)),
  }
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
  const verdict =
    flag <= -3 ? REJECTED : flag < 0 ? MISSING : flag === 0 ? OKAY : flag === 1 ? QUESTIONABLE : 0
  return { codes: [...(flag ? [`<${flag}>`] : []), ...(text.match(/[A-Z]{3}/g) ?? [])], verdict }
}
