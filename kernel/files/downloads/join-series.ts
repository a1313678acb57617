/** Makes one series of a variable's parts in several downloads. */
import { clockDifference } from '../../engine/series/clock-difference'
import { formatTime } from '../../engine/time'
import { counted } from '../../engine/wording'
import type { RawColumns } from '../records/points'
import type { RawSeries } from '../records/raw-series'
import { type Comparison, type MergedRows, mergeRows, type Remark, type RowRef } from './merge-rows'
import { inOneUnit, type Part } from './one-unit'

/** Which download to believe where two disagree. */
export type Overlap = 'first' | 'last' | 'error'

export interface JoinedSeries {
  series: RawSeries
  /** Each download, with the time of the first point that it brought. */
  downloads: { file: string; start: number }[]
}

/** Of downloads that start together, as whole copies of a logger's memory do, the shorter was made first. */
export function byStart(a: Part, b: Part): number {
  const [one, other] = [a.series.data.datetimes, b.series.data.datetimes]
  return (one[0] ?? Infinity) - (other[0] ?? Infinity) || (one.at(-1) ?? 0) - (other.at(-1) ?? 0) || 0
}

const flagsAt = ({ quality, qualifiers }: RawColumns, row: number): string =>
  [quality?.[row] || [], qualifiers?.[row] ?? []].flat().join(' ')

function valueAt({ data, noDataValue }: RawSeries, row: number): number {
  return data.dataValues[row] === noDataValue ? NaN : data.dataValues[row]
}

function comparer(parts: readonly Part[]): (earlier: RowRef, later: RowRef) => Comparison {
  return ([a, i], [b, j]) => {
    const [earlier, later] = [parts[a], parts[b]]
    const [old, fresh] = [valueAt(earlier.series, i), valueAt(later.series, j)]
    if (Number.isNaN(old)) return Number.isNaN(fresh) ? 'copy' : 'fills'
    if (Number.isNaN(fresh)) return 'blank'
    const slack =
      earlier.series.unit === later.series.unit ? 0 : (earlier.rounding ?? 0) + (later.rounding ?? 0)
    if (old !== fresh && !(Math.abs(old - fresh) <= slack)) return 'conflict'
    // A download with no flags says nothing about them.
    const flags =
      later.series.data.quality || later.series.data.qualifiers ? flagsAt(later.series.data, j) : ''
    return flags === '' || flags === flagsAt(earlier.series.data, i) ? 'copy' : 'conflict'
  }
}

const readingsOf = (series: RawSeries): { x: Float64Array; y: Float64Array } => ({
  x: series.data.datetimes,
  y: series.data.dataValues.map((_, row) => valueAt(series, row)),
})

function sentenceOf(
  { kind, count, earlier, later }: Remark,
  parts: readonly Part[],
  overlap: Overlap,
): string {
  const [old, fresh] = [parts[earlier[0]], parts[later[0]]]
  const { name, timeZone } = parts[0].series
  const times = `${counted(count, 'time')}, first at ${formatTime(fresh.series.data.datetimes[later[1]], timeZone)}`
  if (kind === 'between')
    return `${fresh.file} has readings between those of ${old.file} at ${times}. All were kept. Check that the two are of one logger, and that their clocks agree.`
  if (kind !== 'conflict') {
    const [full, empty] = kind === 'fills' ? [fresh, old] : [old, fresh]
    return `${full.file} has a value of ${name} and ${empty.file} has none at ${times}. The value was kept.`
  }
  const [a, b] = [earlier, later].map(([part, row]) => {
    const { series } = parts[part]
    return `${valueAt(series, row)} ${flagsAt(series.data, row)}`.trim()
  })
  const hours = count >= 4 && clockDifference(readingsOf(old.series), readingsOf(fresh.series), Number.isNaN)
  const clock = hours
    ? ` They would agree if the second one's clock were ${hours}, so its zone may have changed.`
    : ''
  const outcome = {
    first: `The first was kept.${hours ? '' : ` To keep the second, pass overlap: 'last'.`}`,
    last: 'The second was kept.',
    error: `Pass overlap: 'first' or 'last' to choose.`,
  }[overlap]
  return `${old.file} and ${fresh.file} disagree about ${name} at ${times} (${a} and ${b}).${clock} ${outcome}`
}

function gather(
  parts: readonly Part[],
  { x, downloads, rows }: MergedRows,
): Pick<RawSeries, 'data' | 'decimals'> {
  const all = parts.map(({ series }) => series)
  const { noDataValue } = all[0]
  const dataValues = new Float64Array(x.length)
  const decimals = new Uint8Array(x.length)
  for (let start = 0, end = 0; start < x.length; start = end) {
    const series = all[downloads[start]]
    while (downloads[end] === downloads[start] && rows[end] - rows[start] === end - start) end++
    const [from, to] = [rows[start], rows[start] + end - start]
    dataValues.set(series.data.dataValues.subarray(from, to), start)
    decimals.set(series.decimals.subarray(from, to), start)
    if (!Object.is(series.noDataValue, noDataValue))
      for (let i = start; i < end; i++) if (dataValues[i] === series.noDataValue) dataValues[i] = noDataValue
  }
  const data: RawColumns = { datetimes: x, dataValues }
  if (all.some(({ data }) => data.quality))
    data.quality = rows.map((row, i) => all[downloads[i]].data.quality?.[row] ?? 0)
  if (all.some(({ data }) => data.qualifiers))
    data.qualifiers = Array.from(rows, (row, i) => all[downloads[i]].data.qualifiers?.[row])
  return { data, decimals }
}

/** What many files have in common, such as stating no zone, is said once. */
function warningsOf(parts: readonly Part[]): string[] {
  const alike = new Map<string, string[]>()
  for (const { file, series } of parts)
    for (const warning of series.warnings) {
      const key = warning.replaceAll(file, '')
      alike.set(key, [...(alike.get(key) ?? []), warning])
    }
  return [...alike.values()].map(([first, ...more]) =>
    more.length > 0 ? `${first} The same goes for ${counted(more.length, 'more file')}.` : first,
  )
}

/** The earliest download gives the name, unit and zone, so that a later one changes nothing that came before. */
export function joinSeries(given: readonly Part[], overlap: Overlap): JoinedSeries {
  const { parts, warnings } = inOneUnit(given.toSorted(byStart))
  const times = parts.map(({ series }) => series.data.datetimes)
  const merged = mergeRows(times, comparer(parts), overlap === 'last')
  const conflict = merged.remarks.find(({ kind }) => kind === 'conflict')
  if (conflict && overlap === 'error') throw new Error(sentenceOf(conflict, parts, overlap))
  const starts = new Map<number, number>()
  for (let i = 0; i < merged.x.length; i++)
    if (merged.downloads[i] !== merged.downloads[i - 1] && !starts.has(merged.downloads[i]))
      starts.set(merged.downloads[i], merged.x[i])
  return {
    series: {
      ...parts[0].series,
      ...gather(parts, merged),
      unit: parts.find(({ series }) => series.unit)?.series.unit,
      corrections: [...new Set(parts.flatMap(({ series }) => series.corrections))],
      warnings: [
        ...warningsOf(parts),
        ...warnings,
        ...merged.remarks.map((remark) => sentenceOf(remark, parts, overlap)),
      ],
    },
    downloads: parts
      .map(({ file }, k) => ({ file, start: starts.get(k) ?? times[k][0] ?? merged.x[0] }))
      .sort((a, b) => a.start - b.start),
  }
}
