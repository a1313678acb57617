import { isProtected } from '../../quality-code'
import { gather, mapRows, pick } from '../../series/rows'
import type { Selection } from '../../series/selection'
import type { Series } from '../../series/series'
import type { EditResult } from '../operation'
import { placeRows } from './place-rows'
import { withoutProtected } from './protection'

/** Plans new times for the selected points. `timeAt` gets a point's time and its place among them. */
export function movePoints(
  series: Series,
  { runs, order }: Selection,
  timeAt: (time: number, place: number) => number,
): EditResult {
  const movable = withoutProtected(series, runs)
  let rows = mapRows(series.columns, (column) => gather(column, runs))
  rows.x = rows.x.map(timeAt)
  if (order || movable.runs !== runs) {
    const { quality } = rows
    const places = (order ?? [...quality.keys()]).filter((place) => !isProtected(quality[place]))
    rows = mapRows(rows, (column) => pick(column, places))
  }
  const result = placeRows(series, movable.runs, rows)
  return { ...result, warnings: [...movable.warnings, ...result.warnings] }
}
