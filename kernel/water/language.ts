import * as v from 'valibot'
import { showing } from '../engine/script/showing'
import { markup, outputBlock } from '../figures/markup'
import { PARAMETERS } from './samples/parameters'

/** The language of text that is written for readers. */
export interface LanguageOptions {
  /** 'pt' (default) or 'en'. */
  language?: 'pt' | 'en'
}

/** How numbers are written in text. The defaults follow the language: 1.234,5 or 1,234.5. */
export interface NumberOptions extends LanguageOptions {
  /** '.' or ','. Default: the language's. */
  decimalMark?: string
  /** What groups thousands. Default: the other of the two. */
  bigMark?: string
}

export const LANGUAGE_OPTIONS = { language: v.picklist(['pt', 'en'], "'pt' or 'en'") }
export const NUMBER_OPTIONS = {
  ...LANGUAGE_OPTIONS,
  decimalMark: v.picklist(['.', ','], "'.' or ','"),
  bigMark: v.string('text'),
}

const FORMATS = new Map<string, Intl.NumberFormat>()

/** Words and numbers in one language. */
export class Wording {
  readonly language: 'pt' | 'en'
  private readonly decimalMark: string
  private readonly bigMark: string

  constructor({
    language = 'pt',
    decimalMark = language === 'pt' ? ',' : '.',
    bigMark = decimalMark === ',' ? '.' : ',',
  }: NumberOptions) {
    if (decimalMark === bigMark) throw new RangeError('decimalMark and bigMark must differ.')
    this.language = language
    this.decimalMark = decimalMark
    this.bigMark = bigMark
  }

  /** The Portuguese or the English. */
  say(pt: string, en: string): string {
    return this.language === 'pt' ? pt : en
  }

  /** '1 amostra', '20 samples'. */
  samples(count: number): string {
    return `${this.exact(count)} ${this.say('amostra', 'sample')}${count === 1 ? '' : 's'}`
  }

  /** With fewer decimals the larger it is. A small value never becomes 0. */
  number(value: number): string {
    const size = Math.abs(value)
    if (Number.isInteger(value) || size >= 1000) return this.write(value, { maximumFractionDigits: 0 })
    if (size >= 1) return this.write(value, { minimumFractionDigits: 1, maximumFractionDigits: 1 })
    return this.write(
      value,
      size < 0.001 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: size >= 0.1 ? 2 : 3 },
    )
  }

  signed(value: number): string {
    return (value > 0 ? '+' : '') + this.number(value)
  }

  /** For limits and for what a laboratory reported, which rounding would misstate. */
  exact(value: number): string {
    return this.write(value, { maximumSignificantDigits: 7 })
  }

  /** A parameter's name, or any other column's as it is. */
  name(key: string): string {
    return PARAMETERS.get(key)?.[this.language] ?? key
  }

  /** 'Turbidez (NTU)'. */
  title(key: string): string {
    const unit = PARAMETERS.get(key)?.unit
    return unit ? `${this.name(key)} (${unit})` : this.name(key)
  }

  private write(value: number, digits: Intl.NumberFormatOptions): string {
    // Making a format costs far more than using it.
    const key = JSON.stringify(digits)
    if (!FORMATS.has(key)) FORMATS.set(key, new Intl.NumberFormat('en-US', digits))
    return FORMATS.get(key)!
      .format(value + 0)
      .replace(/[.,]/g, (mark) => (mark === '.' ? this.decimalMark : this.bigMark))
  }
}

/** A list of lines or paragraphs that shows itself as text, and not as an array. */
export const prose = (lines: string[], separator: string): string[] =>
  showing(lines, () => ({
    'text/plain': lines.join(separator),
    'text/html': outputBlock(
      markup`<div style="white-space:pre-wrap;max-width:60em">${lines.join(separator)}</div>`,
    ),
  }))
