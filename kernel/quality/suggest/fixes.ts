/** What to do about each kind of fault. */
import { findLastLessOrEqual } from '../../engine/binary-search'
import type { Call, EnumEditOperations } from '../../engine/operations'
import { Replacement } from '../../engine/quality-code'
import type { Engine } from '../../engine/record'
import type { Series } from '../../engine/series/series'
import { formatSpan } from '../../engine/time'
import { counted } from '../../engine/wording'
import { DAY, HOUR } from './days'
import { correctionsOf } from './decided'
import type { Fault, Criteria } from './fault'
import { WIDEST_SPIKE } from './jumps'

/** A filter and its edit, as `dispatch` takes them. */
export type Fix = readonly [
  filter: readonly ['DATETIME_RANGE', number, number],
  edit: Call<EnumEditOperations>,
]

export interface Proposal {
  readonly fix: Fix
  readonly action: string
}

/** A straight line over this long stays within about 3% of a daily cycle's amplitude. */
const LONGEST_LINE = 2 * HOUR
/** Sensors are commonly cleaned at least this often. */
const LONGEST_FOULING = 30 * DAY
/** A visit this close before a step made it, even if only its date was noted. */
const SAME_VISIT = DAY
/** A list of visits that has none for this long has stopped short. */
const LONGEST_UNVISITED = 120 * DAY

function proposal(
  { columns: { x } }: Series,
  first: number,
  last: number,
  edit: Fix[1],
  action: string,
): Proposal {
  return { fix: [['DATETIME_RANGE', x[first], x[last]], edit], action }
}

const markQuestionable = (series: Series, { first, last }: Fault): Proposal =>
  proposal(
    series,
    first,
    last,
    ['MARK_QUALITY', 'questionable'],
    `Mark ${counted(last - first + 1)} questionable`,
  )

/** Whether there is a reading close by on each side, with no gap between. */
function canBridge(series: Series, { first, last, cut }: Fault): boolean {
  const { x, y, length } = series.columns
  if (
    cut ||
    first === 0 ||
    last === length - 1 ||
    series.isMissing(y[first - 1]) ||
    series.isMissing(y[last + 1])
  )
    return false
  const span = x[last + 1] - x[first - 1]
  const interval = Math.min(x[first] - x[first - 1], x[last + 1] - x[last])
  return span <= LONGEST_LINE || (last - first < WIDEST_SPIKE && span <= (WIDEST_SPIKE + 1.5) * interval)
}

/** Readings that say nothing of the river: a line across a few, and no data in place of more. */
function replace(series: Series, fault: Fault): Proposal {
  const { first, last } = fault
  const { noDataValue } = series.settings
  const points = counted(last - first + 1)
  if (canBridge(series, fault)) return proposal(series, first, last, ['INTERPOLATE'], `Interpolate ${points}`)
  return Number.isFinite(noDataValue)
    ? proposal(series, first, last, ['CHANGE_VALUES', 'ASSIGN', noDataValue], `Set ${points} to no data`)
    : proposal(series, first, last, ['DELETE_POINTS'], `Delete ${points}`)
}

/** Whether a point ends a stretch that was interpolated or blanked, and is too long to have been a spike. */
function endsMendedOutage({ columns: { quality } }: Series, index: number): boolean {
  for (let i = index - WIDEST_SPIKE; i <= index; i++) {
    const method = quality[i] & Replacement.MASK
    if (method !== Replacement.INTERPOLATED && method !== Replacement.MISSING) return false
  }
  return true
}

/**
 * Spreads a step back as fouling that built up, over no more than the time after `since`. It starts at the visit before.
 * If none is known, the last mended outage or gap of a day is taken for one.
 */
function correctFouling(
  series: Series,
  step: Fault,
  since: number,
  visits: Float64Array,
  { amount }: Criteria,
): Proposal {
  const { x, y } = series.columns
  const visit = visits[findLastLessOrEqual(visits, x[step.first] - SAME_VISIT)]
  const isKnown = x[step.first] - visit <= LONGEST_UNVISITED
  const earliest = Math.max(since, isKnown ? visit : x[step.first] - LONGEST_FOULING)
  let first = step.first
  for (let i = first - 1; i >= 0 && x[i] > earliest; i--) {
    if (!isKnown && (x[first] - x[i] > DAY || endsMendedOutage(series, i))) break
    if (!series.isMissing(y[i])) first = i
  }
  if (x[first] === x[step.first]) return markQuestionable(series, step)
  const rise = Number(step.rise!.toPrecision(4))
  const start = formatSpan(x[first], x[first], series.settings.timeZone)
  const basis = !isKnown
    ? 'a guess: check the last visit'
    : since - visit < SAME_VISIT
      ? 'the last visit'
      : 'a fault, correction or approval lies between that and the last visit'
  const action = `Correct a drift of ${amount(rise)} since ${start} (${basis})`
  return proposal(series, first, step.first, ['DRIFT_CORRECTION', rise], action)
}

/** A proposal for each of `faults`, which are in order of time. */
export function proposalsFor(
  engine: Engine,
  faults: readonly Fault[],
  criteria: Criteria,
  visits: Float64Array,
): Map<Fault, Proposal> {
  const { series } = engine
  const { x } = series.columns
  // A drift must not reach back over one that is already corrected, or into what is approved.
  const corrected = Float64Array.from([
    ...correctionsOf(engine).map(({ span }) => span?.[1] ?? -Infinity),
    ...series.approvals.map(({ to }) => to),
  ]).sort()
  let visit = -Infinity
  const propose = (fault: Fault): Proposal => {
    const { kind, first, last } = fault
    const since = Math.max(visit, corrected[findLastLessOrEqual(corrected, x[first])] ?? -Infinity)
    // Any of these may have been a visit. A drift across one would also disguise it, as 7999 became 8003.2.
    // Neither holds for a doubt that only another sensor raises.
    if (kind !== 'spike' && kind !== 'noise' && !(fault.borrowed && fault.vague))
      visit = x[kind === 'step' ? first : last]
    // A fix goes by time, so it would also change a good point that shares one.
    if (x[first - 1] === x[first] || x[last + 1] === x[last]) {
      const [start, end] = series.indexSpan([x[first], x[last]])
      const { fix, action } = markQuestionable(series, { ...fault, first: start, last: end - 1 })
      return { fix, action: `${action} (times repeat here: remove the repeats for a better fix)` }
    }
    if (kind === 'step' && criteria.quantity.fouls && !fault.vague)
      return correctFouling(series, fault, since, visits, criteria)
    return kind === 'step' || kind === 'noise' || fault.vague
      ? markQuestionable(series, fault)
      : replace(series, fault)
  }
  return new Map(faults.map((fault) => [fault, propose(fault)]))
}
