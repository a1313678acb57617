import type { JSX } from 'preact'
import type { Doubt } from '../../kernel/engine/history/doubts'
import { counted } from '../../kernel/engine/wording'
import type { ViewState } from '../client/view-state'
import { nameOfSeries } from '../wording'
import { Button } from './button'

const MOST_LISTED = 50

/** What each button does with a doubt of that kind. One that has no hint is not offered. */
const HINTS: Record<Doubt['kind'], { accept?: string; remove?: string }> = {
  failed: { remove: 'Take this step out of the script' },
  waiting: {
    accept: 'Apply it now, without the step that it waits for',
    remove: 'Take this step out of the script',
  },
  differs: { accept: 'Keep the result as it is now', remove: 'Take this step out of the script' },
  missing: { accept: 'Do without this step, and take it out of the script' },
  revised: { accept: 'Take the raw data as it is now' },
}

function DoubtRow({ view, series, doubt }: { view: ViewState; series: number; doubt: Doubt }): JSX.Element {
  const { client } = view
  const { id, kind, message, spans, step } = doubt
  const { accept, remove } = HINTS[kind]
  const show = (): void => {
    if (series !== view.state.series) view.editSeries(series)
    view.reveal({ from: spans[0][0], to: spans[spans.length - 1][1] })
  }
  return (
    <li class="gb-notice gb-doubt" data-level="warning" data-kind={kind}>
      <span>
        {client.state.series.length > 1 && <b>{nameOfSeries(client.state.series[series], series)}: </b>}
        {message}
      </span>
      {spans.length > 0 && (
        <Button label="Show" hint="Show its points on the plot" look="outlined" onPress={show} />
      )}
      {accept && (
        <Button
          label="Accept"
          hint={accept}
          look="outlined"
          onPress={() => client.settleDoubts(series, 'accept', [id])}
        />
      )}
      {remove && step !== null && (
        <Button
          label="Remove"
          hint={remove}
          look="outlined"
          onPress={() => client.settleDoubts(series, 'remove', [id])}
        />
      )}
    </li>
  )
}

/** Each step that did not replay as it was seen. It cannot be dismissed: it stays until someone decides. */
export function DoubtList({ view }: { view: ViewState }): JSX.Element | null {
  const { client } = view
  const all = client.state.series.flatMap(({ doubts }, series) => doubts.map((doubt) => ({ series, doubt })))
  if (all.length === 0) return null
  const isOnlyWaiting = all.every(({ doubt }) => doubt.kind === 'waiting')
  const acceptAll = async (): Promise<void> => {
    for (const [series, { doubts }] of client.state.series.entries())
      if (doubts.length > 0)
        await client.settleDoubts(
          series,
          'accept',
          doubts.map(({ id }) => id),
        )
  }
  return (
    <section class="gb-doubts" aria-label="Where this replay differs">
      <div class="gb-notice" data-level="warning" role="status">
        <span>
          <b>
            {isOnlyWaiting ? 'Run the cells below the editor. ' : 'This replay is not as you last saw it. '}
          </b>
          {isOnlyWaiting
            ? `They hold up ${counted(all.length, 'mouse edit')}`
            : `${counted(all.length, 'thing')} to check`}
          {all.length > MOST_LISTED && `, of which these are the first ${MOST_LISTED}`}.
        </span>
        {all.filter(({ doubt }) => HINTS[doubt.kind].accept).length > 1 && (
          <Button
            label={isOnlyWaiting ? 'Apply without those cells' : 'Accept all'}
            look="outlined"
            onPress={acceptAll}
          />
        )}
      </div>
      <ul>
        {all.slice(0, MOST_LISTED).map(({ series, doubt }) => (
          <DoubtRow key={`${series} ${doubt.id}`} view={view} series={series} doubt={doubt} />
        ))}
      </ul>
    </section>
  )
}
