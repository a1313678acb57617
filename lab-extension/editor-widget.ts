import { type ExportMap, IJupyterWidgetRegistry } from '@jupyter-widgets/base'
import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { openEditorTab } from './editor-tab'

/** Tells the widget manager where the editor is. Its code loads when a notebook first shows one. */
export const editorWidget: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:editor-widget',
  description: 'The editor that edit(record) shows.',
  autoStart: true,
  requires: [IJupyterWidgetRegistry],
  activate(app, registry: IJupyterWidgetRegistry) {
    registry.registerWidget({
      name: 'gaugebook',
      version: '1.0.0',
      async exports() {
        const widget = await import(/* webpackChunkName: "editor" */ '../widget')
        widget.EditorView.openInTab = (model) => openEditorTab(app, model)
        return widget as unknown as ExportMap
      },
    })
  },
}
