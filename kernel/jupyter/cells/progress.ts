import { markup, outputBlock } from '../../engine/markup'
import { display, type DisplayHandle } from '../display'

/** Work that ends sooner than this shows no bar. */
const DELAY_MS = 500
const REDRAW_MS = 150

export interface Progress {
  update(done: number, total?: number): void
  close(): void
}

/** A bar under the running cell, which appears once the work has lasted a moment and goes when it ends. */
export class ProgressBar implements Progress {
  private readonly timer = setInterval(() => this.draw(), REDRAW_MS).unref()
  private nextDraw = performance.now() + DELAY_MS
  private output: DisplayHandle | undefined
  private drawn = ''
  private done = 0
  private total: number | undefined

  constructor(private readonly label: string) {}

  update(done: number, total: number | undefined = this.total): void {
    this.done = done
    this.total = total
    // Work that never yields would not let the timer fire.
    this.draw()
  }

  close(): void {
    clearInterval(this.timer)
    this.nextDraw = Infinity
    this.output?.update({ 'text/plain': '', 'text/html': '' }, { raw: true })
    this.output = undefined
  }

  private draw(): void {
    if (performance.now() < this.nextDraw) return
    const percent = this.total ? Math.max(0, Math.min(100, Math.floor((100 * this.done) / this.total))) : NaN
    const amount = percent >= 0 ? `${percent}%` : this.done > 0 ? this.done.toLocaleString('en-US') : '…'
    if (amount === this.drawn) return
    this.drawn = amount
    this.nextDraw = performance.now() + REDRAW_MS
    const style = 'width:16em;vertical-align:middle;accent-color:var(--jp-brand-color1,#1976d2)'
    const value = percent >= 0 && markup` value="${percent}"`
    const bar = markup`<progress aria-label="${this.label}" max="100"${value} style="${style}"></progress>`
    const html = outputBlock(markup`${bar} ${this.label} ${amount}`)
    const bundle = { 'text/plain': `${this.label} ${amount}`, 'text/html': html }
    if (this.output) this.output.update(bundle, { raw: true })
    else this.output = display(bundle, { raw: true })
  }
}
