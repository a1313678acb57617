import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook'
import { loadPlotly } from '../widget/hosts/jupyterlab/bundles'

async function preloadFor({ context, sessionContext, content }: NotebookPanel): Promise<void> {
  await Promise.all([context.ready, sessionContext.ready])
  const callsEdit = content.widgets.some(
    ({ model }) => model.type === 'code' && /\bedit\(/.test(model.sharedModel.getSource()),
  )
  if (!callsEdit || sessionContext.session?.kernel?.name !== 'gaugebook') return
  await Promise.all([import(/* webpackChunkName: "editor" */ '../widget/hosts/jupyterlab'), loadPlotly()])
}

/** Plotly takes longer to load than a first cell takes to run, so a notebook that calls `edit` loads it as it opens. */
export const preloadEditor: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:preload-editor',
  description: "Loads the editor's code while a notebook's kernel starts.",
  autoStart: true,
  requires: [INotebookTracker],
  activate(_, notebooks: INotebookTracker) {
    // If this fails, the editor says so when it is shown.
    notebooks.widgetAdded.connect((_, panel) => void preloadFor(panel).catch(() => undefined))
  },
}
