import type { JSX } from 'preact'
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks'
import { Button } from '../controls/button'
import { focusNear, useKeptFocus } from '../controls/kept-focus'
import { clamp } from '../plot/scale'
import { select } from '../client/actions'
import { LatestOnly } from '../client/latest-only'
import type { PanelProps } from '../client/view-state'
import type { Row, Rows } from '../worker/rows'
import { CellInput } from './cell-input'
import { useRowWindow } from './row-window'

interface Cell {
  row: number
  column: number
}

/** The points as rows. Only those in sight ever leave the worker. */
export function TablePanel({ view, outline }: PanelProps): JSX.Element {
  const sight = useRowWindow(outline.length)
  const { first, count } = sight
  const [page, setPage] = useState<Rows>()
  const [cursor, setCursor] = useState<Cell>({ row: 0, column: 1 })
  // The row as it was when typing began, so that the worker can tell if another point has since taken its place.
  const [editing, setEditing] = useState<Row & { firstKey?: string }>()
  // The editor's own message would be cleared by the very click that left the cell.
  const [lost, setLost] = useState<string>()
  const anchor = useRef(0)
  const pages = useMemo(() => new LatestOnly((error) => view.fail(error)), [])
  const id = useId()
  useKeptFocus(sight.grid, '.gb-grid')

  useLayoutEffect(() => {
    void view.track(pages.run(async () => setPage(await view.ask('rows', first, count))))
  }, [first, count, outline])

  const goTo = (row: number): void => {
    sight.reveal(row, true)
    setCursor({ ...cursor, row: (anchor.current = row) })
  }
  const { focus } = outline.selection
  useLayoutEffect(() => {
    if (focus !== undefined && !sight.grid.current!.contains(focusNear(sight.grid.current))) goTo(focus)
  }, [focus])
  useLayoutEffect(() => {
    if (focus === undefined)
      view.track(view.ask('rowAt', view.viewport.span.from)).then(goTo, (error) => view.fail(error))
  }, [])

  const pick = (row: number, event: MouseEvent | KeyboardEvent, toggle: boolean): void => {
    if (!event.shiftKey) anchor.current = row
    const selected = page?.rows.find(({ index }) => index === row)?.selected
    const combine = !toggle ? 'replace' : selected && !event.shiftKey ? 'subtract' : 'add'
    void select(view, 'selectRows', Math.min(anchor.current, row), Math.max(anchor.current, row), combine)
  }

  const beginEditing = ({ row, column }: Cell, firstKey?: string): void => {
    const found = page?.columns[column].editable && page.rows.find(({ index }) => index === row)
    if (!found) return
    setEditing({ ...found, firstKey })
    setLost(undefined)
  }

  const endEditing = async (typed: string | undefined, leaving: boolean): Promise<boolean> => {
    if (leaving) setEditing(undefined)
    if (typed !== undefined && editing && typed !== editing.cells[cursor.column]) {
      const done = await view.act('editCell', editing, cursor.column, typed)
      if (!done && leaving) setLost(`Not applied to ${editing.cells[0]}. ${view.state.message?.text ?? ''}`)
      if (!done) return leaving
      view.showMessage(done.answer.sentence)
      if (!leaving) goTo(done.answer.row)
    }
    if (!leaving) setEditing(undefined)
    return true
  }

  // While the worker is answering, the rows may be older than the selection.
  const isCursorOffSelection = (): boolean =>
    !view.state.working && page?.rows.find(({ index }) => index === cursor.row)?.selected === false

  const onKeyDown = (event: KeyboardEvent): void => {
    if (editing || !page) return
    const down = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: count,
      PageUp: -count,
      End: Infinity,
      Home: -Infinity,
    }[event.key]
    const right = { ArrowRight: 1, ArrowLeft: -1 }[event.key]
    if (down) {
      const row = clamp(cursor.row + down, 0, Math.max(0, outline.length - 1))
      setCursor({ ...cursor, row })
      sight.reveal(row)
      if (event.shiftKey) pick(row, event, false)
      else anchor.current = row
    } else if (right)
      setCursor({ ...cursor, column: clamp(cursor.column + right, 0, page.columns.length - 1) })
    else if (event.key === ' ') pick(cursor.row, event, true)
    else if (event.key === 'Enter' || event.key === 'F2') beginEditing(cursor)
    else if (/^[\d.+-]$/.test(event.key) && !event.ctrlKey && !event.metaKey) beginEditing(cursor, event.key)
    else if (/^(Delete|Backspace)$/.test(event.key) && isCursorOffSelection())
      view.fail('Delete acts on the selection, and this row is not in it. Space selects it.')
    else return
    event.preventDefault()
  }

  const columns = page?.columns ?? []
  return (
    <div class="gb-table">
      <div
        ref={sight.grid}
        class="gb-grid"
        role="grid"
        aria-label="Points. Space selects a row, and Enter edits a cell."
        aria-rowcount={outline.length + 1}
        aria-multiselectable="true"
        aria-activedescendant={id}
        tabIndex={0}
        style={{
          '--gb-columns': `20px ${columns.map(({ width }) => `minmax(${width}px, ${width * 1.6}px)`).join(' ')}`,
        }}
        onKeyDown={onKeyDown}
      >
        <div class="gb-row" role="row" aria-rowindex={1}>
          <span role="columnheader" aria-label="Selected" />
          {columns.map(({ label, numeric }) => (
            <span key={label} role="columnheader" class={numeric ? 'gb-numeric' : ''} title={label}>
              {label}
            </span>
          ))}
        </div>
        {page?.rows.map(({ index: row, selected, cells, hints }) => (
          <div key={row} class="gb-row" role="row" aria-rowindex={row + 2} aria-selected={selected}>
            <span
              role="gridcell"
              title="Add to or take from the selection"
              onClick={(event) => pick(row, event, true)}
            >
              {selected ? '☑' : '☐'}
            </span>
            {cells.map((text, column) => {
              const current = row === cursor.row && column === cursor.column
              const { label, numeric, editable } = columns[column]
              return (
                <span
                  key={column}
                  id={current ? id : undefined}
                  role="gridcell"
                  class={`${numeric ? 'gb-numeric' : ''} ${current ? 'gb-cursor' : ''}`}
                  title={editable ? `${text}\nDouble-click to edit` : (hints[column] ?? text)}
                  onClick={(event) => {
                    if (current && editing) return
                    setCursor({ row, column })
                    pick(row, event, event.ctrlKey || event.metaKey)
                  }}
                  onDblClick={() => beginEditing({ row, column })}
                >
                  {current && editing?.index === row ? (
                    <CellInput
                      label={label}
                      text={text}
                      firstKey={editing.firstKey}
                      end={endEditing}
                      dropped={(typed) =>
                        setLost(
                          `Not applied to ${cells[0]}: its row left the table while you typed ${typed}.`,
                        )
                      }
                    />
                  ) : (
                    text
                  )}
                </span>
              )
            })}
          </div>
        ))}
      </div>
      <div ref={sight.bar} class="gb-scrollbar" tabIndex={-1} aria-hidden="true" onScroll={sight.onScroll}>
        <div style={{ height: sight.extent }} />
      </div>
      {lost && (
        <div class="gb-table-lost" role="alert">
          <span class="gb-failed">{lost}</span>
          <Button
            label="Dismiss"
            onPress={() => {
              sight.grid.current!.focus()
              setLost(undefined)
            }}
          />
        </div>
      )}
    </div>
  )
}
