import { type ExportMap, IJupyterWidgetRegistry } from '@jupyter-widgets/base'
import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { labServices } from '../widget/hosts/jupyterlab/live-models'
import { openEditorTab } from './editor-tab'

/** Tells the widget manager where the editor is. Its code loads when a notebook first shows one. */
export const editorWidget: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:editor-widget',
  description: 'The editor that edit(record) shows.',
  autoStart: true,
  requires: [IJupyterWidgetRegistry],
  activate(app, registry: IJupyterWidgetRegistry) {
    labServices.openInTab = (model) => openEditorTab(app, model)
    registry.registerWidget({
      name: 'gaugebook',
      version: '1.0.0',
      exports: async () =>
        (await import(/* webpackChunkName: "editor" */ '../widget/hosts/jupyterlab')) as unknown as ExportMap,
    })
  },
}
