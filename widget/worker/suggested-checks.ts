import type { RatedParameter } from '../../kernel/engine/visits/rating'
import type { StoredVisit } from '../../kernel/engine/visits/visit'
import type { OfferedTests } from '../forms/qartod-texts'
import type { Span } from '../plot/scale'
import { roundTime, roundValue } from '../wording'
import type { Workspace } from './workspace'
import { selectionEnd } from './jumps'
import { sampledQuantile, stepOf, twoDigits } from './sampling'

const HOUR_SECONDS = 3600

/** The tests last used, or else limits well outside what the series usually does. */
export function suggestTests(workspace: Workspace): OfferedTests {
  const [low, high] = [0.01, 0.99].map((share) => sampledQuantile(workspace, share, (value) => value))
  const spread = high - low || 1
  const beyond = (times: number): number[] =>
    [low - times * spread, high + times * spread].map((limit) => roundValue(limit, spread / 10))
  const change = sampledQuantile(workspace, 0.99, (value, before) => Math.abs(value - before)) || spread / 10
  const resolution =
    sampledQuantile(workspace, 0, (value, before) => Math.abs(value - before) || NaN) || spread / 1000
  const step = stepOf(workspace) / 1000
  const perSecond = (times: number): number =>
    twoDigits((times * change * HOUR_SECONDS) / step) / HOUR_SECONDS
  const stuck = Math.max(3 * HOUR_SECONDS, 6 * step)
  const usual: OfferedTests = {
    gross_range_test: { suspect_span: beyond(0.5), fail_span: beyond(2) },
    spike_test: {
      suspect_threshold: twoDigits(3 * change),
      fail_threshold: twoDigits(10 * change),
      method: 'differential',
    },
    flat_line_test: {
      suspect_threshold: stuck,
      fail_threshold: 2 * stuck,
      tolerance: twoDigits(resolution / 2),
    },
  }
  const off: OfferedTests = {
    ...usual,
    rate_of_change_test: { threshold: perSecond(5), fail_threshold: perSecond(20) },
    attenuated_signal_test: {
      suspect_threshold: twoDigits(spread / 200),
      fail_threshold: twoDigits(spread / 1000),
      test_period: 8 * stuck,
      min_period: 4 * stuck,
    },
    climatology_test: { config: [{ period: 'month', tspan: [1, 12], vspan: beyond(0.5) }] },
  }
  const last = workspace.history.entries.findLast(
    ({ step }) => step.method === 'QARTOD' || step.method === 'FLAG_QARTOD',
  )
  return { ...(last && last.error === undefined ? (last.step.args[0] as OfferedTests) : usual), off }
}

/** A visit at each end of the selection, with the jump after it as the cleaning; or else at each end of the view. */
export function suggestVisits(workspace: Workspace, view: Span): StoredVisit[] {
  const { series, selection } = workspace
  const { x, y } = series.columns
  const end = selectionEnd(workspace)
  if (end === undefined || x[end] === x[selection.runs[0]])
    return [Math.max(view.from, x[0] ?? -Infinity), Math.min(view.to, x.at(-1) ?? Infinity)].map((time) => ({
      time: roundTime(time, (view.to - view.from) / 100),
    }))
  const after = y.subarray(end + 1).find((value) => !series.isMissing(value))
  return [
    { time: x[selection.runs[0]] },
    { time: x[end], ...(after !== undefined && { before: y[end], after }) },
  ]
}

/** Only a unit is trusted, since the limits hold in that unit alone. */
const UNITS: [RatedParameter, RegExp][] = [
  ['temperature', /^(°|deg ?)?C$/i],
  ['conductance', /^[µμum]S\/cm$/i],
  ['turbidity', /^(FNU|NTU)$/i],
  ['ph', /^pH/i],
]

export const suggestRating = ({ record }: Workspace): RatedParameter | undefined =>
  UNITS.find(([, pattern]) => pattern.test(record.unit ?? ''))?.[0]
