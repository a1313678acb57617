import type { ByteRow } from '../bytes/byte-row'
import { halfWidth, latin1 } from '../bytes/decode-text'

export type DecimalMark = '.' | ','

/** Words that say only that there is no value. Any other text says something more, and is kept. */
const NOTHING = /^(|na|n\/a|#n\/a|[-+]?nan|null|none|<na>|\.|[-–—]+)$/i

export function meansNothing(text: string): boolean {
  return NOTHING.test(text)
}

/** Without a spreadsheet's text guard, typographic minus, and the spaces or apostrophes that group digits. */
function plain(text: string): string {
  const bare = halfWidth(text)
    .replace(/^'([^']*)'$|^'|^="(.*)"$/, '$1$2')
    .replace(/[−–]/g, '-')
  return /^[-+]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?$/.test(bare) ? bare.replace(/[\s'’]/g, '') : bare
}

const FORMS: Record<DecimalMark, RegExp> = {
  '.': /^[-+]?(?:\d+\.?\d*|\.\d+|[1-9]\d{0,2}(?:,\d\d\d?)*,\d{3}(?:\.\d*)?)(?:e[-+]?\d+)?$/i,
  ',': /^[-+]?(?:\d+,?\d*|,\d+|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?)(?:e[-+]?\d+)?$/i,
}

/** The number that text holds if its decimal mark is `mark`, or NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const bare = plain(text)
  if (!FORMS[mark].test(bare)) return NaN
  const value = Number(mark === '.' ? bare.replaceAll(',', '') : bare.replaceAll('.', '').replace(',', '.'))
  return Number.isFinite(value) ? value : NaN
}

export function looksLikeNumber(text: string): boolean {
  if (/^-?\d+(\.\d+)?$/.test(text)) return true
  const bare = plain(text)
  return FORMS['.'].test(bare) || FORMS[','].test(bare)
}

/** How many digits follow the decimal mark. */
export function decimalsOf(text: string, mark: DecimalMark): number {
  return (mark === '.' ? /\.(\d+)$/ : /,(\d+)$/).exec(text)?.[1].length ?? 0
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))

/** Reads ordinary numbers straight from a file's bytes, with no string between. */
export class PlainNumbers {
  /** Digits after the mark in the number last read. */
  decimals = 0
  private readonly mark: number

  constructor(mark: DecimalMark) {
    this.mark = mark.charCodeAt(0)
  }

  /**
   * NaN for anything but a sign, digits and one mark. Up to 15 digits and their power of ten are both exact
   * doubles, so one division rounds exactly as `Number` would.
   */
  read(row: ByteRow, column: number): number {
    if (column >= row.length) return NaN
    const { bytes } = row
    const end = row.ends[column]
    const negative = bytes[row.starts[column]] === 45
    const start = row.starts[column] + (negative ? 1 : 0)
    let whole = 0
    let markAt = -1
    for (let i = start; i < end; i++) {
      const digit = bytes[i] - 48
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit
      else if (bytes[i] === this.mark && markAt < 0) markAt = i
      else return NaN
    }
    const digits = end - start - (markAt < 0 ? 0 : 1)
    if (digits <= 0) return NaN
    this.decimals = markAt < 0 ? 0 : end - markAt - 1
    const value =
      digits <= 15
        ? whole / POWERS_OF_TEN[this.decimals]
        : Number(latin1(bytes, start, end).replace(',', '.'))
    return value === Infinity ? NaN : negative ? -value : value
  }
}
