import type { JSX } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { counted, formatCount } from '../../kernel/engine/wording'
import type { Sensitivity } from '../../kernel/quality/suggest/fault'
import type { WaterParameter } from '../../kernel/quality/suggest/parameters'
import { Button } from '../controls/button'
import { useKeptFocus } from '../controls/kept-focus'
import type { PanelProps, ViewState } from '../client/view-state'
import { review } from '../client/suggestions'
import type { SuggestionList, SuggestionRow } from '../worker/suggestions'

const LABELS: Record<WaterParameter, string> = {
  temperature: 'Water temperature',
  conductance: 'Conductance',
  ph: 'pH',
  oxygen: 'Dissolved oxygen',
  turbidity: 'Turbidity',
  stage: 'Stage',
}

const SENSITIVITIES: Record<Sensitivity, string> = { low: 'Low', normal: 'Normal', high: 'High' }

function Row({ view, row, shown }: { view: ViewState; row: SuggestionRow; shown: boolean }): JSX.Element {
  return (
    <li class="gb-suggestion" aria-current={shown}>
      <button
        type="button"
        class="gb-step-text"
        title={`Show this on the plot. Score ${row.score.toFixed(2)}`}
        onClick={() => review(view, 'showSuggestion', row.start, row.rank)}
      >
        <span class="gb-step-number">{formatCount(row.rank + 1)}</span>
        <span class="gb-suggestion-reason">{row.reason}</span>
        <span class="gb-step-detail gb-quiet">{row.when}</span>
        <span class="gb-step-detail gb-suggestion-action">{row.action}</span>
        {row.also.map((action, k) => (
          <span key={k} class="gb-step-detail gb-suggestion-action">
            {action}
          </span>
        ))}
      </button>
    </li>
  )
}

/** The worker's list, kept up to date, with the fix of the suggestion that is shown previewed on the plot. */
function useSuggestions({ view, outline }: PanelProps): SuggestionList | undefined {
  const [list, setList] = useState<SuggestionList>()
  const previewed = useRef<unknown>()
  const preview = (edit?: ViewState['state']['preview']): void => {
    const current = view.state.preview
    if (view.state.form || (current && current !== previewed.current) || (!current && !edit)) return
    view.change({ preview: (previewed.current = edit) })
  }
  useLayoutEffect(() => {
    let wanted = true
    const take = (answer: SuggestionList): void => {
      if (!wanted) return
      setList(answer)
      preview(answer.shown?.edit)
    }
    view.track(view.ask('listSuggestions').then(take)).catch((error) => view.fail(error))
    return () => void (wanted = false)
  }, [outline])
  useLayoutEffect(() => () => preview(), [])
  return list
}

export function SuggestionsPanel({ view, outline }: PanelProps): JSX.Element {
  const list = useSuggestions({ view, outline })
  const panel = useRef<HTMLDivElement>(null)
  const rows = useRef<HTMLOListElement>(null)
  useKeptFocus(panel, '.gb-suggestions')
  useLayoutEffect(() => {
    // Not scrollIntoView, which would move the notebook too.
    const [box, row] = [rows.current, rows.current?.querySelector<HTMLElement>('[aria-current=true]')]
    if (box && row)
      box.scrollTop = Math.min(
        row.offsetTop,
        Math.max(box.scrollTop, row.offsetTop + row.offsetHeight - box.clientHeight),
      )
  }, [list])
  if (!list) return <p class="gb-panel-empty">Looking for faults…</p>

  const { parameter, sensitivity, count, shown } = list
  const onKey = (event: KeyboardEvent): void => {
    if ((event.target as HTMLElement).matches('select') || !['ArrowDown', 'ArrowUp'].includes(event.key))
      return
    event.preventDefault()
    void review(view, 'stepSuggestion', event.key === 'ArrowDown' ? 1 : -1)
  }
  const decision = (verdict: 'accept' | 'reject', label: string, hint: string): JSX.Element => (
    <Button
      label={label}
      hint={hint}
      shortcut={label[0]}
      look={verdict === 'accept' ? 'primary' : 'outlined'}
      disabled={!shown || (verdict === 'reject' && shown.withSimilar)}
      onPress={() => review(view, 'decideSuggestion', verdict)}
    />
  )
  return (
    <div ref={panel} class="gb-suggestions" tabIndex={-1} onKeyDown={onKey}>
      <div class="gb-suggestions-bar">
        <select
          aria-label="Parameter"
          title="What the sensor measures, which brings its physical limits"
          value={parameter ?? ''}
          onChange={({ currentTarget }) =>
            view.act('suggestFor', (currentTarget.value as WaterParameter) || undefined)
          }
        >
          <option value="">Any parameter</option>
          {Object.entries(LABELS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
        <span class="gb-suggestions-count gb-quiet">{counted(count, 'suggestion')}</span>
      </div>
      <div class="gb-suggestions-bar">
        <select
          aria-label="Sensitivity"
          title="Sensitivity: how faint a sign is enough for a suggestion"
          value={sensitivity}
          onChange={({ currentTarget }) => view.act('suggestAt', currentTarget.value as Sensitivity)}
        >
          {Object.entries(SENSITIVITIES).map(([value, label]) => (
            <option key={value} value={value}>
              {label} sensitivity
            </option>
          ))}
        </select>
        <Button
          label={shown && shown.similar > 1 ? `All ${formatCount(shown.similar)} like this` : 'All like this'}
          hint="Preview every suggestion of this kind with this fix, to accept them at once"
          shortcut="K"
          look="outlined"
          pressed={shown?.withSimilar ?? false}
          disabled={!shown || shown.similar < 2}
          onPress={() => review(view, 'showSimilar')}
        />
      </div>
      {count === 0 ? (
        <p class="gb-panel-empty">Nothing to suggest. Slow drift leaves no sign, so look at the plot too.</p>
      ) : (
        <>
          <ol ref={rows} class="gb-history">
            {list.rows.map((row) => (
              <Row key={row.rank} view={view} row={row} shown={row.rank === shown?.rank} />
            ))}
          </ol>
          <div class="gb-suggestions-bar">
            <div class="gb-group">
              <Button
                label="Previous suggestion"
                icon="previous"
                shortcut="Shift+S"
                onPress={() => review(view, 'stepSuggestion', -1)}
              />
              <Button
                label="Next suggestion"
                icon="next"
                shortcut="S"
                onPress={() => review(view, 'stepSuggestion', 1)}
              />
            </div>
            <div class="gb-group">
              {decision('reject', 'Reject', 'Keep these points, and do not suggest this again')}
              {decision(
                'accept',
                shown?.withSimilar ? `Accept ${formatCount(shown.similar)}` : 'Accept',
                'Apply the proposed fix',
              )}
            </div>
          </div>
        </>
      )}
    </div>
  )
}
