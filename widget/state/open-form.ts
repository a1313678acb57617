import { type Method, operationOf } from '../../kernel/engine/operations'
import { readPart, writePart, type FormPart } from '../forms/form-part'
import type { HistoryRow } from '../worker/history-rows'
import { listsPoints } from '../worker/lists-points'
import type { Desk } from './desk'

/** The form under the plot, with what has been typed in it. */
export interface OpenForm {
  purpose: 'filter' | 'edit' | 'amend'
  title: string
  /** One for a new step. An amendment has the edit, and the filter before it. */
  parts: FormPart[]
  note: string
  /** The step being amended, and its parts as they were. */
  amends?: { row: HistoryRow; parts: FormPart[] }
  /** The selected points' values or times, as the form first listed them. */
  listed?: unknown[]
  /** The same for as long as this form is open. */
  opening: object
}

/** Shows the form of a filter or an edit, filled in from the series unless there is a `preset`. */
export async function openForm(
  desk: Desk,
  method: Method,
  preset?: { title: string; args: unknown[] },
): Promise<void> {
  closeForm(desk, 'keep')
  const args = preset?.args ?? (await desk.act('suggestArguments', method, desk.viewport.span))?.answer
  if (!args) return
  const { kind, label } = operationOf(method)
  const parts = [writePart({ method, args }, desk.zone)]
  const listed = listsPoints({ method }) && (args[0] as number[]).length > 0 ? args : undefined
  updateForm(desk, { purpose: kind, title: preset?.title ?? label, parts, note: '', listed, opening: {} })
  // A drift is small beside the rest of a record, and its handle is of use only where it can be seen.
  const span = desk.state.outline?.selection.span
  if (method === 'DRIFT_CORRECTION' && span) desk.reveal(span)
}

export function openAmendment(desk: Desk, row: HistoryRow, number: number): void {
  closeForm(desk, 'keep')
  const parts = row.steps.map((step) => writePart(step, desk.zone))
  const form = {
    purpose: 'amend',
    title: `Amend step ${number}`,
    parts,
    note: row.note ?? '',
    opening: {},
  } as const
  desk.set({ form: { ...form, amends: { row, parts } }, message: undefined })
}

/** Takes what has been typed. A filter selects, and an edit previews, as soon as it makes sense. */
export function updateForm(desk: Desk, form: OpenForm): void {
  const typed = form.parts !== desk.state.form?.parts
  desk.set({ form })
  if (!typed || form.purpose === 'amend') return
  const { draft } = readPart(form.parts[0], desk.zone)
  if (form.purpose === 'edit') desk.change({ preview: draft })
  else void desk.act('tryFilter', draft, desk.state.combine)
}

/** Closes the form, if one is open. To cancel a filter brings back the selection from before it. */
export function closeForm(desk: Desk, how: 'keep' | 'cancel'): void {
  const { form, message } = desk.state
  if (!form) return
  desk.set({ form: undefined, message: message?.failed ? undefined : message })
  if (form.purpose === 'filter') void desk.act('endFilter', how)
  else desk.change({ preview: undefined })
}
