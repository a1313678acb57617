import { type Method, operationOf } from '../../kernel/engine/operations'
import { readPart, writePart } from '../forms/form-part'
import type { HistoryRow } from '../worker/history-rows'
import { listsPoints } from '../worker/edit-rules'
import type { OpenForm, ViewState } from './view-state'

/** Shows the form of a filter or an edit, filled in from the series unless there is a `preset`. */
export async function openForm(
  view: ViewState,
  method: Method,
  preset?: { title: string; args: unknown[] },
): Promise<void> {
  closeForm(view, 'keep')
  const args = preset?.args ?? (await view.act('suggestArguments', method, view.viewport.span))?.answer
  if (!args) return
  const { kind, label } = operationOf(method)
  const parts = [writePart({ method, args }, view.zone)]
  const listed = listsPoints({ method }) && (args[0] as number[]).length > 0 ? args : undefined
  // A station is signed off as a whole, unless the user says otherwise.
  const { series } = view.state
  const whole = view.isStation && view.variables.includes(series) ? view.variables : []
  const choosesOthers = operationOf(method).menu === 'Approval' && view.client.state.series.length > 1
  const others = choosesOthers ? whole.filter((k) => k !== series) : undefined
  updateForm(view, {
    others,
    purpose: kind,
    title: preset?.title ?? label,
    parts,
    note: '',
    listed,
    opening: {},
  })
  // A drift is small beside the rest of a record, and its handle is of use only where it can be seen.
  const span = view.state.outline?.selection.span
  if (method === 'DRIFT_CORRECTION' && span) view.reveal(span)
}

export function openAmendment(view: ViewState, row: HistoryRow, number: number): void {
  closeForm(view, 'keep')
  const parts = row.steps.map((step) => writePart(step, view.zone))
  const form = {
    purpose: 'amend',
    title: `Amend step ${number}`,
    parts,
    note: row.note ?? '',
    opening: {},
  } as const
  view.set({ form: { ...form, amends: { row, parts } }, message: undefined })
}

/** Takes what has been typed. A filter selects, and an edit previews, as soon as it makes sense. */
export function updateForm(view: ViewState, form: OpenForm): void {
  const typed = (['parts', 'others', 'alsoFuture'] as const).some(
    (field) => form[field] !== view.state.form?.[field],
  )
  view.set({ form })
  if (!typed || form.purpose === 'amend') return
  const { draft } = readPart(form.parts[0], view.zone)
  if (form.purpose === 'edit') view.change({ preview: draft && { ...draft, others: form.others } })
  else void view.act('tryFilter', draft && { ...draft, alsoFuture: form.alsoFuture }, view.state.combine)
}

/** Closes the form, if one is open. To cancel a filter brings back the selection from before it. */
export function closeForm(view: ViewState, how: 'keep' | 'cancel'): void {
  const { form, message } = view.state
  if (!form) return
  view.set({ form: undefined, message: message?.failed ? undefined : message })
  if (form.purpose === 'filter') void view.act('endFilter', how)
  else view.change({ preview: undefined })
}
