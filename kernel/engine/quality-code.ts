/** The fields of a CWMS quality code that edits read and write. Each constant is already in position. */

export const SCREENED = 0x1
export const Validity = { MASK: 0x1e, OKAY: 0x2, MISSING: 0x4, QUESTIONABLE: 0x8, REJECTED: 0x10 } as const
export const MODIFIED = 0x80
export const Cause = {
  MASK: 0x700,
  AUTOMATIC: 0x100,
  INTERACTIVE: 0x200,
  MANUAL: 0x300,
  RESTORED: 0x400,
} as const
export const Replacement = { MASK: 0x7800, INTERPOLATED: 0x800, EXPLICIT: 0x1000, MISSING: 0x1800 } as const
export const FAILED_TESTS = 0x035f8000
export const PROTECTED = 0x80000000

export const isProtected = (code: number): boolean => code >= PROTECTED

/** How an edit came by its new values. */
export interface Provenance {
  readonly cause: number
  readonly replacement: number
  /** The new value is a correction of the old one, so a verdict on the old one still stands. */
  readonly keepsVerdict?: boolean
}

/** The code of a point after an edit gave it a value. The tests that the point failed stay on record. */
export function editedCode(before: number, provenance: Provenance, nowMissing: boolean): number {
  const verdict = provenance.keepsVerdict ? before & Validity.MASK : 0
  const outcome = nowMissing
    ? Validity.MISSING | Replacement.MISSING
    : (verdict || Validity.OKAY) | provenance.replacement
  return (before & FAILED_TESTS) | SCREENED | MODIFIED | provenance.cause | outcome
}
