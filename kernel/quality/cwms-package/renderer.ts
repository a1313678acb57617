import { type FailedTest, PROTECTED, SCREENED, Validity, validityOf } from '../../engine/quality-code'
import { quoted } from '../../engine/wording'
import { fieldsOf, phrasesOf } from '../code'
import { codeOf } from './bytes'
import { NAMERS, PREDICATES } from './methods'

/** A code in either spelling, as a number or as text. */
type Code = number | string

/** A row of the CWMS database's table of quality codes. */
export interface QualityJson<C = number> {
  QUALITY_CODE: C
  SCREENED_ID: string
  VALIDITY_ID: string
  RANGE_ID: string
  CHANGED_ID: string
  REPL_CAUSE_ID: string
  REPL_METHOD_ID: string
  TEST_FAILED_ID: string
  PROTECTION_ID: string
}

/** As in the package, whatever is not a number reads as 0. */
const bitsOf = (code: unknown): number => Number(code) >>> 0

const digits = (code: Code, radix: number, width: number): string =>
  bitsOf(code).toString(radix).padStart(width, '0')

const VERDICT_SYMBOLS: Record<number, string> = {
  [Validity.MISSING]: 'M',
  [Validity.REJECTED]: 'R',
  [Validity.QUESTIONABLE]: 'Q',
}
const METHOD_SYMBOLS: Record<string, string> = { LIN_INTERP: 'I', EXPLICIT: 'K', GRAPHICAL: 'E' }
const TEST_SYMBOLS: Record<FailedTest, string> = {
  ABSOLUTE_VALUE: 'AM',
  CONSTANT_VALUE: 'CV',
  RATE_OF_CHANGE: 'RC',
  RELATIVE_VALUE: 'RM',
  DURATION_VALUE: 'DM',
  NEG_INCREMENT: 'NI',
  SKIP_LIST: 'GL',
  USER_DEFINED: 'UD',
  DISTRIBUTION: 'DS',
}

const BACKGROUNDS: Record<string, string> = {
  A: 'darkgreen',
  '*': 'blue',
  Q: 'yellow',
  R: 'red',
  M: 'black',
  P: 'cyan',
  I: 'lightpurple',
  K: 'purple',
  E: 'darkpurple',
}
const foregroundOf = (symbol: string): string => (symbol === 'Q' || symbol === 'P' ? 'black' : 'white')

/** Writes CWMS quality codes as text, with the calls of the cwms-data-quality package. It does not validate them. */
export class QualityStringRenderer {
  static readonly BINARY_STRING = 0
  static readonly OCTAL_STRING = 1
  static readonly HEX_STRING = 2
  static readonly INTEGER_STRING = 3
  static readonly SYMBOLIC_STRING = 4
  static readonly SYMBOLIC_REVISED_STRING = 5
  static readonly SYMBOLIC_TESTS_STRING = 6

  /** The code as it was given, and the database's name for each of its fields. */
  static getJSON<C extends Code | null | undefined>(code: C): QualityJson<C> {
    const fields = fieldsOf(bitsOf(code))
    return {
      QUALITY_CODE: code,
      SCREENED_ID: fields.screened ? 'SCREENED' : 'UNSCREENED',
      VALIDITY_ID: fields.validity,
      RANGE_ID: fields.range,
      CHANGED_ID: fields.modified ? 'MODIFIED' : 'ORIGINAL',
      REPL_CAUSE_ID: fields.cause,
      REPL_METHOD_ID: fields.method,
      TEST_FAILED_ID: NAMERS.getTestFailed(bitsOf(code)),
      PROTECTION_ID: fields.protected ? 'PROTECTED' : 'UNPROTECTED',
    }
  }

  /** The code in the form that one of this class's constants names. */
  static getString(code: Code, type: number): string {
    const render = [
      () => digits(code, 2, 32),
      () => digits(code, 8, 11),
      () => digits(code, 16, 8),
      () => String(code),
      QualityStringRenderer.getSymbolicString,
      QualityStringRenderer.getSymbolicRevisedString,
      QualityStringRenderer.getSymbolicTestsString,
    ][Number.isInteger(type) ? type : -1]
    if (!render) throw new RangeError(`type must be from 0 to 6, such as HEX_STRING, not ${quoted(type)}.`)
    return render(code)
  }

  /** ' * ' if unscreened. Otherwise P (protected) or a space, then M, R or Q for the verdict, or a space. */
  static getSymbolicString(code: Code): string {
    const bits = bitsOf(code)
    if (!(bits & SCREENED)) return ' * '
    return (bits & PROTECTED ? 'P' : ' ') + (VERDICT_SYMBOLS[validityOf(bits)] ?? ' ')
  }

  /** A (original accepted), I (interpolated), K (keyed in), E (drawn), or a space. */
  static getSymbolicRevisedString(code: Code): string {
    return PREDICATES.isAccepted(bitsOf(code)) ? 'A' : (METHOD_SYMBOLS[fieldsOf(bitsOf(code)).method] ?? ' ')
  }

  /** The failed tests, such as 'AM,RC'. */
  static getSymbolicTestsString(code: Code): string {
    return fieldsOf(bitsOf(code))
      .failedTests.map((test) => TEST_SYMBOLS[test])
      .join(',')
  }

  /** The code in words, a line for each field that is set, with `<br>` between. */
  static getHtmlStringDescription(code: Code): string {
    const bits = bitsOf(code)
    if (bits === 0) return 'Quality is not set'
    const [verdict, ...others] = phrasesOf(bits)
    const heading = validityOf(bits) ? `Screened, ${verdict.toLowerCase()}` : verdict
    return [heading, ...others.map((phrase) => phrase[0].toUpperCase() + phrase.slice(1))].join('<br>')
  }

  /** `getSymbolicString`, with each symbol in its colours. */
  static getColoredHtmlSymbolicString(code: Code): string {
    return QualityStringRenderer.getSymbolicString(code).replace(/./g, (symbol) =>
      symbol === ' '
        ? '&nbsp;'
        : `<span style="color: ${foregroundOf(symbol)}; background: ${BACKGROUNDS[symbol]}">${symbol}</span>`,
    )
  }

  /** The text colour of each symbol. */
  static getDefaultSymbolicFgColorMap(): Map<string, string> {
    return new Map(Object.keys(BACKGROUNDS).map((symbol) => [symbol, foregroundOf(symbol)]))
  }

  /** The background colour of each symbol, under the package's names. */
  static getDefaultSymbolicBgColorMap(): Map<string, string> {
    return new Map(Object.entries(BACKGROUNDS))
  }

  /** The 32 binary digits of a code's four bytes. */
  static toBinaryStringFromBytes(bytes: ArrayLike<number>): string {
    return digits(codeOf(bytes), 2, 32)
  }
}
