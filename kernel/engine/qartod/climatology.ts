import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../binary-search'
import { filterRuns, NO_RUNS, oneRun, type Runs, RunsBuilder } from '../series/runs'
import { toEpoch } from '../time'
import { counted } from '../wording'
import { type ClimatologyEntry, type ClimatologyTest, ordered, type Span } from './config'
import { MISSING, type Readings, UNKNOWN, unusableIn } from './flags'
import { flagBySpans } from './gross-range'
import { type Period, PERIODS } from './periods'

/** Stretch k is the points from `starts[k]` up to `starts[k + 1]`, in which the period's number is `numbers[k]`. */
interface Stretches {
  starts: number[]
  numbers: number[]
}

/** Times are sorted, so the calendar is consulted once a day, say, and not once a point. */
function stretchesOf(x: Float64Array, period: Period): Stretches {
  const { lasts, of } = PERIODS[period]
  const { starts, numbers }: Stretches = { starts: [], numbers: [] }
  for (let i = 0; i < x.length;) {
    const begins = Math.floor(x[i] / lasts) * lasts
    const number = of(new Date(begins))
    if (number !== numbers.at(-1)) {
      starts.push(i)
      numbers.push(number)
    }
    i = Math.max(i + 1, findFirstGreaterOrEqual(x, begins + lasts))
  }
  starts.push(x.length)
  return { starts, numbers }
}

function runsInSeason(
  x: Float64Array,
  { tspan, period }: ClimatologyEntry,
  known: Map<string, Stretches>,
): Runs {
  const [from, to] = ordered(period ? (tspan as Span) : tspan.map((date) => toEpoch(date, 'UTC')))
  if (!period) return oneRun(findFirstGreaterOrEqual(x, from), findLastLessOrEqual(x, to) + 1)
  if (!known.has(period)) known.set(period, stretchesOf(x, period as Period))
  const { starts, numbers } = known.get(period)!
  const runs = new RunsBuilder()
  numbers.forEach((number, k) => number >= from && number <= to && runs.add(starts[k], starts[k + 1]))
  return runs.finish()
}

function runsAtDepth(runs: Runs, zspan: Span, zinp: ClimatologyTest['zinp']): Runs {
  const [top, bottom] = ordered(zspan)
  const isWithin = (depth?: number | null): boolean => depth != null && depth >= top && depth <= bottom
  if (zinp == null || typeof zinp === 'number') return isWithin(zinp) ? runs : NO_RUNS
  return filterRuns(runs, (i) => isWithin(zinp[i]))
}

export function climatology(readings: Readings, { config, zinp }: ClimatologyTest): Uint8Array {
  const { x, y, noDataValue } = readings
  if (zinp != null && typeof zinp !== 'number' && zinp.length !== y.length)
    throw new RangeError(
      `zinp has ${counted(zinp.length, 'depth')}, but the record has ${counted(y.length)}.`,
    )
  const flags = new Uint8Array(y.length).fill(UNKNOWN)
  for (const i of unusableIn(readings)) if (y[i] !== y[i] || y[i] === noDataValue) flags[i] = MISSING
  const known = new Map<string, Stretches>()
  for (const entry of config) {
    const inSeason = runsInSeason(x, entry, known)
    const runs = entry.zspan ? runsAtDepth(inSeason, entry.zspan, zinp) : inSeason
    for (let r = 0; r < runs.length; r += 2)
      flagBySpans(readings, entry.vspan, entry.fspan, flags, runs[r], runs[r + 1])
  }
  return flags
}
