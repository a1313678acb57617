import type { TimeInput } from './time'
// #region Generated from the declarations in operations/ by `npm run generate`: imports
import type { QartodResult } from './operations/filters/qartod'
import type { Duration } from './operations/parameters'
import type { FailedTest } from './quality-code'
import type { RatedParameter, RatingLimits } from './visits/rating'
// #endregion

/** Why an edit was made. The note is kept with the step, in the history and the script. */
export interface EditOptions {
  note?: string
}

/** Limits a filter to the points between two times, both included. */
export interface FilterOptions {
  from?: TimeInput
  to?: TimeInput
}

// #region Generated from the declarations in operations/ by `npm run generate`: options
/** Options of `select.sameTimesAs`. */
export interface SameTimesOptions {
  /** Also take the points this near to one of those times. */
  within?: Duration
}

/** Options of `select.qartod`. */
export interface QartodOptions extends FilterOptions {
  /** Select only the points with this flag. The default is both. */
  only?: QartodResult
}

/** Options of `interpolate`. */
export interface InterpolateOptions extends EditOptions {
  /** Leave a hole alone, and count it, if its two neighbours are further apart than this. */
  maxGap?: Duration
}

/** Options of `record.correctFromVisits`. */
export interface VisitOptions extends EditOptions {
  /** Rates each period's accuracy, by a parameter's usual limits or by your own. */
  rating?: RatedParameter | RatingLimits
}

/** Options of `record.fillGaps`. */
export interface FillOptions extends EditOptions, FilterOptions {
  /** Fill only gaps longer than this. The default is the step. */
  longerThan?: Duration
  /** Give the new points this value, instead of interpolating. */
  value?: number
}

/** Options of `mark`. */
export interface MarkOptions extends EditOptions {
  /** A test to record in the quality code as failed, such as 'ABSOLUTE_VALUE'. */
  failedTest?: FailedTest
}
// #endregion
