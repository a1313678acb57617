import { firstPicture } from '../engine/plot'
import { currentKernel, display, type DisplayHandle, Widget } from '../jupyter'
import { EditorSession, editorStateOf, type SeriesSession } from '../session'
import {
  EDITOR_MIME_TYPE,
  type EditorOutput,
  type EditorState,
  type Part,
  sameList,
  type StaticOutput,
  WIDGET_MODULE,
} from '../session/messages'
import { staticOutputOf } from '../session/static-output'
import { currentRun } from './cell-run'
import { NOTEBOOK_HOST } from './notebook-host'
import { writeEditorPage } from './write-page'

/** What an editor shows, and for whom. */
export interface Shown {
  readonly series: readonly SeriesSession[]
  readonly author: string | null
  readonly station?: EditorState['station']
}

/** An editor whose channel is a Jupyter widget. */
function openWidget({ series, author, station }: Shown): {
  widget: Widget<EditorState>
  session: EditorSession
} {
  const { name: module, version } = WIDGET_MODULE
  const widget = new Widget<EditorState>(
    { module, version, model: 'EditorModel', view: 'EditorView' },
    { ...editorStateOf(series, author, station), writesPages: true },
  )
  const session = new EditorSession(
    series,
    {
      send: (message, buffers) => void widget.send(message, buffers),
      setNotices: (notices) => void widget.set({ notices }),
    },
    NOTEBOOK_HOST,
    () =>
      writeEditorPage(
        series.map(({ record }) => record),
        station,
        currentKernel()?.folder ?? '.',
      ),
  )
  widget.onMessage((part) => session.receive(part as Part))
  widget.onClose(() => session.close())
  return { widget, session }
}

/** The picture waits this long after a change, so that drawing it does not hold up the editor's own. */
const REDRAW_DELAY_MS = 200
/** How often to look whether a cell has given a record's variable to another. */
const REVIEW_MS = 1000

/** What one call of `edit` shows: the editor if a person is there, and always its current picture for the saved notebook. */
class CellOutput {
  /** The run of the cell that last showed it. */
  run = currentRun()
  private readonly editor: ReturnType<typeof openWidget> | undefined
  private readonly stops: (() => void)[]
  private handle: DisplayHandle | undefined
  private staticOutput: StaticOutput
  private timer: NodeJS.Timeout | undefined

  constructor(private readonly shown: Shown) {
    const { series } = shown
    this.staticOutput = staticOutputOf(series)
    this.editor = currentKernel()?.hasFrontEnd ? openWidget(shown) : undefined
    const review = setInterval(() => series.forEach((session) => session.review()), REVIEW_MS).unref()
    this.stops = [() => clearInterval(review), ...series.map((s) => s.subscribe(() => this.planRedraw()))]
  }

  canShowAgain({ series, author, station }: Shown): boolean {
    const { shown } = this
    const isSame =
      shown.author === author &&
      shown.station?.name === station?.name &&
      sameList(shown.series, series, Object.is)
    return isSame && this.editor?.widget.closed === false && this.run !== currentRun()
  }

  show(): void {
    this.run = currentRun()
    this.handle = undefined
    this.redraw()
    this.handle = display(this.bundle, { raw: true })
  }

  close(): void {
    clearTimeout(this.timer)
    for (const stop of this.stops) stop()
    this.editor?.widget.close()
  }

  private get bundle(): Record<string, unknown> {
    if (!this.editor) return this.staticOutput
    const output: EditorOutput = { version: 1, model_id: this.editor.widget.id }
    return { [EDITOR_MIME_TYPE]: output, ...this.staticOutput }
  }

  private planRedraw(): void {
    if (this.timer) return
    this.timer = setTimeout(() => this.redraw(), REDRAW_DELAY_MS).unref()
    // nbconvert reads no more output once the last cell has ended.
    const kernel = currentKernel()
    if (kernel?.busy) void kernel.cellFinished().then(() => this.redraw())
  }

  private redraw(): void {
    if (!this.timer) return
    for (const session of this.shown.series) session.flush()
    clearTimeout(this.timer)
    this.timer = undefined
    const staticOutput = staticOutputOf(this.shown.series)
    if (staticOutput['text/html'] === this.staticOutput['text/html']) return
    this.staticOutput = staticOutput
    // For the saved notebook, and for a page that loads later.
    void this.editor?.widget.set({ staticOutput, picture: firstPicture(this.shown.series[0].record) })
    // A page with the editor updates the output itself, which works after a reload too.
    if (!this.editor?.session.hasPage) this.handle?.update(this.bundle, { raw: true })
  }
}

const byCell = new Map<string, Set<CellOutput>>()

/** A cell that runs again shows the editor that it showed before, if it can. Otherwise that one is closed. */
export function showInCell(shown: Shown): void {
  const kernel = currentKernel()
  if (!kernel) return
  if (kernel.cellId === undefined) return new CellOutput(shown).show()
  const outputs = byCell.get(kernel.cellId) ?? new Set()
  byCell.set(kernel.cellId, outputs)
  const output = [...outputs].find((old) => old.canShowAgain(shown)) ?? new CellOutput(shown)
  outputs.add(output)
  output.show()
  const run = currentRun()
  void kernel.cellFinished().then(() => {
    for (const old of outputs) if (old.run !== run && outputs.delete(old)) old.close()
  })
}
