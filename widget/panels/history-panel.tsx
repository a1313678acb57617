import type { JSX } from 'preact'
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks'
import { counted } from '../../kernel/engine/wording'
import { Button } from '../controls/button'
import type { Desk } from '../state/desk'
import { closeForm, openAmendment } from '../state/open-form'
import type { HistoryRow } from '../worker/history-rows'
import type { PanelProps } from './panels'

/** Rows drawn until the user asks for more. */
const RECENT = 200

interface StepProps {
  desk: Desk
  row: HistoryRow
  number: number
  shown: boolean
  last: boolean
}

function Step({ desk, row, number, shown, last }: StepProps): JSX.Element {
  const show = async (): Promise<void> => {
    closeForm(desk, 'keep')
    const place = (await desk.act('showStep', row.id))?.answer
    if (place) desk.reveal(place)
  }
  const rewrite = async (how: 'removeStep' | 'rollBack'): Promise<void> => {
    closeForm(desk, 'keep')
    const done = await desk.act(how, row.id)
    if (done) desk.say(done.answer)
  }
  return (
    <li class="gb-step" aria-current={shown}>
      <button type="button" class="gb-step-text" title="Show this step on the plot" onClick={show}>
        <span class="gb-step-number">{number}</span>
        <span class="gb-step-sentence">{row.sentence}</span>
        {row.how && <span class="gb-step-detail gb-quiet">{row.how}</span>}
        {row.note && <span class="gb-step-detail gb-step-note">{row.note}</span>}
        {row.error && <span class="gb-step-detail gb-failed">Failed: {row.error}</span>}
        <span class="gb-step-detail gb-quiet">{row.byline}</span>
      </button>
      <div class="gb-group">
        <Button label={`Amend step ${number}`} icon="edit" onPress={() => openAmendment(desk, row, number)} />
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

export function HistoryPanel({ desk, outline: { history, shownStep } }: PanelProps): JSX.Element {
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
            desk={desk}
            row={row}
            number={first + k + 1}
            shown={row.id === shownStep}
            last={row === history.at(-1)}
          />
        )),
    [history, first, shownStep],
  )

  if (!history.length)
    return <p class="gb-panel-empty">No steps yet. Each edit is listed here, and can be changed later.</p>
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
