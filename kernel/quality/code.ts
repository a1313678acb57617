import {
  Cause,
  FAILED_TEST_LABELS,
  FailedTest,
  MODIFIED,
  PROTECTED,
  RANGE,
  repaired,
  Replacement,
  SCREENED,
  USABLE_BITS,
  Validity,
} from '../engine/quality-code'
import { quoted } from '../engine/wording'

// Each list is in the order of its field's numbers. Validity n is bit n.
export const VALIDITIES = ['UNKNOWN', 'OKAY', 'MISSING', 'QUESTIONABLE', 'REJECTED'] as const
export const RANGES = ['NO_RANGE', 'RANGE_1', 'RANGE_2', 'RANGE_3'] as const
export const CAUSES = ['NONE', 'AUTOMATIC', 'INTERACTIVE', 'MANUAL', 'RESTORED'] as const
export const METHODS = ['NONE', 'LIN_INTERP', 'EXPLICIT', 'MISSING', 'GRAPHICAL'] as const
const TESTS = Object.keys(FailedTest) as FailedTest[]

/** The fields of a CWMS quality code, under the database's names. */
export interface QualityFields {
  screened: boolean
  validity: (typeof VALIDITIES)[number]
  range: (typeof RANGES)[number]
  modified: boolean
  cause: (typeof CAUSES)[number]
  method: (typeof METHODS)[number]
  failedTests: FailedTest[]
  protected: boolean
}

/** The unsigned form of a code in either spelling. */
export function unsigned(code: number): number {
  if (typeof code !== 'number' || (code !== code >>> 0 && code !== (code | 0)))
    throw new RangeError(
      `A CWMS quality code is a 32-bit whole number, signed or unsigned, not ${quoted(code)}.`,
    )
  return code >>> 0
}

const causeOf = (code: number): number => (code & Cause.MASK) >> 8
const methodOf = (code: number): number => (code & Replacement.MASK) >> 11

/** Reads each field by itself, so it takes invalid codes too: the lowest validity wins, and an unknown number is NONE. */
export function fieldsOf(code: number): QualityFields {
  return {
    screened: (code & SCREENED) !== 0,
    validity: VALIDITIES.find((_, bit) => bit > 0 && code & (1 << bit)) ?? 'UNKNOWN',
    range: RANGES[(code & RANGE) >> 5],
    modified: (code & MODIFIED) !== 0,
    cause: CAUSES[causeOf(code)] ?? 'NONE',
    method: METHODS[methodOf(code)] ?? 'NONE',
    failedTests: TESTS.filter((test) => code & FailedTest[test]),
    protected: (code & PROTECTED) !== 0,
  }
}

/** Each rule that a code breaks, as a sentence. The list is empty if the code is valid. */
export function validateQuality(code: number): string[] {
  const bits = unsigned(code)
  const broken: string[] = []
  if (bits !== 0 && !(bits & SCREENED)) broken.push('The screened bit is clear, so no other bit may be set.')
  if (bits & ~USABLE_BITS) {
    const unused = [21, 23, 26, 27, 28, 29, 30].filter((bit) => bits & (1 << bit))
    broken.push(`Unused bits must be clear: ${unused.join(', ')}, counting from 0.`)
  }
  const validity = bits & Validity.MASK
  if (validity & (validity - 1)) {
    const names = VALIDITIES.filter((_, bit) => validity & (1 << bit))
    broken.push(`At most one validity may be set, not ${names.join(' and ')}.`)
  }
  const [cause, method] = [causeOf(bits), methodOf(bits)]
  if (cause > 4) broken.push(`The replacement cause must be at most 4, not ${cause}.`)
  if (method > 4) broken.push(`The replacement method must be at most 4, not ${method}.`)
  if (!cause !== !method || !cause !== !(bits & MODIFIED))
    broken.push('Modified, the replacement cause and the replacement method must be all set or all clear.')
  return broken
}

/** What the CWMS database would store for a code, unsigned. A valid code is unchanged, and null is 0. */
export function repairQuality(code: number | null | undefined): number {
  return repaired(unsigned(code ?? 0))
}

