import './figures/show-records'

export * from './engine'
export { clearOutput, display, Widget } from './jupyter'
export type { DisplayHandle, DisplayOptions, MimeBundle, WidgetClasses } from './jupyter'
export { edit, type EditorOptions } from './editor/edit'
export { writePage, type WritePageOptions } from './editor/write-page'
export * from './files'
export * from './station'
export {
  compareScripts,
  type CompareOptions,
  type ComparedScript,
  type ScriptComparison,
} from './review/compare-scripts'
export { type QcReport, type QcReportOptions, renderQcReport } from './render-qc-report'
