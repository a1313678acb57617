/** The fields of a CWMS quality code that edits read and write. Each constant is already in position. */

export const SCREENED = 0x1
export const Validity = { MASK: 0x1e, OKAY: 0x2, MISSING: 0x4, QUESTIONABLE: 0x8, REJECTED: 0x10 } as const
export const RANGE = 0x60
export const MODIFIED = 0x80
export const Cause = {
  MASK: 0x700,
  AUTOMATIC: 0x100,
  INTERACTIVE: 0x200,
  MANUAL: 0x300,
  RESTORED: 0x400,
} as const
export const Replacement = {
  MASK: 0x7800,
  INTERPOLATED: 0x800,
  EXPLICIT: 0x1000,
  MISSING: 0x1800,
  GRAPHICAL: 0x2000,
} as const
export const FAILED_TESTS = 0x035f8000
/** In rising bit order, under the database's names. */
export const FailedTest = {
  ABSOLUTE_VALUE: 1 << 15,
  CONSTANT_VALUE: 1 << 16,
  RATE_OF_CHANGE: 1 << 17,
  RELATIVE_VALUE: 1 << 18,
  DURATION_VALUE: 1 << 19,
  NEG_INCREMENT: 1 << 20,
  SKIP_LIST: 1 << 22,
  USER_DEFINED: 1 << 24,
  DISTRIBUTION: 1 << 25,
} as const
/** A test that a CWMS quality code can record as failed. */
export type FailedTest = keyof typeof FailedTest
export const PROTECTED = 0x80000000
export const USABLE_BITS = 0x835fffff

export const FAILED_TEST_LABELS: Readonly<Record<FailedTest, string>> = {
  ABSOLUTE_VALUE: 'fixed limits',
  CONSTANT_VALUE: 'constant value',
  RATE_OF_CHANGE: 'rate of change',
  RELATIVE_VALUE: 'relative value',
  DURATION_VALUE: 'value over a duration',
  NEG_INCREMENT: 'negative increment',
  SKIP_LIST: 'skip list',
  USER_DEFINED: 'user-defined',
  DISTRIBUTION: 'distribution',
}

/** The validity bit of a code. Of several, the one that the database would keep; none if it is unscreened. */
export function validityOf(code: number): number {
  if (!(code & SCREENED)) return 0
  return (
    code & Validity.MISSING ||
    code & Validity.REJECTED ||
    code & Validity.QUESTIONABLE ||
    code & Validity.OKAY
  )
}

/** What the CWMS database would store for a code, unsigned. A valid code is unchanged. */
export function repaired(code: number): number {
  if (!(code & SCREENED)) return 0
  const cause = Math.min(code & Cause.MASK, Cause.RESTORED)
  const method = Math.min(code & Replacement.MASK, Replacement.GRAPHICAL)
  const stated = (code & MODIFIED ? 1 : 0) + (cause ? 1 : 0) + (method ? 1 : 0)
  const change = stated < 2 ? 0 : MODIFIED | (cause || Cause.MANUAL) | (method || Replacement.EXPLICIT)
  return ((code & (SCREENED | RANGE | FAILED_TESTS | PROTECTED)) | validityOf(code) | change) >>> 0
}

export const isProtected = (code: number): boolean => code >= PROTECTED

/** Whether a value was interpolated or typed, and so does not come from the reading. */
export function isEstimate(code: number): boolean {
  if (!(code & SCREENED) || !(code & MODIFIED)) return false
  const method = code & Replacement.MASK
  return (
    method === Replacement.INTERPOLATED ||
    (method === Replacement.EXPLICIT && (code & Cause.MASK) === Cause.MANUAL)
  )
}

/** How an edit came by its new values. */
export interface Provenance {
  readonly cause: number
  readonly replacement: number
  /** The new value is a correction of the old one, so a verdict on the old one still stands. */
  readonly keepsVerdict?: boolean
}

/** The code of a point after an edit gave it a value. The tests that the point failed stay on record. */
export function editedCode(before: number, provenance: Provenance, nowMissing: boolean): number {
  const edited = (before & FAILED_TESTS) | SCREENED | MODIFIED
  const { cause, replacement, keepsVerdict } = provenance
  if (nowMissing) return edited | cause | Validity.MISSING | Replacement.MISSING
  if (!keepsVerdict) return edited | cause | Validity.OKAY | replacement
  // An estimate that is corrected is still an estimate, and its code must go on saying so.
  const origin = isEstimate(before) ? repaired(before) & (Cause.MASK | Replacement.MASK) : cause | replacement
  return edited | (validityOf(before) || Validity.OKAY) | origin
}
