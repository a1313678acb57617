import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { copyToCell } from './copy-to-cell'
import { editorOutput } from './editor-output'
import { editorTabCommand } from './editor-tab'
import { editorWidget } from './editor-widget'
import { snackbar } from './snackbar'

const plugins: JupyterFrontEndPlugin<void>[] = [
  editorWidget,
  editorOutput,
  editorTabCommand,
  copyToCell,
  snackbar,
]

export default plugins
