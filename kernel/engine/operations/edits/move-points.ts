import { gather, mapRows, pick } from '../../series/rows'
import { contains, toIndices } from '../../series/runs'
import type { Selection } from '../../series/selection'
import type { Series } from '../../series/series'
import type { EditResult } from '../operation'
import { placeRows } from './place-rows'
import { withoutLocked } from './locks'

/** Plans new times for the selected points. `timeAt` gets a point's time and its place among them. */
export function movePoints(
  series: Series,
  { runs, order }: Selection,
  timeAt: (time: number, place: number) => number,
): EditResult {
  const movable = withoutLocked(series, runs)
  let rows = mapRows(series.columns, (column) => gather(column, runs))
  rows.x = rows.x.map(timeAt)
  if (order || movable.runs !== runs) {
    const indices = toIndices(runs)
    const places = (order ?? [...indices.keys()]).filter((place) => contains(movable.runs, indices[place]))
    rows = mapRows(rows, (column) => pick(column, places))
  }
  const result = placeRows(series, movable.runs, rows)
  return { ...result, warnings: [...movable.warnings, ...result.warnings] }
}
