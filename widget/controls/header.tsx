import type { JSX } from 'preact'
import { counted } from '../../kernel/engine/wording'
import type { EditorStatus } from '../client/editor-client'
import type { ViewState } from '../client/view-state'
import { editSeries } from '../client/actions'
import type { ReplicaStatus } from '../worker/replica'
import { nameOfSeries, nameOfZone } from '../wording'
import { Button } from './button'
import { CommandButton } from './command-button'
import { COMMANDS } from './commands'
import { Menu } from './menu'

function saving(
  { kernel }: EditorStatus,
  series: ReplicaStatus,
): { state: string; text: string; hint: string } {
  const waiting = series.unsaved ? `, ${counted(series.unsaved, 'change')} not saved` : ''
  const later = 'Go on editing: changes are sent when the kernel is free.'
  if (kernel === 'dead') return { state: 'failed', text: `No kernel${waiting}`, hint: 'Run the cell again.' }
  if (series.saveError) return { state: 'failed', text: 'Not saved', hint: series.saveError }
  if (series.loading !== null)
    return { state: 'waiting', text: 'Loading', hint: 'The points are on their way.' }
  if (kernel === 'away') return { state: 'waiting', text: `Reconnecting${waiting}`, hint: later }
  if (waiting)
    return { state: 'waiting', text: kernel === 'busy' ? `Kernel busy${waiting}` : 'Saving', hint: later }
  return series.script
    ? { state: 'saved', text: 'Saved', hint: `Every step is in ${series.script}` }
    : {
        state: 'saved',
        text: 'In the kernel only',
        hint: 'There is no script file, so a restart forgets these steps.',
      }
}

export function Header({ view, openInTab }: { view: ViewState; openInTab?: () => void }): JSX.Element {
  const { client } = view
  const { state: status, host } = client
  const { series: index, outline } = view.state
  const series = status.series[index]
  // An edit may have gone to other series too, so the header speaks of the one that is furthest from saved.
  const behind =
    status.series.find(({ saveError }) => saveError) ?? status.series.find(({ unsaved }) => unsaved)
  const save = saving(status, behind ?? series)

  return (
    <div class="gb-header">
      {status.series.length > 1 ? (
        <select
          class="gb-series"
          aria-label="Series to edit"
          title="Series to edit"
          value={index}
          onChange={(event) => editSeries(view, Number(event.currentTarget.value))}
        >
          {status.series.map((info, k) => (
            <option key={k} value={k}>
              {nameOfSeries(info, k)}
            </option>
          ))}
        </select>
      ) : (
        <b class="gb-series">{nameOfSeries(series, index)}</b>
      )}
      <span class="gb-facts gb-quiet">
        {outline && <span class="gb-length">{counted(outline.length, 'point')} · </span>}
        <span class="gb-zone" title="The time zone of every time shown or typed here">
          {nameOfZone(series.timeZone)}
        </span>
      </span>
      <span class="gb-saving" role="status" data-state={save.state} title={save.hint}>
        {save.text}
      </span>
      <div class="gb-group">
        <CommandButton view={view} command={COMMANDS.undo} />
        <CommandButton view={view} command={COMMANDS.redo} />
        {status.series.length > 1 && (
          <Menu
            label={view.isStation ? 'Variables' : 'Context'}
            hint="Show or hide the other series"
            opens="down"
            items={status.series.map((info, k) => ({
              label: nameOfSeries(info, k),
              checked: view.shown.includes(k),
              unavailable: k === index ? 'This one is being edited' : undefined,
              choose: () => view.toggleShown(k),
            }))}
          />
        )}
        <Menu
          label="Script"
          hint="The history as a QC script"
          opens="down"
          items={[
            ...(host.insertCell ? [{ label: 'Copy to cell', choose: () => client.copyToCell(index) }] : []),
            { label: 'Copy as code', choose: () => client.copyAsCode(index) },
            { label: 'Download', choose: () => client.downloadScript(index) },
            { label: 'Import…', choose: () => client.importScript(index) },
            ...(client.opening.writesPages
              ? [
                  {
                    label: 'Save as one HTML page',
                    choose: () => client.attempt(({ replica }) => replica.writePage()),
                  },
                ]
              : []),
            ...(host.scriptMenu ?? []).map((item) => ({
              label: item.label,
              choose: () => client.attempt(() => item.choose(index)),
            })),
          ]}
        />
        <CommandButton view={view} command={COMMANDS.shortcuts} />
        {openInTab && <Button label="Open in a tab" icon="launch" data-opens-tab onPress={openInTab} />}
      </div>
    </div>
  )
}
