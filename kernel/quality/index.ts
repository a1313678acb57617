export {
  decodeQuality,
  describeQuality,
  encodeQuality,
  type QualityFields,
  repairQuality,
  validateQuality,
} from './code'