/** The fields of a code, signed or unsigned. An invalid code is an error that names the rule: repair it first. */
export function decodeQuality(code: number): QualityFields {
  const broken = validateQuality(code)
  if (broken.length > 0)
    throw new RangeError(
      `${code} is not a valid quality code. ${broken.join(' ')} repairQuality makes it ${repairQuality(code)}.`,
    )
  return fieldsOf(code)
}

function numberOf(field: string, names: readonly string[], name: unknown = names[0]): number {
  const index = names.indexOf(name as string)
  if (index < 0) throw new RangeError(`${field} must be one of ${names.join(', ')}, not ${quoted(name)}.`)
  return index
}

/**
 * The code with these fields: unsigned, or signed as the CWMS Data API wants it. `screened` and `modified` follow
 * from the other fields unless they are given.
 * @example encodeQuality({ validity: 'REJECTED', failedTests: ['ABSOLUTE_VALUE'] }) // 32785
 */
export function encodeQuality(fields: Partial<QualityFields>, options: { signed?: boolean } = {}): number {
  const known = fieldsOf(0)
  if (typeof fields !== 'object' || fields === null)
    throw new TypeError(`Give the fields as an object, such as { validity: 'OKAY' }, not ${quoted(fields)}.`)
  for (const [name, value] of Object.entries(fields)) {
    if (!Object.hasOwn(known, name))
      throw new RangeError(`${quoted(name)} is not a field. Use ${Object.keys(known).join(', ')}.`)
    const usual = known[name as keyof QualityFields]
    if (value !== undefined && typeof usual !== 'string' && typeof value !== typeof usual)
      throw new TypeError(
        `${name} must be ${Array.isArray(usual) ? 'a list' : 'true or false'}, not ${quoted(value)}.`,
      )
  }
  const validity = numberOf('validity', VALIDITIES, fields.validity)
  const change =
    (numberOf('cause', CAUSES, fields.cause) << 8) | (numberOf('method', METHODS, fields.method) << 11)
  let code = (validity && 1 << validity) | (numberOf('range', RANGES, fields.range) << 5) | change
  for (const test of fields.failedTests ?? []) code |= FailedTest[TESTS[numberOf('failedTests', TESTS, test)]]
  if (fields.modified ?? change !== 0) code |= MODIFIED
  if (fields.protected) code |= PROTECTED
  if (fields.screened ?? code !== 0) code |= SCREENED
  const broken = validateQuality(code)
  if (broken.length > 0) throw new RangeError(`Those fields make no valid quality code. ${broken.join(' ')}`)
  return options.signed ? code : code >>> 0
}

const VALIDITY_WORDS = ['Screened, no verdict', 'Okay', 'Missing', 'Questionable', 'Rejected']
const CAUSE_WORDS = ['', 'automatically', 'with a tool', 'by hand', 'back to the original']
const METHOD_WORDS = ['', 'interpolated', 'explicit value', 'set to missing', 'drawn on a plot']

/** What a code says, a phrase for each field that is set. The first is its verdict. */
export function phrasesOf(code: number): string[] {
  const fields = fieldsOf(code)
  const how = METHOD_WORDS[METHODS.indexOf(fields.method)]
  const tests = fields.failedTests.map((test) => FAILED_TEST_LABELS[test])
  return [
    fields.screened ? VALIDITY_WORDS[VALIDITIES.indexOf(fields.validity)] : 'Unscreened',
    fields.range !== 'NO_RANGE' && `in range ${RANGES.indexOf(fields.range)}`,
    fields.modified && `modified ${CAUSE_WORDS[CAUSES.indexOf(fields.cause)]}`.trim() + (how && ` (${how})`),
    tests.length > 0 && `failed ${tests.length > 1 ? 'tests' : 'test'}: ${tests.join(', ')}`,
    fields.protected && 'protected',
  ].filter((phrase) => phrase !== false)
}

/** A code in words: 2691 is 'Okay; modified with a tool (interpolated)'. */
export function describeQuality(code: number): string {
  const words = phrasesOf(code).join('; ')
  return validateQuality(code).length > 0 ? `${words}; not a valid code` : words
}
