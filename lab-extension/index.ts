import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { editorTabCommand } from './editor-tab'
import { editorWidget } from './editor-widget'

const plugins: JupyterFrontEndPlugin<void>[] = [editorWidget, editorTabCommand]

export default plugins
