import { DOMWidgetView } from '@jupyter-widgets/base'
import { h, render } from 'preact'
import { Editor } from './editor'
import { Desk } from './state/desk'
import type { EditorModel } from './sync/editor-model'
import './style/editor.css'
import './style/controls.css'
import './style/menus.css'
import './style/plot.css'
import './style/panels.css'
import './style/quality.css'

/** The editor as a Jupyter widget. */
export class EditorView extends DOMWidgetView {
  /** Set by a host that has tabs. Without it the editor has no button for one. */
  static openInTab?: (model: EditorModel) => void

  private desk?: Desk

  override render(): void {
    const model = this.model as EditorModel
    const { openInTab } = EditorView
    const offered = openInTab && !this.options?.inTab
    this.desk = new Desk(model)
    this.el.classList.add('gb-host')
    render(h(Editor, { desk: this.desk, openInTab: offered ? () => openInTab(model) : undefined }), this.el)
  }

  override remove(): void {
    render(null, this.el)
    this.desk?.close()
    this.desk = undefined
    super.remove()
  }
}
