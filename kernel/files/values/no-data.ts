import type { Findings } from '../findings'
import { toa5 } from '../layout/families/toa5'
import type { Layout } from '../layout/layout'

/**
 * Numbers that files use for no data so often that one at the edge of a series deserves a word: runs of nines,
 * the ends of a Campbell logger's range, and Onset's mark of a failed sensor.
 */
const isSentinel = (value: number, campbell: boolean): boolean =>
  /^((-9{3,}|9{5,})(\.9+)?|-[67]999|-888\.\d+)$/.test(String(value)) ||
  (campbell && (value === 6999 || value === 7999))

/** The number that stands for no data in a column. Warns of others that may. */
export function settleNoData(
  values: Float64Array,
  layout: Layout,
  column: number,
  options: { noDataValue?: number },
  findings: Findings,
): number {
  const noDataValue = options.noDataValue ?? layout.columns[column].noDataValue ?? layout.noDataValue ?? -9999
  let [lowest, highest] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (value < lowest && value !== noDataValue) lowest = value
    if (value > highest && value !== noDataValue) highest = value
  }
  for (const value of [lowest, highest].filter((value) => isSentinel(value, layout.family === toa5)))
    findings.note(`${value} was read as a measurement. If it stands for no data, pass noDataValue: ${value}.`)
  return noDataValue
}
