import type { JSX } from 'preact'
import { useState } from 'preact/hooks'
import { messageOf } from '../../kernel/engine/wording'
import { Button } from '../controls/button'
import { type CellColumn, type CellRow, pasteCells } from './cell-rows'

interface CellTableProps {
  /** What one row is, such as "Visit". */
  noun: string
  columns: readonly CellColumn[]
  rows: readonly CellRow[]
  /** The key of the column that a pasted heading names, if it names one. */
  keyOf?(heading: string): string | undefined
  /** What a row comes to, shown at its end. */
  remark?(row: CellRow): string
  onChange(rows: CellRow[]): void
}

/** Rows of small inputs, with an empty row always waiting. A block of cells can be pasted from a spreadsheet. */
export function CellTable({ noun, columns, rows, keyOf, remark, onChange }: CellTableProps): JSX.Element {
  const [refusal, setRefusal] = useState('')
  const last = rows.at(-1)
  const shown = last && !Object.values(last).some(Boolean) ? [...rows] : [...rows, {}]
  const change = (changed: CellRow[]): void => (setRefusal(''), onChange(changed))

  const paste = (event: ClipboardEvent, row: number, column: number): void => {
    try {
      const keys = columns.slice(column).map(({ key }) => key)
      const pasted = pasteCells(event.clipboardData?.getData('text/plain') ?? '', shown, row, keys, keyOf)
      if (!pasted) return
      change(pasted)
    } catch (error) {
      setRefusal(`Nothing was pasted. ${messageOf(error)}`)
    }
    event.preventDefault()
  }

  const control = (
    { key, label, size, placeholder, choices }: CellColumn,
    r: number,
    c: number,
  ): JSX.Element => {
    const shared = {
      'aria-label': `${noun} ${r + 1}, ${label.toLowerCase()}`,
      value: shown[r][key] ?? '',
      onInput: (event: Event) =>
        change(shown.with(r, { ...shown[r], [key]: (event.currentTarget as HTMLInputElement).value })),
    }
    if (!choices)
      return (
        <input
          {...shared}
          style={{ width: size }}
          placeholder={placeholder}
          autocomplete="off"
          onPaste={(event) => paste(event, r, c)}
        />
      )
    return (
      <select {...shared}>
        {Object.entries({ ...(shared.value && { [shared.value]: shared.value }), ...choices }).map(
          ([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ),
        )}
      </select>
    )
  }

  return (
    <div class="gb-cells">
      <table>
        <thead>
          <tr>
            <td />
            {columns.map(({ key, label, hint }) => (
              <th key={key} scope="col" title={hint}>
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row, r) => (
            <tr key={r}>
              <th scope="row">{r + 1}</th>
              {columns.map((column, c) => (
                <td key={column.key}>{control(column, r, c)}</td>
              ))}
              <td>
                {r < shown.length - 1 && (
                  <Button
                    label={`Remove ${noun.toLowerCase()} ${r + 1}`}
                    icon="close"
                    onPress={() => change(shown.toSpliced(r, 1))}
                  />
                )}
              </td>
              <td class="gb-quiet">{remark?.(row)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {refusal && (
        <div class="gb-failed" role="alert">
          {refusal}
        </div>
      )}
    </div>
  )
}
