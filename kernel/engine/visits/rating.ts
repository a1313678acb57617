import { checkFields } from '../operations/fields'
import { checkList, checkNumber, type Parameter, refuse } from '../operations/parameters'
import { quoted } from '../wording'

/** Best first. */
export const RATINGS = ['excellent', 'good', 'fair', 'poor', 'beyond poor'] as const

/** How accurate a record is, judged by the size of the corrections that it needed. */
export type Rating = (typeof RATINGS)[number]

/** The largest |fouling| + |drift| that is still excellent, good, fair and poor: four rising numbers. */
export interface RatingLimits {
  /** In the value's units. */
  absolute?: readonly number[]
  /** In percent of the uncorrected value. */
  percent?: readonly number[]
  /** With both kinds, the percentages apply to values above this one. */
  above?: number
}

/** A parameter whose limits are built in. */
export type RatedParameter = 'temperature' | 'conductance' | 'oxygen' | 'ph' | 'turbidity'

export const RATING_LIMITS: Readonly<Record<RatedParameter, RatingLimits>> = {
  temperature: { absolute: [0.2, 0.5, 0.8, 2] },
  conductance: { percent: [3, 10, 15, 30] },
  oxygen: { absolute: [0.3, 0.5, 0.8, 2], percent: [5, 10, 15, 20], above: 6 },
  ph: { absolute: [0.2, 0.5, 0.8, 2] },
  turbidity: { absolute: [0.5, 1, 1.5, 3], percent: [5, 10, 15, 30], above: 10 },
}

/** Limits are inclusive, and 7.2 - 7 is a hair over 0.2 in binary. */
const SLACK = 1 + 1e-9

/** The index in `RATINGS` of a total correction to a value. */
export function gradeOf(
  { absolute, percent, above = -Infinity }: RatingLimits,
  error: number,
  value: number,
): number {
  const relative = percent !== undefined && value > above
  const limits = relative ? percent : absolute!
  const scale = (relative ? Math.abs(value) / 100 : 1) * SLACK
  let grade = 0
  while (grade < limits.length && error > limits[grade] * scale) grade++
  return grade
}

function checkFour(value: unknown): readonly number[] {
  const limits = checkList(checkNumber)(value, '')
  if (limits.length !== 4 || limits.some((limit, k) => limit < (limits[k - 1] ?? 0)))
    throw new RangeError('must be four rising numbers: the limits of excellent, good, fair and poor.')
  return limits
}

function checkLimits(value: unknown): RatedParameter | RatingLimits | null {
  if (value == null) return null
  if (typeof value !== 'object')
    return Object.hasOwn(RATING_LIMITS, value as string)
      ? (value as RatedParameter)
      : refuse(`one of ${Object.keys(RATING_LIMITS).map(quoted).join(', ')}, or your own limits`, value)
  const limits = checkFields<RatingLimits>(value, {
    absolute: checkFour,
    percent: checkFour,
    above: checkNumber,
  })
  if (!limits.absolute && !limits.percent) throw new RangeError('needs absolute or percent limits.')
  if (Boolean(limits.absolute && limits.percent) !== (limits.above !== undefined))
    throw new RangeError('must have above exactly when it has both absolute and percent limits.')
  return limits
}

export const ratingLimits: Parameter<RatedParameter | RatingLimits | null> = {
  name: 'rating',
  label: 'Rate as',
  kind: 'limits',
  optional: true,
  check: checkLimits,
}

/** One period between visits, as a step corrected it. Times are epoch milliseconds. */
export interface CorrectedPeriod {
  readonly from: number
  readonly to: number
  readonly points: number
  /** The largest of each correction that was added, with its sign. */
  readonly fouling: number
  readonly drift: number
  /** That of its worst point that is not rejected. Absent without limits, or without points. */
  readonly rating?: Rating
  /** Each run of points of one rating, packed as `[first time, last time, index in RATINGS, …]`. A run holds no long gap. */
  readonly stretches: readonly number[]
  readonly graded: GradedPoints
}

/** The points that a period corrected: their times then, their raw indices, and their indices in RATINGS or -1. */
export interface GradedPoints {
  readonly times: Float64Array
  readonly sources: Int32Array
  readonly grades: Int8Array
}

/** Shorter than any day, so that a stretch has a point on every day that it touches. */
const LONG_GAP = 22 * 3_600_000

/** What a period's points add up to. */
export function rated(
  graded: GradedPoints,
): Pick<CorrectedPeriod, 'points' | 'rating' | 'stretches' | 'graded'> {
  const { times, grades } = graded
  const stretches: number[] = []
  let worst = -1
  for (let k = 0; k < times.length; k++) {
    const grade = grades[k]
    if (grade < 0) continue
    const last = stretches.length - 3
    if (last >= 0 && stretches[last + 2] === grade && times[k] - stretches[last + 1] < LONG_GAP)
      stretches[last + 1] = times[k]
    else stretches.push(times[k], times[k], grade)
    worst = Math.max(worst, grade)
  }
  return { points: times.length, rating: RATINGS[worst], stretches, graded }
}
