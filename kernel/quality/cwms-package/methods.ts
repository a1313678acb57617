/** What each method of `Quality` does to one code. The class offers each in three forms. */
import {
  Cause,
  FailedTest,
  MODIFIED,
  PROTECTED,
  RANGE,
  Replacement,
  SCREENED,
  Validity,
} from '../../engine/quality-code'
import { fieldsOf } from '../code'

type Predicate = (code: number) => boolean
type Setter = (code: number) => number

/** An object with an entry `${prefix}${name}` for each of `table`'s. */
const named = <P extends string, K extends string, V, R>(
  prefix: P,
  table: Record<K, V>,
  make: (value: V) => R,
): Record<`${P}${K}`, R> =>
  Object.fromEntries(Object.entries<V>(table).map(([name, value]) => [prefix + name, make(value)])) as Record<
    `${P}${K}`,
    R
  >

const VERDICTS = {
  Okay: Validity.OKAY,
  Missing: Validity.MISSING,
  Question: Validity.QUESTIONABLE,
  Reject: Validity.REJECTED,
}

const PLAIN_BITS = {
  Screened: SCREENED,
  DifferentValue: MODIFIED,
  AbsoluteMagnitude: FailedTest.ABSOLUTE_VALUE,
  ConstantValue: FailedTest.CONSTANT_VALUE,
  RateOfChange: FailedTest.RATE_OF_CHANGE,
  RelativeMagnitude: FailedTest.RELATIVE_VALUE,
  DurationMagnitude: FailedTest.DURATION_VALUE,
  NegativeIncremental: FailedTest.NEG_INCREMENT,
  GageList: FailedTest.SKIP_LIST,
  UserDefinedTest: FailedTest.USER_DEFINED,
  DistributionTest: FailedTest.DISTRIBUTION,
}

const RANGES = { Range1: 1 << 5, Range2: 2 << 5, Range3: 3 << 5 }

const REVISIONS = {
  RevisedAutomatically: Cause.AUTOMATIC,
  RevisedInteractively: Cause.INTERACTIVE,
  RevisedManually: Cause.MANUAL,
}

const REPLACEMENTS = {
  ReplaceLinearInterpolation: Replacement.INTERPOLATED,
  ReplaceManualChange: Replacement.EXPLICIT,
  ReplaceWithMissing: Replacement.MISSING,
  ReplaceGraphicalChange: Replacement.GRAPHICAL,
}

const holds =
  (mask: number, bits = mask): Predicate =>
  (code) =>
    (code & mask) === (bits | 0)
const not =
  (predicate: Predicate): Predicate =>
  (code) =>
    !predicate(code)
const write =
  (mask: number, bits = 0): Setter =>
  (code) =>
    (code & ~mask) | bits

const VERDICT = SCREENED | Validity.MASK
const OKAY = SCREENED | Validity.OKAY
const CHANGE = Cause.MASK | Replacement.MASK

const revisedInFull = (cause: number): Predicate =>
  holds(VERDICT | MODIFIED | Cause.MASK, OKAY | MODIFIED | cause)
const isRevised: Predicate = (code) =>
  (code & (MODIFIED | Replacement.MASK)) !== 0 || (code & Cause.MASK) === Cause.MANUAL

export const PREDICATES = {
  ...named('is', { ...PLAIN_BITS, Protected: PROTECTED }, (bit) => holds(bit)),
  ...named('isNot', { ...PLAIN_BITS, Protected: PROTECTED }, (bit) => not(holds(bit))),
  ...named('is', VERDICTS, (bit) => holds(SCREENED | bit)),
  ...named('isNot', VERDICTS, (bit) => not(holds(SCREENED | bit))),
  ...named('is', RANGES, (range) => holds(RANGE, range)),
  ...named('is', { ...REVISIONS, RevisedToOriginalAccepted: Cause.RESTORED }, (cause) =>
    holds(Cause.MASK, cause),
  ),
  ...named('is', REPLACEMENTS, (method) => holds(Replacement.MASK, method)),
  isRevisedAutomaticallyCheckAllBits: revisedInFull(Cause.AUTOMATIC),
  isRevisedInteractivelyCheckAllBits: revisedInFull(Cause.INTERACTIVE),
  isRevisedManuallyCheckAllBits: revisedInFull(Cause.MANUAL),
  isInterpolated: holds(Replacement.MASK, Replacement.INTERPOLATED),
  isKeyboardInput: holds(Replacement.MASK, Replacement.EXPLICIT),
  isGraphicalEstimate: holds(Replacement.MASK, Replacement.GRAPHICAL),
  isQualityClear: holds(~0, 0),
  isAccepted: holds(VERDICT | CHANGE, OKAY | Cause.RESTORED),
  isRevised,
  isNotRevised: not(isRevised),
}

export const SETTERS = {
  ...named('set', PLAIN_BITS, (bit) => write(bit, bit)),
  ...named('clear', PLAIN_BITS, (bit) => write(bit)),
  ...named('set', VERDICTS, (bit) => write(VERDICT, SCREENED | bit)),
  ...named('clear', { ...VERDICTS, Protected: PROTECTED }, (bit) => write(bit, SCREENED)),
  setProtected: write(0, SCREENED | PROTECTED),
  ...named('set', { Range0: 0, ...RANGES }, (range) => write(RANGE, range)),
  clearRange: write(RANGE),
  ...named('set', REVISIONS, (cause) => write(VERDICT | Cause.MASK, OKAY | MODIFIED | cause)),
  setRevisedToOriginalAccepted: write(VERDICT | CHANGE, OKAY | Cause.RESTORED),
  ...named('set', REPLACEMENTS, (method) =>
    write(
      VERDICT | Replacement.MASK,
      (method === Replacement.MISSING ? SCREENED | Validity.MISSING : OKAY) | MODIFIED | method,
    ),
  ),
  clearHowRevised: write(Cause.MASK),
  clearReplaceMethod: write(Replacement.MASK),
  setReplaceNoRevision: write(Replacement.MASK),
  setNoRevision: write(CHANGE),
  clearQuality: write(~0),
}

export const NAMERS = {
  getValidity: (code: number): string => fieldsOf(code).validity,
  getRange: (code: number): string => fieldsOf(code).range,
  getReplaceCause: (code: number): string => fieldsOf(code).cause,
  getReplaceMethod: (code: number): string => fieldsOf(code).method,
  getTestFailed: (code: number): string => fieldsOf(code).failedTests.join('+') || 'NONE',
}

function bitAt(position: number): number {
  if (!Number.isInteger(position) || position < 1 || position > 32)
    throw new RangeError(`A bit's position is from 1 to 32, not ${String(position)}.`)
  return 1 << (position - 1)
}

export const BIT_PREDICATES = {
  isBitSet: (code: number, position: number): boolean => (code & bitAt(position)) !== 0,
  isBitClear: (code: number, position: number): boolean => (code & bitAt(position)) === 0,
}

export const BIT_SETTERS = {
  setBit: (code: number, position: number): number => code | bitAt(position),
  clearBit: (code: number, position: number): number => code & ~bitAt(position),
}

/** Positions count from 1. */
export const POSITIONS = {
  SCREENED_BIT: 1,
  OKAY_BIT: 2,
  MISSING_BIT: 3,
  QUESTION_BIT: 4,
  REJECT_BIT: 5,
  PROTECTED_BIT: 32,
} as const
