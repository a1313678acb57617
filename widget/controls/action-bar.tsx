import type { JSX } from 'preact'
import { formatSpan } from '../../kernel/engine/time'
import { counted } from '../../kernel/engine/wording'
import type { ViewState } from '../client/view-state'
import { nameOfSeries } from '../wording'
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

/** In which variables an edit of the selection is made. */
function ApplyTo({ view, others }: { view: ViewState; others: readonly number[] }): JSX.Element {
  const { series } = view.client.state
  const index = view.state.series
  const share = (chosen: number[]): void => void view.act('shareSelection', chosen)
  return (
    <div class={others.length > 0 ? 'gb-joint' : undefined}>
      <Menu
        label="Apply to"
        text={`In ${counted(others.length + 1, 'variable')}`}
        hint="Edit the same times in other variables too (Shift+A for all)"
        opens="up"
        items={[
          { label: 'All variables', choose: () => share(view.variables) },
          { label: 'This one only', choose: () => share([]) },
          ...series.map((info, k) => ({
            label: nameOfSeries(info, k),
            checked: k === index || others.includes(k),
            unavailable: k === index ? 'This one is being edited' : undefined,
            choose: () =>
              share(
                others.includes(k)
                  ? others.filter((other) => other !== k)
                  : [...others, k].sort((a, b) => a - b),
              ),
          })),
        ]}
      />
    </div>
  )
}

/** What is selected, and what can be done with it. */
export function ActionBar({ view }: { view: ViewState }): JSX.Element {
  const { outline, message, form } = view.state
  const { count = 0, groups = 0, others = [] } = outline?.selection ?? {}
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
          {count > 0 && !form?.others && view.client.state.series.length > 1 && (
            <ApplyTo view={view} others={others} />
          )}
          <CommandButton view={view} command={COMMANDS.interpolate} look="outlined" previews={INTERPOLATE} />
          <CommandButton view={view} command={COMMANDS.delete} look="outlined" previews={DELETE} />
          <Menu
            label="Edit"
            hint={`${COMMANDS.edit.hint} (E)`}
            opens="up"
            disabled={!outline}
            items={editItems(view)}
          />
          {view.isStation && count === 0 && (
            <CommandButton view={view} command={COMMANDS.approve} look="outlined" />
          )}
        </div>
      </div>
      <div class={`gb-message${message?.failed ? ' gb-failed' : ''}`} role="status">
        {message?.text ?? advice(view)}
      </div>
    </>
  )
}
