import type { JSX } from 'preact'
import { EDITS, FILTERS, type Method, operationOf } from '../../kernel/engine/operations'
import { counted } from '../../kernel/engine/wording'
import type { Desk } from '../state/desk'
import { openForm } from '../state/open-form'
import { CommandButton } from './command-button'
import { COMMANDS } from './commands'
import { Menu, type MenuItem } from './menu'

const INTERPOLATE = { method: 'INTERPOLATE', args: [] } as const
const DELETE = { method: 'DELETE_POINTS', args: [] } as const

function advice({ state: { outline, form } }: Desk): string {
  if (!outline?.length || form) return ''
  return outline.selection.count
    ? 'Press I to interpolate, Delete to delete, or E for every edit.'
    : 'Click a point or draw around some to select them. Scroll to zoom.'
}

/** Every operation of an engine's table, but for `SELECTION`, which is what the mouse does. */
function itemsOf(desk: Desk, table: object): MenuItem[] {
  const methods = (Object.keys(table) as Method[]).filter((method) => method !== 'SELECTION')
  return methods.map((method) => {
    const operation = operationOf(method)
    const lacking =
      operation.kind === 'edit' && operation.needsSelection && !desk.state.outline?.selection.count
    return {
      label: `${operation.label}…`,
      unavailable: lacking ? 'Select some points first' : undefined,
      choose: () => desk.track(openForm(desk, method)),
    }
  })
}

/** What is selected, and what can be done with it. */
export function ActionBar({ desk }: { desk: Desk }): JSX.Element {
  const { outline, message } = desk.state
  const { count = 0, groups = 0 } = outline?.selection ?? {}
  return (
    <>
      <div class="gb-actions">
        <div class="gb-group gb-selection" role="group" aria-label="Selection">
          <Menu
            label="Find"
            hint={`${COMMANDS.find.hint} (/)`}
            opens="up"
            disabled={!outline}
            items={itemsOf(desk, FILTERS)}
          />
          <span class="gb-count" role="status" data-count={count}>
            {count ? <b>{count.toLocaleString('en-US')} selected</b> : '0 selected'}
            {groups > 1 && <span class="gb-quiet"> in {counted(groups, 'group')}</span>}
          </span>
          {count > 0 &&
            (['previousGroup', 'nextGroup', 'invert', 'clear'] as const).map((name) => (
              <CommandButton key={name} desk={desk} command={COMMANDS[name]} />
            ))}
        </div>
        <div class="gb-group" role="group" aria-label="Edits">
          <CommandButton desk={desk} command={COMMANDS.interpolate} look="outlined" previews={INTERPOLATE} />
          <CommandButton desk={desk} command={COMMANDS.delete} look="outlined" previews={DELETE} />
          <Menu
            label="Edit"
            hint={`${COMMANDS.edit.hint} (E)`}
            opens="up"
            disabled={!outline}
            items={itemsOf(desk, EDITS)}
          />
        </div>
      </div>
      <div class={`gb-message${message?.failed ? ' gb-failed' : ''}`} role="status">
        {message?.text ?? advice(desk)}
      </div>
    </>
  )
}
