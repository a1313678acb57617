import { levelsAround } from '../plot/scale'
import type { Draft } from '../worker/frame-types'
import type { Question } from '../worker/queries'
import type { Combine } from '../worker/selecting'
import type { Desk } from './desk'
import { closeForm } from './open-form'

type Selecting = 'selectShape' | 'selectNear' | 'selectRows' | 'invertSelection' | 'clearSelection'

/** Changes the selection by hand, which ends a filter that is being tried and starts from what it found. */
export async function select<Name extends Selecting>(
  desk: Desk,
  name: Name,
  ...args: Question<Name>
): Promise<void> {
  if (desk.state.form?.purpose === 'filter') closeForm(desk, 'keep')
  await desk.act(name, ...args)
}

/** Applies an edit to the selection. A form that is open stays open if the edit fails. */
export async function applyEdit(desk: Desk, edit: Draft, note?: string): Promise<void> {
  const { form, preview } = desk.state
  desk.set({ preview: undefined })
  const done = await desk.act('applyEdit', edit, note)
  const stillOpen = form && desk.state.form?.opening === form.opening
  if (done && stillOpen) closeForm(desk, 'keep')
  if (done) await desk.sayWhenDrawn(done.answer)
  else if (stillOpen && form.purpose === 'edit') desk.change({ preview })
}

export async function stepHistory(desk: Desk, direction: 'undo' | 'redo'): Promise<void> {
  closeForm(desk, 'keep')
  const done = await desk.act(direction)
  if (done) desk.say(done.answer)
}

export async function goToGroup(desk: Desk, direction: 1 | -1): Promise<void> {
  const group = (await desk.act('stepGroup', direction, desk.viewport.span))?.answer
  if (!group) return
  desk.reveal(group.span)
  desk.say(group.sentence)
}

export async function goToPoint(desk: Desk, direction: 1 | -1, combine: Combine): Promise<void> {
  if (desk.state.form?.purpose === 'filter') closeForm(desk, 'keep')
  const point = (await desk.act('stepPoint', direction, combine, desk.viewport.span))?.answer
  if (!point) return
  const { from, to } = desk.viewport.span
  if (point.time < from || point.time > to) desk.viewport.centre(point.time, to - from)
  desk.say(point.sentence)
}

/** Shows `length` ms: around the selection if it is in view, else around the middle, or the latest if all is in view. */
export function showLength(desk: Desk, length: number): void {
  const { span, state } = desk.viewport
  const selected = desk.state.outline?.selection.span
  const middle = selected && (selected.from + selected.to) / 2
  if (middle !== undefined && middle >= span.from && middle <= span.to) desk.viewport.centre(middle, length)
  else if (state.zoom.span) desk.viewport.centre((span.from + span.to) / 2, length)
  else desk.viewport.centre((desk.state.outline?.span?.to ?? span.to) - length * 0.49, length)
}

/** Fills the view with the selection. */
export function viewSelection({ state: { outline }, viewport }: Desk): void {
  const span = outline?.selection.span
  if (span)
    viewport.centre((span.from + span.to) / 2, Math.max((span.to - span.from) * 1.3, outline.cadence * 48))
}

/** The share of the drawn values, at each end, that `ignoreOutliers` may leave off the axis. */
const OUTLYING = 0.04

/** Fits the axis to the bulk of what is in view, so that error values do not flatten it. */
export function ignoreOutliers({ state: { frame }, viewport }: Desk): void {
  const values = frame.line.y.filter(Number.isFinite).sort()
  if (values.length === 0) return
  const cut = Math.floor(values.length * OUTLYING)
  const [low, high] = [values[cut], values[values.length - 1 - cut]]
  const room = (high - low) / 4
  viewport.show({ span: viewport.state.zoom.span, levels: levelsAround(low - room, high + room) })
}
