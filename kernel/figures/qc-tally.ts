import { ADDED } from '../engine/series/rows'
import type { Series } from '../engine/series/series'

/** What became of the raw points. Each is counted once: unchanged, changed, moved or deleted. */
export interface QcTally {
  raw: number
  edited: number
  unchanged: number
  /** At its own time, with another value. */
  changed: number
  /** At another time, whatever its value. */
  moved: number
  deleted: number
  added: number
  missingInRaw: number
  missingInEdited: number
  /** Of the unchanged, those with another quality code or other qualifiers. */
  flagged: number
}

/** Compares the result with the raw data, so a point that was edited twice counts once, and one put back not at all. */
export function tallyOf(series: Series): QcTally {
  const { raw, rawSpan, columns, qualifiers } = series
  const { x, y, quality, tags, source, length } = columns
  let [unchanged, changed, moved, added, flagged, missingInRaw, missingInEdited] = [0, 0, 0, 0, 0, 0, 0]
  for (let j = rawSpan[0]; j < rawSpan[1]; j++) if (series.isMissing(series.stored(raw.y[j]))) missingInRaw++
  const setNames = qualifiers.sets.map((set) => JSON.stringify(set))
  for (let i = 0; i < length; i++) {
    const j = source[i]
    const isMissing = series.isMissing(y[i])
    if (isMissing) missingInEdited++
    if (j === ADDED) added++
    else if (x[i] !== raw.x[j]) moved++
    else if (isMissing ? !series.isMissing(series.stored(raw.y[j])) : y[i] !== series.stored(raw.y[j]))
      changed++
    else {
      unchanged++
      if (quality[i] !== (raw.quality?.[j] ?? 0) || setNames[tags[i]] !== setNames[raw.tags?.[j] ?? 0])
        flagged++
    }
  }
  const count = rawSpan[1] - rawSpan[0]
  const deleted = count - (length - added)
  return {
    raw: count,
    edited: length,
    unchanged,
    changed,
    moved,
    deleted,
    added,
    missingInRaw,
    missingInEdited,
    flagged,
  }
}

/** A percentage that never rounds some to none, or nearly all to all. */
export function shareOf(part: number, whole: number): string {
  if (whole === 0) return ''
  const percent = (100 * part) / whole
  if (part > 0 && percent < 0.01) return '<0.01%'
  return part < whole && percent > 99.99 ? '>99.99%' : `${Number(percent.toFixed(2))}%`
}
