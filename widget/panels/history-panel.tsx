import type { JSX } from 'preact'
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks'
import { counted } from '../../kernel/engine/wording'
import { Button } from '../controls/button'
import type { PanelProps, ViewState } from '../client/view-state'
import { closeForm, openAmendment } from '../client/open-form'
import type { HistoryRow } from '../worker/history-rows'

/** Rows drawn until the user asks for more. */
const RECENT = 200

interface StepProps {
  view: ViewState
  row: HistoryRow
  number: number
  shown: boolean
  last: boolean
}

function Step({ view, row, number, shown, last }: StepProps): JSX.Element {
  const show = async (): Promise<void> => {
    closeForm(view, 'keep')
    const place = (await view.act('showStep', row.id))?.answer
    if (place) view.reveal(place)
  }
  const rewrite = async (how: 'removeStep' | 'rollBack'): Promise<void> => {
    closeForm(view, 'keep')
    const done = await view.act(how, row.id)
    if (done) view.showMessage(done.answer)
  }
  const [, what, when] = /^(.*, )(\d+ \w{3} \d{4}.*)$/.exec(row.sentence) ?? ['', row.sentence]
  return (
    <li class="gb-step" aria-current={shown}>
      <button type="button" class="gb-step-text" title="Show this step on the plot" onClick={show}>
        <span class="gb-step-number">{number}</span>
        <span class="gb-step-sentence">
          {what}
          {when && <span class="gb-step-when">{when}</span>}
        </span>
        {row.how && <span class="gb-step-detail gb-quiet">{row.how}</span>}
        {row.note && <span class="gb-step-detail gb-step-note">{row.note}</span>}
        {row.error && <span class="gb-step-detail gb-failed">Failed: {row.error}</span>}
        <span class="gb-step-detail gb-quiet">{row.byline}</span>
      </button>
      <div class="gb-group">
        <Button label={`Amend step ${number}`} icon="edit" onPress={() => openAmendment(view, row, number)} />
        <Button
          label={`Copy step ${number} as code`}
          icon="code"
          onPress={() => view.client.copyAsCode(view.state.series, row.id)}
        />
        <Button
          label={`Roll back to step ${number}`}
          icon="rollBack"
          disabled={last}
          onPress={() => rewrite('rollBack')}
        />
        <Button label={`Remove step ${number}`} icon="remove" onPress={() => rewrite('removeStep')} />
      </div>
    </li>
  )
}

function FirstSteps({ script }: { script: string | null }): JSX.Element {
  return (
    <div class="gb-panel-empty gb-first-steps">
      <div>
        <b>Select</b> a spike with a click, a stretch with a drag, or by a rule with Find.
      </div>
      <div>
        <b>Fix</b> it with <kbd>I</kbd> to interpolate, <kbd>Delete</kbd>, or the Edit menu.
      </div>
      <div>
        <b>Review</b> each step here, and amend or remove it at any time.{' '}
        {script && `Steps are saved in ${script}. `}The raw data never changes.
      </div>
    </div>
  )
}

export function HistoryPanel({ view, outline: { history, shownStep } }: PanelProps): JSX.Element {
  const list = useRef<HTMLOListElement>(null)
  const [most, setMost] = useState(RECENT)
  useLayoutEffect(() => void list.current?.scrollTo({ top: list.current.scrollHeight }), [history.at(-1)?.id])
  const first = Math.max(0, history.length - most)
  // Kept, so that a long history does not slow a pan.
  const steps = useMemo(
    () =>
      history
        .slice(first)
        .map((row, k) => (
          <Step
            key={row.id}
            view={view}
            row={row}
            number={first + k + 1}
            shown={row.id === shownStep}
            last={row === history.at(-1)}
          />
        )),
    [history, first, shownStep],
  )

  if (!history.length) return <FirstSteps script={view.status.script} />
  return (
    <ol ref={list} class="gb-history">
      {first > 0 && (
        <li>
          <Button label={`Show ${counted(first, 'earlier step')}`} onPress={() => setMost(Infinity)} />
        </li>
      )}
      {steps}
    </ol>
  )
}
