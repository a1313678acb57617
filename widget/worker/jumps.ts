/** The jump that a cleaning or a calibration leaves at the end of a drift. */
import { Validity, validityOf } from '../../kernel/engine/quality-code'
import { quantile } from '../../kernel/engine/quantile'
import { countOf } from '../../kernel/engine/series/runs'
import { clamp } from '../plot/scale'
import type { Workspace } from './workspace'

export interface NearbyJump {
  /** The last reading before the jump. */
  index: number
  time: number
  amount: number
}

/** How many times larger than the usual step, and than the selection's own, a jump must be to be pointed out. */
const STANDS_OUT = 5

/** The index of the last selected point that has a value. */
export function selectionEnd({ selection: { runs }, series }: Workspace): number | undefined {
  const { y } = series.columns
  for (let r = runs.length - 2; r >= 0; r -= 2)
    for (let i = runs[r + 1] - 1; i >= runs[r]; i--) if (!series.isMissing(y[i])) return i
  return undefined
}

function isGood({ series }: Workspace, i: number): boolean {
  const validity = validityOf(series.columns.quality[i])
  return (
    !series.isMissing(series.columns.y[i]) && validity !== Validity.REJECTED && validity !== Validity.MISSING
  )
}

const rounded = (amount: number): number => Number(amount.toPrecision(6))

/** The step from the selection's last value to the next good one. */
export function jumpAfterSelection(workspace: Workspace): number | undefined {
  const { y, length } = workspace.series.columns
  const end = selectionEnd(workspace) ?? length
  for (let i = end + 1; i < length; i++) if (isGood(workspace, i)) return rounded(y[i] - y[end])
  return undefined
}

/** A pixel covers many readings, so a drag that is aimed at a jump seldom ends on it. This finds the one that was meant. */
export function jumpNearSelection(workspace: Workspace): NearbyJump | undefined {
  const { series, selection } = workspace
  const { x, y, length } = series.columns
  const end = selectionEnd(workspace)
  if (end === undefined) return undefined
  const reach = clamp(Math.ceil(countOf(selection.runs) / 50), 3, 500)
  const good: number[] = []
  for (let i = Math.max(end - reach, selection.runs[0]); i < Math.min(end + reach + 2, length); i++)
    if (isGood(workspace, i)) good.push(i)
  const steps = good.slice(1).map((i, k) => y[i] - y[good[k]])
  if (steps.length === 0) return undefined

  const sizes = Float64Array.from(steps, Math.abs)
  const k = sizes.indexOf(Math.max(...sizes))
  const usual = Math.max(
    quantile(sizes.toSorted(), 0.5, 'lower'),
    Math.abs(jumpAfterSelection(workspace) ?? 0),
  )
  // A spike comes straight back.
  const lasts = (y[good.at(-1)!] - y[good[0]]) / steps[k] > 0.5
  if (!lasts || sizes[k] <= STANDS_OUT * usual) return undefined
  return { index: good[k], time: x[good[k]], amount: rounded(steps[k]) }
}
