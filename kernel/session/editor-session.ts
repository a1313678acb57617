import { firstPicture } from '../engine/plot'
import { engineOf } from '../engine/record'
import { fromOperation } from '../engine/script/operation-json'
import { messageOf } from '../engine/wording'
import type { SessionHost } from './host'
import {
  type EditorState,
  mapChange,
  type Notice,
  packChunk,
  type Part,
  PartJoiner,
  type ToEditor,
  type ToKernel,
} from './messages'
import type { SeriesSession } from './series-session'

/** The way to the pages that show an editor. */
export interface Channel {
  send(message: ToEditor, buffers?: ArrayBufferView[]): void
  /** Sets `notices` in the editor's state. */
  setNotices(notices: Notice[]): void
}

/** What a page has before its worker has started. */
export function editorStateOf(
  series: readonly SeriesSession[],
  author: string | null,
  station?: EditorState['station'],
): EditorState {
  const picture = firstPicture(series[0].record)
  return {
    series: series.map(({ info }) => info),
    author,
    notices: [],
    staticOutput: null,
    picture,
    ...(station && { station }),
  }
}

/** The far half of one editor: it answers the pages that show it, and sends them each change. */
export class EditorSession {
  /** Until a page has asked for the history, there is nobody to send changes to. */
  hasPage = false
  private readonly parts = new PartJoiner()
  private readonly stops: (() => void)[]

  constructor(
    private readonly series: readonly SeriesSession[],
    private readonly channel: Channel,
    private readonly host: SessionHost = {},
    /** Writes the editor as one HTML file, and resolves to its name. */
    private readonly writePage?: () => Promise<string>,
  ) {
    this.stops = series.map((session, index) =>
      session.subscribe((update) => {
        if (this.hasPage) channel.send({ type: 'update', series: index, ...update() })
      }),
    )
  }

  close(): void {
    for (const stop of this.stops) stop()
  }

  /** Call it for one part at a time. The next cell should wait too, so that it sees every edit made before it was run. */
  async receive(part: Part): Promise<void> {
    const message = this.parts.add(part) as ToKernel | undefined
    const session = message && this.series[message.series]
    if (!session) return
    const to = { series: message.series, client: part.client }
    const sendWhole = (): Promise<void> =>
      session.whole((update) => {
        this.hasPage = true
        this.channel.send({ type: 'whole', ...to, ...update })
      })

    if (message.type === 'hello') return sendWhole()
    if (message.type === 'fetch') {
      if (message.source !== session.sourceId) return
      const { layout, buffers } = packChunk(engineOf(session.record).series.raw, message.from)
      return this.channel.send({ type: 'chunk', ...to, source: message.source, ...layout }, buffers)
    }
    // A cell that awaits something must not find the record changed under it, least of all between a filter and its edit.
    const cells = this.host.cells?.()
    if (cells?.busy) await cells.cellFinished()
    try {
      if (message.type === 'write-page') {
        const text = `Wrote ${await this.writePage?.()} beside the notebook. It holds the raw data, and opens in any browser.`
        this.channel.setNotices([{ id: `page ${Date.now()}`, level: 'info', text }])
      } else if (message.type === 'command') await session.carryOut(message.command, message.ids)
      else if (!(await session.take(part.client, message.number, mapChange(message.change, fromOperation))))
        await sendWhole()
    } catch (error) {
      this.channel.setNotices([{ id: `refused ${Date.now()}`, level: 'error', text: messageOf(error) }])
    }
  }
}
