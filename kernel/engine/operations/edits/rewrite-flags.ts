import { repaired, SCREENED } from '../../quality-code'
import { gather } from '../../series/rows'
import type { Runs } from '../../series/runs'
import type { Series } from '../../series/series'

/** New codes for the points of `runs`, packed. `change` gets a valid, screened code, whatever the point came with. */
export function changedCodes(series: Series, runs: Runs, change: (code: number) => number): Uint32Array {
  const codes = gather(series.columns.quality, runs)
  for (let k = 0; k < codes.length; k++) codes[k] = change(repaired(codes[k]) | SCREENED)
  return codes
}

/** New qualifier ids for the points of `runs`, packed. A person's mark stays unless one is given. */
export function changedTags(
  series: Series,
  runs: Runs,
  change: (qualifiers: readonly string[]) => readonly string[],
  mark?: number,
): Uint16Array {
  const { qualifiers } = series
  const tags = gather(series.columns.tags, runs)
  const becomes = new Int32Array(qualifiers.sets.length).fill(-1)
  for (let k = 0; k < tags.length; k++) {
    const id = tags[k]
    if (becomes[id] < 0)
      becomes[id] = qualifiers.idOf(change(qualifiers.sets[id]), mark ?? qualifiers.marks[id])
    tags[k] = becomes[id]
  }
  return tags
}
