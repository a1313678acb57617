/** Where Python's API is not simply TypeScript's. */

/** Python's modules, each with the entry point that it mirrors. The first three are also in `gaugebook` itself. */
export const MODULES: Record<string, string> = {
  main: 'gaugebook',
  quality: 'gaugebook/quality',
  sources: 'gaugebook/sources',
  water: 'gaugebook/water',
  ensemble: 'gaugebook/ensemble',
  dosing: 'gaugebook/dosing',
}

export const AT_THE_TOP: readonly string[] = ['main', 'quality', 'sources']

/** Declares `gb.apply`, which has no TypeScript counterpart. */
export const APPLY_MODULE = './dist/kernel/python/child/apply.js'

/** Exports that Python goes without, by the reason. test/python fails on any other that it lacks. */
export const LEFT_OUT: Record<string, readonly string[]> = {
  'IPython and ipywidgets do this': ['clearOutput', 'display', 'Widget', 'Snackbar'],
  'kept for programs written against qc-utils': [
    ...['applyHistory', 'parseHistory', 'EnumEditOperations', 'EnumFilterOperations', 'FilterOperation'],
    ...['Operator', 'TimeUnit', 'timeUnitMultipliers', 'INCREASE_AMOUNT', 'findFirstGreaterOrEqual'],
    ...['findLastLessOrEqual', 'formatDate', 'formatDuration', 'measureEllapsedTime', 'ensureCalibration'],
    ...['runBenchmarks', 'shouldUseWorker', 'clearCalibration', 'getCalibration', 'onCalibrationChange'],
  ],
  'kept for programs written against cwms-data-quality': ['Quality', 'QualityStringRenderer'],
}

/** Members that mean nothing in Python, or that a hand-written base class has in a form that suits it better. */
export const SKIPPED_MEMBERS: readonly string[] = ['toJSON', 'toString', 'signal', 'dataY', 'rawData']

/** The hand-written classes in gaugebook/_bases.py that generated ones extend. */
export const BASES: Record<string, string> = {
  ObservationRecord: 'RecordBase',
  Station: 'StationBase',
  Table: 'TableBase',
}

export interface Adaptation {
  /** The hand-written function that takes the arguments, in place of the engine's. */
  through?: string
  /** Type hints by parameter, and under `return`. */
  hints?: Record<string, string>
  doc?: string
  examples?: string[]
}

export const ADAPTED: Record<string, Adaptation> = {
  ObservationRecord: {
    hints: { data: 'Observations' },
    doc: `Copies the observations, and sorts them by time if need be. \`data\` is a pandas Series indexed by time, a pandas
or polars frame with one column of times and one of values, or a pair of arrays: times and values. Times with no
zone need \`time_zone\`.`,
    examples: [`const temp = new ObservationRecord(frame['temp'], { unit: 'degC', timeZone: '-07:00' })`],
  },
  edit: { through: 'open_editor', hints: { return: 'Editor' } },
  apply: {
    through: 'apply_to',
    hints: { data: 'Path | Sequence[Path] | Record | Station | Observations', return: 'pd.DataFrame' },
  },
  derive: {
    through: 'derive_record',
    hints: { inputs: 'Mapping[str, Record]', formula: 'Callable[..., ArrayLike]' },
    doc: `A new record worked out from others, on the times of the first. The others are interpolated to those times.
The formula is called once, with a NumPy array for each input, by name. Where an input has no value the result is
missing, and each point takes the worst verdict of its inputs.

>>> sc = gb.derive({"cond": cond, "temp": temp}, lambda cond, temp: cond / (1 + 0.0191 * (temp - 25)), name="sc")`,
  },
}
