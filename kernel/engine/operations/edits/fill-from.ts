import { findFirstGreaterOrEqual } from '../../binary-search'
import { DAY } from '../../calendar'
import { throwIfInterrupted } from '../../host'
import { isEstimate, Validity, validityOf } from '../../quality-code'
import { packNumbers } from '../../series/packed-numbers'
import { contains, countOf, filterRuns, type Runs, RunsBuilder, toIndices } from '../../series/runs'
import type { IndexSpan, Series } from '../../series/series'
import { usualSteps } from '../../summary/usual-step'
import { counted } from '../../wording'
import type { Edit } from '../operation'
import type { Lender } from '../parameters'
import { checkPacked, checkPackedTimes, type OtherRecord, type Taken, taken, unpackColumns } from '../taken'
import { onLine } from './interpolate'
import { withoutLocked } from './locks'
import { changedTags } from './rewrite-flags'
import { ENTERED, rewriteValues } from './rewrite-values'

/** The neighbour's good values, at this record's times in and around the selection. */
export interface TakenValues extends Taken {
  readonly times: string
  readonly values: string
}

/** Starts the qualifier that an estimate gets. */
export const ESTIMATED_FROM = 'Estimated from '

const FEWEST_NEARBY = 24
const FEWEST_PAIRS = 3
/** Below this R², the neighbour explains less than half of what this record does. */
const POOR_FIT = 0.5

const isGood = (series: Series, i: number, { y, quality } = series.columns): boolean =>
  Number.isFinite(y[i]) &&
  !series.isMissing(y[i]) &&
  validityOf(quality[i]) <= Validity.OKAY &&
  !isEstimate(quality[i])

/** A run and what lies on either side of it: as long as the run itself, but at least a day and 24 points. */
function nearby(series: Series, start: number, end: number): IndexSpan {
  const { x, length } = series.columns
  const reach = Math.max(DAY, x[end - 1] - x[start])
  const [first, last] = series.indexSpan([x[start] - reach, x[end - 1] + reach])
  return [
    Math.max(0, Math.min(first, start - FEWEST_NEARBY)),
    Math.min(length, Math.max(last, end + FEWEST_NEARBY)),
  ]
}

function takeValues(own: Lender, { series: other }: Lender): Omit<TakenValues, 'name'> {
  const spans: IndexSpan[] = []
  for (let r = 0; r < own.runs.length; r += 2) spans.push(nearby(own.series, own.runs[r], own.runs[r + 1]))
  const wanted = new RunsBuilder()
  for (const span of spans.sort(([a], [b]) => a - b)) wanted.add(...span)
  const { x, y } = other.columns
  const stepsAt = usualSteps(x)
  const [times, values]: number[][] = [[], []]
  for (const i of toIndices(wanted.finish())) {
    const time = own.series.columns.x[i]
    let j = findFirstGreaterOrEqual(x, time)
    while (x[j + 1] === time && !isGood(other, j)) j++
    if (time === times.at(-1) || !isGood(other, j)) continue
    // Between two readings it is interpolated, unless one was lost there.
    if (x[j] !== time && !(isGood(other, j - 1) && x[j] - x[j - 1] <= 1.5 * Math.max(...stepsAt(time))))
      continue
    times.push(time)
    values.push(x[j] === time ? y[j] : onLine(other.columns, j - 1, j, time))
  }
  return { times: packNumbers(times), values: packNumbers(values) }
}

interface Fit {
  slope: number
  intercept: number
  rSquared: number
  pairs: number
}

/** Least squares, over the points of `span` at which `known` has a number. */
function fitLine(known: Float64Array, y: Float64Array, [start, end]: IndexSpan): Fit | undefined {
  let [pairs, meanU, meanY, uu, uy, yy] = [0, 0, 0, 0, 0, 0]
  for (let i = start; i < end; i++) {
    if (Number.isNaN(known[i])) continue
    const du = known[i] - meanU
    const dy = y[i] - meanY
    meanU += du / ++pairs
    meanY += dy / pairs
    uu += du * (known[i] - meanU)
    uy += du * (y[i] - meanY)
    yy += dy * (y[i] - meanY)
  }
  if (pairs < FEWEST_PAIRS || uu === 0) return undefined
  const slope = uy / uu
  return { slope, intercept: meanY - slope * meanU, rSquared: yy === 0 ? 1 : (slope * uy) / yy, pairs }
}

