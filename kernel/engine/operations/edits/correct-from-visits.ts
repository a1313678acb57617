import { warnInCell } from '../../host'
import { Cause, isProtected, Replacement, Validity } from '../../quality-code'
import { approvalAt } from '../../series/approvals'
import { countOf, filterRuns, type Runs, runsWhere, RunsBuilder } from '../../series/runs'
import type { IndexSpan, Series } from '../../series/series'
import { formatSpan } from '../../time'
import { zoneOf } from '../../time-zone'
import { offsetAt, type Period, periodsOf } from '../../visits/periods'
import {
  type CorrectedPeriod,
  gradeOf,
  rated,
  type RatedParameter,
  RATING_LIMITS,
  type RatingLimits,
  ratingLimits,
  RATINGS,
} from '../../visits/rating'
import { driftOf, foulingOf, type StoredVisit, type Visit, visitTable } from '../../visits/visit'
import { counted } from '../../wording'
import type { Edit } from '../operation'
import { corrected, rewriteValues } from './rewrite-values'

/** Visits, or the rows of a table with a column for each of their fields. */
export type VisitRows = Iterable<Visit | Readonly<Record<string, unknown>>>

/** Works out one period's values into `values`, whose first element is for the point `offset`. */
function correctPeriod(
  series: Series,
  period: Period,
  [start, end]: IndexSpan,
  limits: RatingLimits | null | undefined,
  values: Float64Array,
  offset: number,
): CorrectedPeriod {
  const { x, y, quality, source } = series.columns
  const room = Math.max(0, end - start)
  const [times, sources, grades] = [new Float64Array(room), new Int32Array(room), new Int8Array(room)]
  let [points, mostFouling, mostDrift] = [0, 0, 0]
  for (let i = start; i < end; i++) {
    if (series.isMissing(y[i]) || isProtected(quality[i]) || approvalAt(series.approvals, x[i])) continue
    const fouling = offsetAt(period.fouling, x[i], y[i])
    const drift = offsetAt(period.drift, x[i], y[i] + fouling)
    values[i - offset] = y[i] + fouling + drift
    if (Math.abs(fouling) > Math.abs(mostFouling)) mostFouling = fouling
    if (Math.abs(drift) > Math.abs(mostDrift)) mostDrift = drift
    // A reading taken in air, and so rejected, says nothing of the accuracy of the rest.
    const isRated = limits && !(quality[i] & (Validity.REJECTED | Validity.MISSING))
    times[points] = x[i]
    sources[points] = source[i]
    grades[points++] = isRated ? gradeOf(limits, Math.abs(fouling) + Math.abs(drift), y[i]) : -1
  }
  return {
    from: period.from,
    to: period.to,
    fouling: mostFouling,
    drift: mostDrift,
    ...rated({
      times: times.subarray(0, points),
      sources: sources.subarray(0, points),
      grades: grades.subarray(0, points),
    }),
  }
}

const saysNothing = (visit: StoredVisit): boolean =>
  !foulingOf(visit) && !driftOf(visit) && visit.cleaned === undefined && visit.recalibrated === undefined

function warningsAbout(
  series: Series,
  [first, ...later]: readonly StoredVisit[],
  periods: readonly CorrectedPeriod[],
): string[] {
  const warnings = periods.flatMap(({ stretches }) => {
    const beyond = stretches.flatMap((grade, k) =>
      k % 3 === 2 && RATINGS[grade] === 'beyond poor' ? stretches.slice(k - 2, k) : [],
    )
    if (beyond.length === 0) return []
    const span = formatSpan(beyond[0], beyond.at(-1)!, series.settings.timeZone)
    return `Values of ${span} need more correction than a poor rating allows. Consider rejecting them.`
  })
  if (first.start === undefined && series.columns.x[0] < first.time && (foulingOf(first) || driftOf(first)))
    warnings.push(
      'The points before the first visit were not corrected. Give that visit a start to correct them.',
    )
  for (const { time } of later.filter(saysNothing))
    warnings.push(
      `The visit of ${formatSpan(time, time, series.settings.timeZone)} measured nothing, so the sensor was taken to be clean and calibrated then. If it was left alone, put no under cleaned.`,
    )
  if (periods.every(({ points }) => points === 0)) warnings.push('No value lies between these visits.')
  return warnings
}

