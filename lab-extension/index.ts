import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { copyToCell } from './copy-to-cell'
import { editorOutput } from './editor-output'
import { editorTabCommand } from './editor-tab'
import { editorWidget } from './editor-widget'
import { figureRenderers } from './figure-renderers'
import { preloadEditor } from './preload-editor'
import { qcNotebook } from './qc-notebook'
import { snackbar } from './snackbar'
import { scriptViewer } from './script-viewer'

const plugins: JupyterFrontEndPlugin<void>[] = [
  editorWidget,
  editorOutput,
  preloadEditor,
  editorTabCommand,
  copyToCell,
  figureRenderers,
  snackbar,
  scriptViewer,
  qcNotebook,
]

export default plugins
