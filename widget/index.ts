export { EditorView } from './editor-view'
export { EditorModel } from './sync/editor-model'
