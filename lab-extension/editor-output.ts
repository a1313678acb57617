import type { DOMWidgetView } from '@jupyter-widgets/base'
import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { type IRenderMime, IRenderMimeRegistry } from '@jupyterlab/rendermime'
import { Panel } from '@lumino/widgets'
import {
  EDITOR_MIME_TYPE,
  type EditorOutput,
  type LiveModel,
  type StaticOutput,
  whenLive,
} from '../widget/hosts/jupyterlab/live-models'

/** Shows the live editor when there is one, and otherwise its picture, which it keeps current for saving. */
class EditorRenderer extends Panel implements IRenderMime.IRenderer {
  private output: IRenderMime.IMimeModel | undefined
  private modelId: string | undefined
  private model: LiveModel | undefined
  private view: DOMWidgetView | undefined
  private stopWaiting: (() => void) | undefined

  constructor(private readonly picture: IRenderMime.IRenderer) {
    super()
    this.addWidget(picture)
  }

  async renderModel(output: IRenderMime.IMimeModel): Promise<void> {
    this.output = output
    const id = (output.data[EDITOR_MIME_TYPE] as Partial<EditorOutput> | null)?.model_id
    if (id !== this.modelId) {
      this.release()
      this.modelId = id
      if (id) this.stopWaiting = whenLive(id, (model) => void this.goLive(model))
    }
    if (!this.model) await this.showPicture()
  }

  override dispose(): void {
    this.release()
    super.dispose()
  }

  private async showPicture(): Promise<void> {
    this.picture.show()
    if (this.output?.data['text/html']) await this.picture.renderModel(this.output)
  }

  private async goLive(model: LiveModel): Promise<void> {
    if (this.model) return
    this.model = model
    model.on('change:staticOutput', this.keepStaticOutput, this)
    const view = await model.widget_manager.create_view<DOMWidgetView>(model)
    if (this.model !== model) return void view.remove()
    this.view = view
    this.picture.hide()
    this.addWidget(view.luminoWidget)
    view.once('remove', () => {
      if (this.view !== view) return
      this.view = undefined
      this.release()
      void this.showPicture()
    })
    this.keepStaticOutput()
  }

  private keepStaticOutput(): void {
    const staticOutput = this.model?.get('staticOutput') as StaticOutput | null | undefined
    if (staticOutput && this.output && this.output.data['text/html'] !== staticOutput['text/html'])
      this.output.setData({ data: { ...this.output.data, ...staticOutput } })
  }

  private release(): void {
    const { view } = this
    this.stopWaiting?.()
    this.model?.off('change:staticOutput', this.keepStaticOutput, this)
    this.model = this.view = this.stopWaiting = undefined
    view?.remove()
  }
}

export const editorOutput: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:editor-output',
  description: "An editor's output: live while its kernel runs, and a picture with its steps after that.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate(_, registry: IRenderMimeRegistry) {
    // Safe, because the HTML renderer sanitises an untrusted notebook's picture. Ranked ahead of that renderer,
    // and of the widget manager's (-10), whose type a Python editor's output has too.
    const createRenderer = (): EditorRenderer => new EditorRenderer(registry.createRenderer('text/html'))
    registry.addFactory({ safe: true, mimeTypes: [EDITOR_MIME_TYPE], createRenderer }, -20)
  },
}
