export {
  decodeQuality,
  describeQuality,
  encodeQuality,
  type QualityFields,
  repairQuality,
  validateQuality,
} from './code'
export {
  type Sensitivity,
  type StationSuggestion,
  type StationSuggestOptions,
  suggest,
  type Suggestion,
  type SuggestOptions,
  type WaterParameter,
} from './suggest'
export type { QartodConfig } from '../engine/qartod/config'
export type { RatedParameter, Rating, RatingLimits } from '../engine/visits/rating'
export type { Visit } from '../engine/visits/visit'
export { aggregateFlags, QartodFlag, type QartodFlags, runQartod } from './qartod'
export { accuracyRatings, type DayRating, type PeriodRating } from './ratings'
export { Quality } from './cwms-package/quality'
export { type QualityJson, QualityStringRenderer } from './cwms-package/renderer'
