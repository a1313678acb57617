import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { editorWidget } from './editor-widget'

const plugins: JupyterFrontEndPlugin<void>[] = [editorWidget]

export default plugins
