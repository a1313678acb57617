import type { IRenderMime } from '@jupyterlab/rendermime'
import { Widget } from '@lumino/widgets'

/** Something drawn in an element. */
export interface Drawing {
  resize(): void
  remove(): void
}

export type Draw = (element: HTMLElement, data: never) => Promise<Drawing>

/**
 * An interactive figure or map. It shows the static picture beside it instead if drawing fails, and in an untrusted
 * notebook, whose figures could name addresses to fetch.
 */
export class FigureOutput extends Widget implements IRenderMime.IRenderer {
  private drawing: Drawing | undefined
  private turn = 0
  /** Lumino sends no resize message to a cell's output, and a notebook lays out only the cells in view. */
  private readonly sizes = new ResizeObserver(() => this.node.clientWidth > 0 && this.drawing?.resize())

  constructor(
    private readonly mimeType: string,
    private readonly load: () => Promise<Draw>,
  ) {
    super()
    this.addClass('gb-figure')
    this.addClass('mathjax_ignore')
    this.sizes.observe(this.node)
  }

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    const turn = this.clear()
    if (!model.trusted)
      return this.showPicture(model, 'Run the cell, or trust the notebook, to make this figure interactive.')
    try {
      const draw = await this.load()
      if (turn !== this.turn) return
      const element = document.createElement('div')
      this.node.replaceChildren(element)
      const drawing = await draw(element, model.data[this.mimeType] as never)
      if (turn !== this.turn) return drawing.remove()
      this.drawing = drawing
      if (this.node.clientWidth > 0) drawing.resize()
    } catch (error) {
      if (turn === this.turn) this.showPicture(model, `This figure could not be made interactive (${error}).`)
    }
  }

  override dispose(): void {
    this.clear()
    this.sizes.disconnect()
    super.dispose()
  }

  private clear(): number {
    this.drawing?.remove()
    this.drawing = undefined
    return ++this.turn
  }

  private showPicture({ data }: IRenderMime.IMimeModel, reason: string): void {
    const note = Object.assign(document.createElement('div'), { textContent: reason })
    note.style.color = 'var(--jp-ui-font-color2)'
    this.node.replaceChildren(note)
    const [svg, png] = ['image/svg+xml', 'image/png'].map((type) => [data[type] ?? []].flat().join(''))
    if (!svg && !png) return
    // As an image, an SVG runs no script and fetches nothing.
    const src = svg ? `data:image/svg+xml,${encodeURIComponent(svg)}` : `data:image/png;base64,${png}`
    const picture = Object.assign(new Image(), { src, alt: String(data['text/plain'] ?? '') })
    picture.style.maxWidth = '100%'
    this.node.prepend(picture)
  }
}
