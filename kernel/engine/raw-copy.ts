import { engineOf, ObservationRecord } from './record'
import type { ObservationData, RawData } from './series/raw-data'

/** Raw columns as a record takes them. `sets` are the qualifiers that the tags stand for. */
export function observationsOf(
  { x, y, quality, tags }: RawData,
  sets: readonly (readonly string[])[],
): ObservationData {
  return { datetimes: x, dataValues: y, quality, qualifiers: tags && Array.from(tags, (id) => sets[id]) }
}

/** Another record of the same raw data and settings, with no steps and no window. */
export function rawCopyOf(record: ObservationRecord): ObservationRecord {
  const { raw, qualifiers, settings } = engineOf(record).series
  const { name, unit } = record
  return new ObservationRecord(observationsOf(raw, qualifiers.sets), { ...settings, name, unit })
}
