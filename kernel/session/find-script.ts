import { engineOf, type ObservationRecord } from '../engine/record'
import { compare, extentOf, type Fingerprint, spanOf } from '../engine/script/fingerprint'
import { seenBy } from '../engine/script/seen-data'
import { hashRawData, type PointHashes } from '../engine/series/point-hashes'
import type { ScriptStore } from './host'
import { parseStored, type StoredScript } from './script-file'

/** Another script in the folder, with mouse edits that were made on this same data. */
export interface FittingScript {
  readonly name: string
  readonly script: StoredScript
}

/** The script that a series had before it or its data file was renamed. Of several, the one that saw the most of this data. */
export function findFittingScript(record: ObservationRecord, store: ScriptStore): FittingScript | undefined {
  const { series } = engineOf(record)
  let raw: PointHashes | undefined
  let best: (FittingScript & { fit: number }) | undefined
  for (const other of store.neighbours?.() ?? [])
    try {
      const text = other.read() ?? ''
      if (!text.includes('"editor"')) continue
      const script = parseStored(text)
      const { name, source } = script.header
      // Without a fingerprint, data that starts later cannot be checked by its values.
      const canTell = !!script.seen || name === record.name || source?.checksum === series.sourceChecksum()
      if (!canTell || !script.steps.some(({ isOwn }) => isOwn)) continue
      const fit = fitOf(seenBy(script, record), (raw ??= hashRawData(series)))
      if (fit > (best?.fit ?? 0)) best = { name: other.name, script, fit }
    } catch {
      // A script that cannot be read fits nothing, and is no reason to stop this series.
    }
  return best
}

/** The points that are as they were seen, less those that are not. */
function fitOf(seen: Fingerprint, raw: PointHashes): number {
  const { times } = raw
  const parts = seen.filter(({ from, to }) => to >= times[0] && from <= times[times.length - 1])
  const span = spanOf(parts)
  if (!span) return 0
  const shared = [Math.max(span[0], times[0]), Math.min(span[1], times[times.length - 1])] as const
  const whole = parts.filter(({ from, to }) => from >= shared[0] && to <= shared[1])
  // A part that the data starts inside is checked by one point.
  const checked = extentOf(whole).points + (parts[0].from < shared[0] && parts[0].to <= shared[1] ? 1 : 0)
  return checked - 2 * (compare(parts, raw, shared)?.points ?? 0)
}
