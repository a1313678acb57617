export {
  decodeQuality,
  describeQuality,
  encodeQuality,
  type QualityFields,
  repairQuality,
  validateQuality,
} from './code'
export { suggest, type Suggestion, type SuggestOptions, type WaterParameter } from './suggest'
