import { Fragment, type JSX } from 'preact'
import { useState } from 'preact/hooks'
import type { TestName } from '../../kernel/engine/qartod/config'
import { checkConfig } from '../../kernel/engine/qartod/document'
import { messageOf } from '../../kernel/engine/wording'
import type { CellColumn } from './cell-rows'
import { CellTable } from './cell-table'
import type { FieldProps } from './field-types'
import { draftOf, type QartodDraft, type Setting, SETTINGS, TEST_NAMES, titleOf } from './qartod-texts'

const limit = (key: string, label: string): CellColumn => ({ key, label, size: 70 })

const SEASON_COLUMNS: CellColumn[] = [
  {
    key: 'period',
    label: 'By',
    hint: 'Dates and their parts are in UTC',
    choices: {
      '': 'date',
      month: 'month',
      week: 'ISO week',
      dayofyear: 'day of year',
      quarter: 'quarter',
      hour: 'hour',
    },
  },
  { key: 'tspan0', label: 'From', size: 90 },
  {
    key: 'tspan1',
    label: 'To',
    size: 90,
    hint: 'A season does not wrap round the year: give winter two rows',
  },
  limit('vspan0', 'Suspect below'),
  limit('vspan1', 'Suspect above'),
  limit('fspan0', 'Fail below'),
  limit('fspan1', 'Fail above'),
]

const DEPTH_COLUMNS = [limit('zspan0', 'Depth from'), limit('zspan1', 'Depth to')]

/** A line for each QARTOD test, with its settings once it is ticked. */
export function QartodField({ texts, onChange }: FieldProps): JSX.Element {
  const draft: QartodDraft = JSON.parse(texts[0])
  const [refusal, setRefusal] = useState('')
  const change = (changes: Partial<QartodDraft>): void => {
    setRefusal('')
    onChange([JSON.stringify({ ...draft, ...changes })])
  }

  const pasteConfiguration = (event: ClipboardEvent): void => {
    const text = event.clipboardData?.getData('text/plain').trim()
    if (!text || !/^\{|_test:/.test(text)) return
    event.preventDefault()
    event.stopPropagation()
    try {
      change(draftOf({ ...checkConfig(text), off: draft.given }))
    } catch (error) {
      setRefusal(`Nothing was pasted. The configuration ${messageOf(error)}`)
    }
  }

  const box = (test: TestName, { lead, name, unit, choices }: Setting, k: number): JSX.Element => {
    const shared = {
      'aria-label': `${titleOf(test)}, ${name}`,
      value: draft.boxes[test][k],
      onInput: (event: Event) =>
        change({
          boxes: {
            ...draft.boxes,
            [test]: draft.boxes[test].with(k, (event.currentTarget as HTMLInputElement).value),
          },
        }),
    }
    return (
      <span key={name} class="gb-field">
        {lead}
        {choices ? (
          <select {...shared}>
            {Object.entries(choices).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        ) : (
          <input autocomplete="off" {...shared} />
        )}
        {unit}
      </span>
    )
  }

  const hasDepths = draft.given.climatology_test?.config.some(({ zspan }) => zspan)
  return (
    <div class="gb-field-block" onPasteCapture={pasteConfiguration}>
      <div class="gb-tests">
        {TEST_NAMES.map((test) => {
          const on = draft.on.includes(test)
          const toggle = (): void =>
            change({ on: on ? draft.on.filter((name) => name !== test) : [...draft.on, test] })
          return (
            <Fragment key={test}>
              <label class="gb-field">
                <input type="checkbox" checked={on} onChange={toggle} />
                {titleOf(test)}
              </label>
              <div class="gb-test-settings">
                {on && SETTINGS[test].map((setting, k) => box(test, setting, k))}
                {on && test === 'climatology_test' && (
                  <CellTable
                    noun="Season"
                    columns={hasDepths ? [...SEASON_COLUMNS, ...DEPTH_COLUMNS] : SEASON_COLUMNS}
                    rows={draft.seasons}
                    onChange={(seasons) => change({ seasons })}
                  />
                )}
              </div>
            </Fragment>
          )
        })}
      </div>
      {draft.contexts && <p class="gb-quiet">The tests that were given for a window of time also run.</p>}
      <span class={refusal ? 'gb-failed' : 'gb-quiet'} role={refusal ? 'alert' : undefined}>
        {refusal || 'You can paste an ioos_qc configuration, as YAML or JSON, into any box.'}
      </span>
    </div>
  )
}
