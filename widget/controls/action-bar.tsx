import type { JSX } from 'preact'
import { formatSpan } from '../../kernel/engine/time'
import { counted } from '../../kernel/engine/wording'
import type { ViewState } from '../client/view-state'
import { CommandButton } from './command-button'
import { COMMANDS } from './commands'
import { Menu } from './menu'
import { editItems, findItems } from './operation-menus'

const INTERPOLATE = { method: 'INTERPOLATE', args: [] } as const
const DELETE = { method: 'DELETE_POINTS', args: [] } as const

/** With a selection it names the times, since some of what a key would change may be out of view. */
function advice({ state: { outline, form }, zone }: ViewState): string {
  if (!outline?.length || form) return ''
  const { span } = outline.selection
  return span
    ? `${formatSpan(span.from, span.to, zone)}. Press I to interpolate, Delete, or E for every edit.`
    : 'Click a point or draw around some to select them. Scroll to zoom.'
}

/** What is selected, and what can be done with it. */
export function ActionBar({ view }: { view: ViewState }): JSX.Element {
  const { outline, message } = view.state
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
            items={findItems(view)}
          />
          <span class="gb-count" role="status" data-count={count}>
            {count ? <b>{count.toLocaleString('en-US')} selected</b> : '0 selected'}
            {groups > 1 && <span class="gb-quiet"> in {counted(groups, 'group')}</span>}
          </span>
          {count > 0 &&
            (['previousGroup', 'nextGroup', 'viewSelection', 'invert', 'clear'] as const).map((name) => (
              <CommandButton key={name} view={view} command={COMMANDS[name]} />
            ))}
        </div>
        <div class="gb-group" role="group" aria-label="Edits">
          <CommandButton view={view} command={COMMANDS.interpolate} look="outlined" previews={INTERPOLATE} />
          <CommandButton view={view} command={COMMANDS.delete} look="outlined" previews={DELETE} />
          <Menu
            label="Edit"
            hint={`${COMMANDS.edit.hint} (E)`}
            opens="up"
            disabled={!outline}
            items={editItems(view)}
          />
        </div>
      </div>
      <div class={`gb-message${message?.failed ? ' gb-failed' : ''}`} role="status">
        {message?.text ?? advice(view)}
      </div>
    </>
  )
}
