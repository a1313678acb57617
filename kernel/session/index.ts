// The editor's far half. It knows no Node and no Jupyter: kernel/editor/ adapts those, and a page can run it too.
export { type Channel, EditorSession, editorStateOf } from './editor-session'
export type { Cells, ScriptStore, SessionHost } from './host'
export { type OpenOptions, SeriesSession } from './series-session'
