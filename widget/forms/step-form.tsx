import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { operationOf } from '../../kernel/engine/operations'
import { counted } from '../../kernel/engine/wording'
import { Button } from '../controls/button'
import { applyEdit } from '../client/actions'
import type { OpenForm, PanelProps, ViewState } from '../client/view-state'
import { closeForm, updateForm } from '../client/open-form'
import { nameOfSeries } from '../wording'
import { lacksNote, mayReachFuture, NOTE_NEEDED } from '../worker/edit-rules'
import { DriftHelp } from './drift-help'
import { Field } from './field'
import { readPart, type Reading } from './form-part'

const SUBMIT_LABELS = { filter: 'Select', edit: 'Apply', amend: 'Amend' }

async function amend(view: ViewState, { amends, parts, note }: OpenForm, readings: Reading[]): Promise<void> {
  const { row: opened, parts: before } = amends!
  const row = view.state.outline?.history.find(({ id }) => id === opened.id) ?? opened
  // Only what was retyped is sent, so that an argument is never changed by having been shown as text,
  // and what another editor has amended meanwhile stays.
  const changes = parts.flatMap(({ fields }, k) => {
    const { id, args } = row.steps[k]
    const retyped = fields.map((texts, f) => JSON.stringify(texts) !== JSON.stringify(before[k].fields[f]))
    return retyped.includes(true)
      ? [{ id, args: retyped.map((is, f) => (is ? readings[k].args[f] : args[f])) }]
      : []
  })
  const done = await view.act(
    'amendStep',
    row.id,
    changes,
    note === (opened.note ?? '') ? (row.note ?? '') : note.trim(),
  )
  if (!done) return
  closeForm(view, 'keep')
  view.showMessage(done.answer)
}

/** The lines that were not retyped would put old numbers over new ones, or over other points. */
async function isListStale(view: ViewState, { parts, listed }: OpenForm): Promise<boolean> {
  const now = await view.act('suggestArguments', parts[0].method, view.viewport.span)
  if (JSON.stringify(now?.answer) === JSON.stringify(listed)) return false
  view.fail(
    'The selected points have changed since this list was made, so nothing was applied. Open the form again.',
  )
  return true
}

/** A tick box for each series that the edit may be made in. */
function Variables({
  view,
  form,
  others,
}: {
  view: ViewState
  form: OpenForm
  others: number[]
}): JSX.Element {
  const { series } = view.client.state
  const toggle = (k: number): void =>
    updateForm(view, { ...form, others: [...series.keys()].filter((j) => others.includes(j) !== (j === k)) })
  return (
    <div class="gb-form-row" role="group" aria-label="Variables">
      {series.map((info, k) => (
        <label key={k} class="gb-field">
          <input
            type="checkbox"
            checked={k === view.state.series || others.includes(k)}
            disabled={k === view.state.series}
            onChange={() => toggle(k)}
          />
          {nameOfSeries(info, k)}
        </label>
      ))}
    </div>
  )
}

/** The form of any filter or edit, made from its declaration. */
export function StepForm({ view, form, outline }: PanelProps & { form: OpenForm }): JSX.Element {
  const element = useRef<HTMLFormElement>(null)
  const submitting = useRef(false)
  useLayoutEffect(() => {
    const first = element.current!.querySelector<HTMLInputElement>('input:not([type=checkbox]), textarea')
    ;(first ?? element.current!.querySelector<HTMLElement>('select, input, button'))?.focus({
      preventScroll: true,
    })
    first?.select()
    element.current!.scrollIntoView({ block: 'nearest' })
  }, [form.opening])

  const { purpose, parts, note } = form
  const lenders = view.client.state.series
    .map((info, k) => ({ value: String(k), label: nameOfSeries(info, k) }))
    .filter((_, k) => k !== view.state.series)
  const readings = parts.map((part) => readPart(part, view.zone))
  const needsNote = parts.some((part) => lacksNote(part))
  const problem =
    readings.flatMap(({ problems }) => problems).find(Boolean) ??
    (needsNote && !note.trim() ? NOTE_NEEDED : undefined)
  const preview = purpose === 'edit' ? view.state.frame.preview : undefined
  const found = outline.selection.found
  const outcome = {
    filter: found === undefined ? '' : `Finds ${counted(found)}`,
    edit: preview ? `${preview.failed ? '' : 'Preview: '}${preview.sentence}` : '',
    amend: 'The steps after it will be replayed.',
  }[purpose]

  const submit = async (): Promise<void> => {
    // A second Enter must not apply the edit twice.
    if (problem || submitting.current) return
    submitting.current = true
    if (purpose === 'filter') closeForm(view, 'keep')
    else if (purpose === 'amend') await amend(view, form, readings)
    else if (!(form.listed && (await isListStale(view, form))))
      await applyEdit(
        view,
        { ...readings[0].draft!, others: form.others, alsoFuture: form.alsoFuture },
        note.trim() || undefined,
      )
    submitting.current = false
  }

  return (
    <form
      ref={element}
      class="gb-form"
      aria-label={form.title}
      onSubmit={(event) => event.preventDefault()}
      onKeyDown={(event) => {
        const entering =
          (event.target as HTMLElement).matches('input, select') || event.ctrlKey || event.metaKey
        if (event.key !== 'Enter' || event.isComposing || !entering) return
        event.preventDefault()
        void submit()
      }}
    >
      {purpose === 'amend' && <b>{form.title}</b>}
      {parts.map((part, p) => (
        <div key={`${p} ${part.method}`} class="gb-form-row">
          {purpose === 'amend' ? <span>{operationOf(part.method).label}:</span> : <b>{form.title}</b>}
          {operationOf(part.method).parameters.map((parameter, k) => (
            <Field
              key={parameter.name}
              parameter={parameter}
              texts={part.fields[k]}
              others={lenders}
              invalid={Boolean(readings[p].problems[k])}
              onChange={(texts) =>
                updateForm(view, {
                  ...form,
                  parts: parts.with(p, { ...part, fields: part.fields.with(k, texts) }),
                })
              }
            />
          ))}
          {part.method === 'DRIFT_CORRECTION' && purpose === 'edit' && (
            <DriftHelp view={view} selection={outline.selection} />
          )}
        </div>
      ))}
      {purpose !== 'amend' && mayReachFuture(readings[0].draft ?? { method: parts[0].method, args: [] }) && (
        <label class="gb-field" title="Otherwise the rule stops at the last point that is loaded now">
          <input
            type="checkbox"
            checked={form.alsoFuture}
            onChange={() => updateForm(view, { ...form, alsoFuture: !form.alsoFuture })}
          />
          Also on future data
        </label>
      )}
      {form.others && <Variables view={view} form={form} others={form.others} />}
      {purpose !== 'filter' && (
        <label class="gb-field">
          Note
          <input
            class="gb-input-note"
            placeholder={needsNote ? 'Why' : 'Why, if you wish to say'}
            required={needsNote}
            value={note}
            onInput={(event) => updateForm(view, { ...form, note: event.currentTarget.value })}
          />
        </label>
      )}
      <div class="gb-form-row">
        <span class={`gb-form-result ${problem || preview?.failed ? 'gb-failed' : 'gb-quiet'}`} role="status">
          {problem ?? outcome}
        </span>
        <div class="gb-group">
          <Button
            label="Cancel"
            look="outlined"
            shortcut="Escape"
            onPress={() => closeForm(view, 'cancel')}
          />
          <Button
            label={SUBMIT_LABELS[purpose]}
            look="primary"
            shortcut="Enter"
            disabled={Boolean(problem)}
            onPress={submit}
          />
        </div>
      </div>
    </form>
  )
}