/** Running a cell twice would double the correction, with nothing on the plot to say so. */
function repeatWarning({ columns: { quality } }: Series, runs: Runs): string[] {
  const isCorrected = (i: number): boolean =>
    (quality[i] & Replacement.MASK) === Replacement.EXPLICIT && (quality[i] & Cause.MASK) < Cause.MANUAL
  const count = countOf(filterRuns(runs, isCorrected))
  return count === 0 ? [] : [`${counted(count)} had been corrected before. This correction adds to that one.`]
}

export const correctFromVisits: Edit<
  [visits: readonly StoredVisit[], rating?: RatedParameter | RatingLimits | null],
  [visits: VisitRows, rating?: RatedParameter | RatingLimits | null]
> = {
  kind: 'edit',
  label: 'Correct from field visits',
  doc: 'corrects fouling and drift between [field visits](field-visits.md)',
  menu: 'Values',
  needsSelection: false,
  extension: true,
  parameters: [visitTable, ratingLimits],
  methods: [
    {
      name: 'correctFromVisits',
      doc: 'Corrects fouling and drift between field visits, given as a table or a list. Resolves to the number of points.',
      parameters: ['visits'],
      example:
        "await record.correctFromVisits(await readTable('visits.csv', { timeZone }), { rating: 'conductance' })",
      optionsType: 'VisitOptions',
      options: [
        {
          name: 'rating',
          doc: "Rates each period's accuracy, by a parameter's usual limits or by your own.",
        },
      ],
      toArguments({ visits, rating }, { timeZone }) {
        // A table's times are instants by now, so one read without its zone would shift every visit by hours.
        if ((visits as { timeZone?: string })?.timeZone === 'UTC' && !zoneOf(timeZone).equals(zoneOf('UTC')))
          warnInCell(
            `The table of visits is in UTC, and the record in ${timeZone}. If the visits were noted in local time, undo this step and give readTable a timeZone.`,
          )
        return [visits, rating]
      },
    },
  ],
  plan({ series, origin }, visits, rating) {
    const limits = typeof rating === 'string' ? RATING_LIMITS[rating] : rating
    const [offset, last] = series.indexSpan([visits[0].start ?? visits[0].time, visits.at(-1)!.time])
    const values = new Float64Array(last - offset)
    const { y } = series.columns
    const covered = new RunsBuilder()
    // A point at the very time of a visit belongs to the period that ends there, which may be on another sheet.
    let reached =
      visits[0].start === undefined ? series.indexSpan([visits[0].time, visits[0].time])[1] : offset
    const periods = periodsOf(visits).map((period) => {
      const [first, end] = series.indexSpan([period.from, period.to])
      const start = Math.max(first, reached)
      reached = end
      const present = runsWhere(start, end, (i) => !series.isMissing(y[i]))
      for (let r = 0; r < present.length; r += 2) covered.add(present[r], present[r + 1])
      return correctPeriod(series, period, [start, end], limits, values, offset)
    })
    const runs = covered.finish()
    const { patch, warnings } = rewriteValues(series, runs, corrected(origin), (i) => values[i - offset])
    const worst = RATINGS.findLast((name) => periods.some((period) => period.rating === name))
    const summary =
      counted(periods.length, 'period') + (worst ? `, ${worst}${periods.length > 1 ? ' at worst' : ''}` : '')
    return {
      patch,
      outcome: { summary, periods },
      warnings: [...warningsAbout(series, visits, periods), ...repeatWarning(series, runs), ...warnings],
    }
  },
  describe: (points, visits) => `Corrected ${points} from ${counted(visits.length, 'field visit')}`,
}
