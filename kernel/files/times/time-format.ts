/** Times in a format that the user gives, with the % codes of Python and R. */
import { calendarDay, clockMs, DAY_MS, fullYear, monthNumber } from './date-text'

const TWO = String.raw`(\d\d?)`
const CODES: Record<string, string> = {
  ...{ Y: String.raw`(\d{4})`, y: TWO, m: TWO, d: TWO, e: TWO, j: String.raw`(\d{1,3})` },
  ...{ H: TWO, I: TWO, M: TWO, S: String.raw`(\d\d?(?:[.,]\d+)??)`, f: String.raw`(\d+)` },
  ...{
    b: String.raw`(\p{L}+)\.?`,
    B: String.raw`(\p{L}+)`,
    a: String.raw`(\p{L}+)\.?`,
    A: String.raw`([\p{L}-]+)`,
  },
  ...{
    p: String.raw`([ap])\.?m\.?`,
    z: String.raw`(Z|[-+]\d\d?:?(?:\d\d)?)`,
    Z: String.raw`([A-Z][\w/+:-]*)`,
  },
  s: String.raw`(-?\d+(?:\.\d+)?)`,
}

/** Reads a time as milliseconds on its clock, with the zone that it names. Undefined if it does not fit. */
export type TimeFormat = (text: string) => { clock: number; zone: string } | undefined

export function compileTimeFormat(format: string): TimeFormat {
  const codes: string[] = []
  const source = format
    .trim()
    .replaceAll('%F', '%Y-%m-%d')
    .replaceAll('%T', '%H:%M:%S')
    .replaceAll('%OS', '%S')
    .replace(/%-?(.)|\s+|[$()*+./?[\\\]^{|}]/g, (written, code?: string) => {
      if (!code) return /\s/.test(written) ? String.raw`\s+` : `\\${written}`
      if (code === '%') return '%'
      if (!Object.hasOwn(CODES, code))
        throw new RangeError(
          `timeFormat has no code ${written}. Its codes are %${Object.keys(CODES).join(' %')}.`,
        )
      codes.push(code)
      return CODES[code]
    })
  if (!codes.some((code) => 'Yys'.includes(code)))
    throw new RangeError(
      `timeFormat must have a year, and be written with % codes, such as '%d/%m/%Y %H:%M'.`,
    )
  if (codes.includes('I') && !codes.includes('p'))
    throw new RangeError('timeFormat needs %p with %I, or else %H.')
  const pattern = new RegExp(`^${source}$`, 'iu')
  return (text) => {
    const match = pattern.exec(text)
    if (!match) return undefined
    const { Y, y, m, b, B, d, e, j, H, I, M, S, f, p, z, Z, s } = Object.fromEntries(
      codes.map((code, k): [string, string | undefined] => [code, match[k + 1]]),
    )
    if (s) return { clock: Math.round(Number(s) * 1000), zone: 'Z' }
    const year = Y ? Number(Y) : fullYear(Number(y))
    const month = (b ?? B) ? monthNumber(b ?? B!) : Number(m ?? 1)
    const day = calendarDay(year, month, Number(d ?? e ?? 1)) + (Number(j ?? 1) - 1) * DAY_MS
    const seconds = Number(S?.replace(',', '.') ?? 0) + Number(`0.${f ?? 0}`)
    const whole = Math.floor(seconds)
    const ms = clockMs(
      Number(H ?? I ?? 0),
      Number(M ?? 0),
      whole,
      Math.round((seconds - whole) * 1000),
      p?.toLowerCase(),
    )
    return new Date(day).getUTCFullYear() === year && ms >= 0
      ? { clock: day + ms, zone: z ?? Z ?? '' }
      : undefined
  }
}
