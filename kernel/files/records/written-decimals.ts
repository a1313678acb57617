import type { ObservationRecord } from '../../engine'

/**
 * For a record read from text, the digits after the decimal mark of each raw value. 8.40 and 8.4 are one
 * number, but to a hydrologist they are not one reading, so an untouched value is written as it was read.
 */
export const writtenDecimals = new WeakMap<ObservationRecord, Uint8Array>()
