export { findFirstGreaterOrEqual, findLastLessOrEqual } from './binary-search'
export type { Dialect } from './dialect'
export type { Select, SelectedPoints } from './fluent'
export type * from './method-options'
export type { Doubt } from './history/doubts'
export type { HistoryItem } from './history/entry'
export type { ReplayReport } from './history/history'
export {
  type ArgumentsOf,
  type Call,
  EnumEditOperations,
  EnumFilterOperations,
  type Method,
} from './operations'
export { ObservationRecord } from './record'
export type { Approval } from './series/approvals'
export type { RecordOptions } from './record-options'
export {
  applyScript,
  applyScript as applyHistory,
  type ApplyScriptReport,
  type ApplyScriptReport as ApplyHistoryReport,
} from './script/apply'
export {
  QC_SCRIPT_VERSION,
  QC_SCRIPT_VERSION as QC_HISTORY_VERSION,
  type QcScript,
  type QcScript as QcHistory,
  type QcScriptOperation,
  type QcScriptOperation as QcHistoryOperation,
  type QcScriptWindow,
  type QcScriptWindow as QcHistoryWindow,
} from './script/format'
export { exportForHydroServer, type HydroServerExport } from './script/hydroserver/export'
export { parseScript, parseScript as parseHistory } from './script/parse'
export { serializeHistory } from './script/serialize'
export { INCREASE_AMOUNT } from './series/columns'
export type { ObservationData } from './series/raw-data'
export { Snackbar } from './snackbar'
export { formatDate, type TimeInput } from './time'
export { formatDuration, measureEllapsedTime } from './timing'
export { FilterOperation, Operator, TimeUnit, timeUnitMultipliers } from './vocabulary'
export { ensureCalibration, runBenchmarks } from './pool/calibration'
export { type DispatchDecision, type DispatchSignals, shouldUseWorker } from './pool/decision'
export { clearCalibration, type DeviceProfile, getCalibration, onCalibrationChange } from './pool/profile'
