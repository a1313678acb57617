import { DOMWidgetView } from '@jupyter-widgets/base'
import { mountEditor } from '../../mount'
import type { EditorModel } from './editor-model'
import { labServices } from './live-models'

export { EditorModel } from './editor-model'

/** The editor as a Jupyter widget. */
export class EditorView extends DOMWidgetView {
  private unmount?: () => void

  override render(): void {
    const model = this.model as EditorModel
    const fill = Boolean(this.options?.inTab)
    const openInTab = fill ? undefined : () => void labServices.openInTab?.(model)
    this.unmount = mountEditor(this.el, model.client, { fill, openInTab })
  }

  override remove(): void {
    this.unmount?.()
    this.unmount = undefined
    super.remove()
  }
}
