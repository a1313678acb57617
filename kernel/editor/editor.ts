import { firstPicture } from '../engine/plot'
import { engineOf } from '../engine/record'
import { fromOperation } from '../engine/script/operation-json'
import { messageOf } from '../engine/wording'
import { currentKernel, Widget } from '../jupyter'
import {
  type EditorState,
  mapChange,
  packChunk,
  type Part,
  PartJoiner,
  type StaticOutput,
  type ToEditor,
  type ToKernel,
  WIDGET_MODULE,
} from '../session/messages'
import type { SharedSeries } from './shared-series'

/** The kernel's half of one editor: it answers the pages that show it, and sends them each change. */
export class Editor {
  readonly widget: Widget<EditorState>
  private readonly parts = new PartJoiner()
  /** Until a page has asked for the history, there is nobody to send changes to. */
  hasPage = false

  constructor(
    private readonly series: readonly SharedSeries[],
    author: string | null,
  ) {
    const { name: module, version } = WIDGET_MODULE
    this.widget = new Widget<EditorState>(
      { module, version, model: 'EditorModel', view: 'EditorView' },
      {
        series: series.map(({ info }) => info),
        author,
        notices: [],
        staticOutput: null,
        picture: firstPicture(series[0].record),
      },
    )
    this.widget.onMessage((part) => this.receive(part as Part))
    series.forEach((shared, index) =>
      this.widget.onClose(
        shared.subscribe((update) => {
          if (this.hasPage) this.send({ type: 'update', series: index, ...update() })
        }),
      ),
    )
  }

  /** Keeps the pictures current for the saved notebook, and for a page that loads later. */
  setStaticOutput(staticOutput: StaticOutput): void {
    void this.widget.set({ staticOutput, picture: firstPicture(this.series[0].record) })
  }

  private send(message: ToEditor, buffers?: ArrayBufferView[]): void {
    void this.widget.send(message, buffers)
  }

  /** The next cell waits for the promise, so it sees every edit that was made before it was run. */
  private async receive(part: Part): Promise<void> {
    const message = this.parts.add(part) as ToKernel | undefined
    const shared = message && this.series[message.series]
    if (!shared) return
    const to = { series: message.series, client: part.client }
    const sendWhole = (): Promise<void> =>
      shared.whole((update) => {
        this.hasPage = true
        this.send({ type: 'whole', ...to, ...update })
      })

    if (message.type === 'hello') return sendWhole()
    if (message.type === 'fetch') {
      if (message.source !== shared.sourceId) return
      const { layout, buffers } = packChunk(engineOf(shared.record).series.raw, message.from)
      return this.send({ type: 'chunk', ...to, source: message.source, ...layout }, buffers)
    }
    // A cell that awaits something must not find the record changed under it, least of all between a filter and its edit.
    const kernel = currentKernel()
    if (kernel?.busy) await kernel.cellFinished()
    try {
      if (message.type === 'command') await shared.carryOut(message.command)
      else if (!(await shared.take(part.client, message.number, mapChange(message.change, fromOperation))))
        await sendWhole()
    } catch (error) {
      const text = messageOf(error)
      await this.widget.set({ notices: [{ id: `refused ${Date.now()}`, level: 'error', text }] })
    }
  }
}
