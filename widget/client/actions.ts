import type { Combine, Draft } from '../worker/frame-types'
import type { Question } from '../worker/queries'
import type { ViewState } from './view-state'
import { closeForm } from './open-form'

type Selecting = 'selectShape' | 'selectNear' | 'selectRows' | 'invertSelection' | 'clearSelection'

/** Changes the selection by hand, which ends a filter that is being tried and starts from what it found. */
export async function select<Name extends Selecting>(
  view: ViewState,
  name: Name,
  ...args: Question<Name>
): Promise<void> {
  if (view.state.form?.purpose === 'filter') closeForm(view, 'keep')
  await view.act(name, ...args)
}

/** Applies an edit to the selection. A form that is open stays open if the edit fails. */
export async function applyEdit(view: ViewState, edit: Draft, note?: string): Promise<void> {
  const { form, preview } = view.state
  view.set({ preview: undefined })
  const done = await view.act('applyEdit', edit, note)
  const stillOpen = form && view.state.form?.opening === form.opening
  if (done && stillOpen) closeForm(view, 'keep')
  if (done) await view.showWhenDrawn(done.answer)
  else if (stillOpen && form.purpose === 'edit') view.change({ preview })
}

export async function stepHistory(view: ViewState, direction: 'undo' | 'redo'): Promise<void> {
  closeForm(view, 'keep')
  const done = await view.act(direction)
  if (done) view.showMessage(done.answer)
}

export async function goToGroup(view: ViewState, direction: 1 | -1): Promise<void> {
  const group = (await view.act('stepGroup', direction, view.viewport.span))?.answer
  if (!group) return
  view.reveal(group.span)
  view.showMessage(group.sentence)
}

export async function goToPoint(view: ViewState, direction: 1 | -1, combine: Combine): Promise<void> {
  if (view.state.form?.purpose === 'filter') closeForm(view, 'keep')
  const point = (await view.act('stepPoint', direction, combine, view.viewport.span))?.answer
  if (!point) return
  const { from, to } = view.viewport.span
  if (point.time < from || point.time > to) view.viewport.centre(point.time, to - from)
  view.showMessage(point.sentence)
}

/** Shows `length` ms: around the selection if it is in view, else around the middle, or the latest if all is in view. */
export function showLength(view: ViewState, length: number): void {
  const { span, state } = view.viewport
  const selected = view.state.outline?.selection.span
  const middle = selected && (selected.from + selected.to) / 2
  if (middle !== undefined && middle >= span.from && middle <= span.to) view.viewport.centre(middle, length)
  else if (state.zoom.span) view.viewport.centre((span.from + span.to) / 2, length)
  else view.viewport.centre((view.state.outline?.span?.to ?? span.to) - length * 0.49, length)
}

/** Fills the view with the selection. */
export function viewSelection({ state: { outline }, viewport }: ViewState): void {
  const span = outline?.selection.span
  if (span)
    viewport.centre((span.from + span.to) / 2, Math.max((span.to - span.from) * 1.3, outline.cadence * 48))
}

/** Fits the axis to the usual values in view, with outliers at its edge, or to all of them. */
export function fitValues(view: ViewState, pinOutliers: boolean): void {
  view.viewport.show({ span: view.viewport.state.zoom.span })
  view.set({ pinOutliers })
}

export function editSeries(view: ViewState, series: number): void {
  closeForm(view, 'cancel')
  view.editSeries(series)
}
