import { currentKernel, display, type DisplayHandle } from '../jupyter'
import { currentRun } from './cell-run'
import { Editor } from './editor'
import { EDITOR_MIME_TYPE, type EditorOutput, sameList, type StaticOutput } from '../session/messages'
import type { SharedSeries } from './shared-series'
import { staticOutputOf } from './static-output'

/** The picture waits this long after a change, so that drawing it does not hold up the editor's own. */
const REDRAW_DELAY_MS = 200
/** How often to look whether a cell has given a record's variable to another. */
const REVIEW_MS = 1000

/** What one call of `edit` shows: the editor if a person is there, and always its current picture for the saved notebook. */
class CellOutput {
  /** The run of the cell that last showed it. */
  run = currentRun()
  private readonly editor: Editor | undefined
  private readonly stops: (() => void)[]
  private handle: DisplayHandle | undefined
  private staticOutput: StaticOutput
  private timer: NodeJS.Timeout | undefined

  constructor(
    private readonly series: readonly SharedSeries[],
    private readonly author: string | null,
  ) {
    this.staticOutput = staticOutputOf(series)
    this.editor = currentKernel()?.hasFrontEnd ? new Editor(series, author) : undefined
    const review = setInterval(() => series.forEach((shared) => shared.review()), REVIEW_MS).unref()
    this.stops = [() => clearInterval(review), ...series.map((s) => s.subscribe(() => this.planRedraw()))]
  }

  canShowAgain(series: readonly SharedSeries[], author: string | null): boolean {
    const open = this.editor?.widget.closed === false
    return (
      open && this.run !== currentRun() && this.author === author && sameList(this.series, series, Object.is)
    )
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
    for (const shared of this.series) shared.flush()
    clearTimeout(this.timer)
    this.timer = undefined
    const staticOutput = staticOutputOf(this.series)
    if (staticOutput['text/html'] === this.staticOutput['text/html']) return
    this.staticOutput = staticOutput
    this.editor?.setStaticOutput(staticOutput)
    // A page with the editor updates the output itself, which works after a reload too.
    if (!this.editor?.hasPage) this.handle?.update(this.bundle, { raw: true })
  }
}

const byCell = new Map<string, Set<CellOutput>>()

/** A cell that runs again shows the editor that it showed before, if it can. Otherwise that one is closed. */
export function showInCell(series: readonly SharedSeries[], author: string | null): void {
  const kernel = currentKernel()
  if (!kernel) return
  if (kernel.cellId === undefined) return new CellOutput(series, author).show()
  const outputs = byCell.get(kernel.cellId) ?? new Set()
  byCell.set(kernel.cellId, outputs)
  const output =
    [...outputs].find((old) => old.canShowAgain(series, author)) ?? new CellOutput(series, author)
  outputs.add(output)
  output.show()
  const run = currentRun()
  void kernel.cellFinished().then(() => {
    for (const old of outputs) if (old.run !== run && outputs.delete(old)) old.close()
  })
}
