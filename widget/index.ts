// What a host builds on. webpack makes dist/browser/editor.js of it.
export { EditorClient } from './client/editor-client'
export type * from './host'
export { hostFromTexts, importText } from './hosts/from-texts'
export { mountEditor } from './mount'