function describeFits(fits: readonly Fit[], name: string): string {
  const [worst, best] = [Math.min, Math.max].map((pick) =>
    fits.reduce((r, fit) => pick(r, fit.rSquared), fits[0].rSquared).toFixed(3),
  )
  if (fits.length > 1)
    return `${counted(fits.length, 'fit')}, R² ${worst === best ? worst : `${worst} to ${best}`}`
  const [{ slope, intercept, pairs }] = fits
  const short = (number: number): number => Number(number.toPrecision(4))
  return `${short(slope)} × ${name} ${intercept < 0 ? '-' : '+'} ${short(Math.abs(intercept))}, R² ${worst} on ${counted(pairs, 'pair')}`
}

/** What was taken, point by point, and the same where it pairs with a good value that is not selected. NaN elsewhere. */
function neighbourAt(
  series: Series,
  selected: Runs,
  neighbour: TakenValues,
): [all: Float64Array, paired: Float64Array] {
  const [times, values] = unpackColumns(neighbour.times, neighbour.values)
  const { x, length } = series.columns
  const [all, paired] = [new Float64Array(length).fill(NaN), new Float64Array(length).fill(NaN)]
  for (let k = 0, i = 0; k < times.length; k++)
    for (; x[i] <= times[k]; i++) {
      if (x[i] < times[k]) continue
      all[i] = values[k]
      if (isGood(series, i) && !contains(selected, i)) paired[i] = values[k]
    }
  return [all, paired]
}

export const fillFrom: Edit<[other: TakenValues], [other: OtherRecord | object]> = {
  kind: 'edit',
  label: 'Fill from a neighbour',
  doc: "estimates each group of points from another record's values, by a line fitted on either side of it",
  menu: 'Values',
  needsSelection: true,
  extension: true,
  parameters: [
    taken<TakenValues>({
      name: 'other',
      label: 'Estimate from',
      lender: 'record',
      fields: { times: checkPackedTimes, values: checkPacked },
      take: takeValues,
    }),
  ],
  methods: [
    {
      name: 'fillFrom',
      doc: 'Estimates the points from a neighbour, by a line fitted where both are good nearby, and marks them as estimates. The history gives the fit.',
      example: 'await temp.select.missing().fillFrom(upstream)',
      parameters: ['other'],
    },
  ],
  plan({ series, selection }, neighbour) {
    const { name } = neighbour
    const { runs: open, warnings } = withoutLocked(series, selection.runs)
    const [known, paired] = neighbourAt(series, selection.runs, neighbour)
    const possible = filterRuns(open, (i) => !Number.isNaN(known[i]))
    const fits: Fit[] = []
    const fitOfRun: Fit[] = []
    const fitted = new RunsBuilder()
    for (let r = 0, p = 0; p < possible.length; r += 2) {
      throwIfInterrupted()
      const [start, end] = selection.runs.subarray(r, r + 2)
      const fit = possible[p] < end && fitLine(paired, series.columns.y, nearby(series, start, end))
      if (fit) fits.push(fit)
      for (; possible[p] < end; p += 2)
        if (fit) {
          fitted.add(possible[p], possible[p + 1])
          fitOfRun.push(fit)
        }
    }
    const runs = fitted.finish()
    const { patch } = rewriteValues(
      series,
      runs,
      ENTERED,
      (i, run) => fitOfRun[run].intercept + fitOfRun[run].slope * known[i],
    )
    const tags = changedTags(series, runs, (present) => [
      ...present.filter((text) => !text.startsWith(ESTIMATED_FROM)),
      ESTIMATED_FROM + name.replace(/\p{Cc}/gu, ' ').trim(),
    ])
    const [unknown, unfitted] = [countOf(open) - countOf(possible), countOf(possible) - countOf(runs)]
    if (unknown > 0) warnings.push(`Left ${counted(unknown)} alone, where ${name} has no good value.`)
    if (unfitted > 0)
      warnings.push(
        `Left ${counted(unfitted)} alone: no line could be fitted, since too few good values lie nearby in both records, or ${name} does not change there.`,
      )
    if (fits.some(({ rSquared }) => rSquared < POOR_FIT))
      warnings.push(`This record follows ${name} poorly, with an R² under ${POOR_FIT}. Check the estimates.`)
    return {
      patch: { ...patch, tags },
      outcome: fits.length > 0 ? { summary: describeFits(fits, name) } : undefined,
      warnings,
    }
  },
  describe: (points, { name }) => `Estimated ${points} from ${name}`,
}
