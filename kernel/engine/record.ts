import type { Dialect } from './dialect'
import { callsOf, runnerFor } from './dispatch'
import { Select, type StepRunner } from './fluent'
import { revisionTo, stepsOf, withChange } from './history/changes'
import { type Doubt, doubtsOf, doubtsOfApprovals, idsOfDoubts, type ReplayCheck } from './history/doubts'
import { type HistoryItem, itemOf } from './history/entry'
import { History, type ReplayReport } from './history/history'
import { stepNamer } from './history/numbering'
import { warnInCell } from './host'
import { holdings } from './lenders'
import type { ArgumentsOf, Call, EnumEditOperations, EnumFilterOperations, Method } from './operations'
import { within } from './operations/parameters'
import { type ReadonlyFloat64Array, readOnlyView } from './read-only'
import { type RecordOptions, type RecordSource, settingsOf } from './record-options'
import type { Approval } from './series/approvals'
import { QualifierSets } from './series/qualifier-sets'
import { copyInput, type ObservationData } from './series/raw-data'
import { NO_RUNS } from './series/runs'
import { indicesOf } from './series/selection'
import { ALL_TIME, Series, type TimeSpan } from './series/series'
import { MAX_TIME, type TimeInput, toEpoch } from './time'
import { counted, quoted } from './wording'
// #region Generated from the declarations in operations/ by `npm run generate`: imports
import type { EditOptions, FillOptions, FilterOptions, VisitOptions } from './method-options'
import type { VisitRows } from './operations/edits/correct-from-visits'
import type { Duration } from './operations/parameters'
import type { OtherRecord } from './operations/taken'
import type { QartodConfig } from './qartod/config'
// #endregion

/** The parts of a record that the rest of Gaugebook works on. They are not public. */
export interface Engine {
  readonly series: Series
  readonly history: History
  /** What `applyWindow` last asked for. A window that a script brought must not outlast it into the next script. */
  chosenWindow: TimeSpan | null
  /** What compares it with the script that `edit` keeps, and with the one that `applyScript` last applied. */
  readonly checks: Map<'edit' | 'applyScript' | 'derive', ReplayCheck>
}

/** A list of indices in the qc-utils dialect, and nothing in the default one. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- callers in each dialect must compile
type SelectionAfter = any

const engines = new WeakMap<object, Engine>()

export function engineOf(record: ObservationRecord): Engine {
  const engine = engines.get(record)
  if (engine) return engine
  const hint =
    record instanceof Promise ? 'a promise. Put await before the call that made it' : quoted(record)
  throw new TypeError(`Expected an ObservationRecord, not ${hint}.`)
}

/**
 * A time series with the history of its quality control. Steps change it through `dispatch`, or more briefly through
 * `select`: `await record.select.above(35).interpolate()`.
 */
export class ObservationRecord {
  readonly name: string | undefined
  readonly unit: string | undefined
  /** The zone in which times are shown, and in which dates given as text are read. */
  readonly timeZone: string
  /** The value that stands for a missing observation, besides NaN. */
  readonly noDataValue: number
  readonly dialect: Dialect
  /** Where the series was read from. */
  readonly source: RecordSource | undefined
  /** What the series was worked out from, if it was. */
  readonly derivedFrom: string | undefined
  /** Chooses points to edit: `await record.select.stuck(8).delete({ note: 'Frozen' })`. */
  readonly select: Select
  readonly #series: Series
  readonly #history: History
  readonly #runner: StepRunner
  readonly #loadWarnings: readonly string[]
  readonly #loadingTime: number
  /** In the qc-utils dialect, the one array that `history` gives. */
  #liveHistory: HistoryItem[] | undefined

  /** Copies the observations, and sorts them by time if need be. The record is ready at once. */
  constructor(data: ObservationData, options: RecordOptions = {}) {
    const started = performance.now()
    const settings = settingsOf(options)
    const qualifiers = new QualifierSets()
    const { raw, warnings } = copyInput(data, qualifiers)
    this.name = options.name
    this.unit = options.unit
    this.timeZone = settings.timeZone
    this.noDataValue = settings.noDataValue
    this.dialect = settings.dialect
    this.source = options.source
    this.derivedFrom = options.derivedFrom
    this.#loadWarnings = [...(options.warnings ?? []), ...warnings]
    this.#series = new Series(raw, qualifiers, settings)
    this.#history = new History(this.#series)
    const holding = { history: this.#history, name: this.name, unit: this.unit }
    holdings.set(this, holding)
    this.#runner = runnerFor(holding, options.author)
    this.select = new Select(this.#runner)
    engines.set(this, { series: this.#series, history: this.#history, chosenWindow: null, checks: new Map() })
    this.#loadingTime = performance.now() - started
  }

  /** The current times, in epoch milliseconds. Later steps reuse this memory: `slice()` it to keep a copy. */
  get dataX(): ReadonlyFloat64Array {
    return readOnlyView(this.#series.columns.x, 'dataX')
  }

  /** The current values. Later steps reuse this memory: `slice()` it to keep a copy. */
  get dataY(): ReadonlyFloat64Array {
    return readOnlyView(this.#series.columns.y, 'dataY')
  }

  /** Each point's CWMS quality code. Codes move with their points, and edits keep them true. */
  get quality(): Uint32Array {
    return readOnlyView(this.#series.columns.quality, 'quality')
  }

  /** The observations as they were given, in time order. No step changes them. */
  get rawData(): { readonly datetimes: ReadonlyFloat64Array; readonly dataValues: ReadonlyFloat64Array } {
    const { x, y } = this.#series.raw
    return { datetimes: readOnlyView(x, 'datetimes'), dataValues: readOnlyView(y, 'dataValues') }
  }

  /** The time of the first point, or null if there is none. */
  get beginTime(): Date | null {
    return dateOf(this.#series.columns.x.at(0))
  }

  /** The time of the last point, or null if there is none. */
  get endTime(): Date | null {
    return dateOf(this.#series.columns.x.at(-1))
  }

  /** The approved spans in time order, each with who approved it, when and why. */
  get approvals(): Approval[] {
    return this.#series.approvals.map((approval) => ({ ...approval }))
  }

  /** The end of the last approved span, or null if nothing is approved. */
  get approvedUntil(): Date | null {
    return dateOf(this.#series.approvals.at(-1)?.to)
  }

  /** Where the span that `applyWindow` chose begins, in epoch milliseconds, or else -Infinity. */
  get windowBegin(): number {
    const [begin] = this.#series.window ?? ALL_TIME
    return begin === -MAX_TIME ? -Infinity : begin
  }

  /** Where the span that `applyWindow` chose ends, in epoch milliseconds, or else Infinity. */
  get windowEnd(): number {
    const [, end] = this.#series.window ?? ALL_TIME
    return end === MAX_TIME ? Infinity : end
  }

  /** Always false, since a record is ready at once. It is here for programs written for qc-utils. */
  get isLoading(): boolean {
    return false
  }

  /** The milliseconds that making the record took. */
  get loadingTime(): number {
    return this.#loadingTime
  }

  /** What had to be assumed or skipped in loading, then what each step of the history warned of or failed at. */
  get warnings(): string[] {
    const nameOf = stepNamer(this.#history.entries.map(({ step }) => step))
    const ofSteps = this.#history.entries.flatMap(({ warnings, error }, index) =>
      (error === undefined ? warnings : [`Failed. ${error}`]).map((text) => `${nameOf(index)}: ${text}`),
    )
    return [...this.#loadWarnings, ...ofSteps]
  }

  /** Each step that failed, is waiting, or gave another result than the one saved. Empty when all is as it was seen. */
  get doubts(): Doubt[] {
    return doubtsOf(this.#history.entries, engineOf(this).checks.values())
  }

  /**
   * Takes the present result for right, for these doubts or else for all, and saves that in the script. A waiting
   * edit is applied without the steps that it waits for. A failed step cannot be accepted, and stays a doubt.
   * A change to approved values is accepted only if its doubt is given. Called with nothing when there are no doubts,
   * it drops the saved steps that no cell has made.
   * @example await record.acceptDoubts(record.doubts.filter((doubt) => doubt.kind === 'differs'))
   */
  async acceptDoubts(doubts?: Doubt | string | readonly (Doubt | string)[]): Promise<void> {
    const present = await this.#history.read(() => this.doubts)
    // A call that was left in a cell must not sign off next month's changes to what has been published.
    const held = doubts === undefined ? doubtsOfApprovals(this.#history.entries, present) : []
    if (held.length > 0)
      console.warn(
        `${this.name ?? 'The record'} has changed where it was approved, and that was not accepted. Accept it in the editor, or pass the doubt to acceptDoubts. ${held[0].message}`,
      )
    const ids = idsOfDoubts(doubts ?? present.filter((doubt) => !held.includes(doubt)), present)
    for (const check of engineOf(this).checks.values()) {
      await check.accept(ids)
      // Only once there is no other doubt, as the cells below may well be about to run.
      if (doubts === undefined && present.length === 0) await check.forgetNotRun?.()
    }
  }

  /** Takes the steps of these doubts out of the history, and out of the editor's script for good. */
  async removeDoubted(doubts: Doubt | string | readonly (Doubt | string)[]): Promise<void> {
    const remove = idsOfDoubts(doubts, await this.#history.read(() => this.doubts))
    const check = engineOf(this).checks.get('edit')
    if (check?.remove) return check.remove(remove)
    await this.#history.reviseWith((entries) => revisionTo(entries, withChange(stepsOf(entries), { remove })))
  }

  /** The steps that lead from the raw data to the current points, oldest first. In the qc-utils dialect it is one array, kept up to date. */
  get history(): HistoryItem[] {
    const fill = (items: HistoryItem[]): HistoryItem[] => {
      items.length = 0
      for (const entry of this.#history.entries) items.push(itemOf(entry, this.timeZone))
      return items
    }
    if (this.dialect !== 'qc-utils') return fill([])
    if (!this.#liveHistory) {
      const items = (this.#liveHistory = fill([]))
      this.#history.subscribe(() => void fill(items))
    }
    return this.#liveHistory
  }

  /** The steps that were undone. The next to redo is last. */
  get redoStack(): HistoryItem[] {
    return this.#history.undone.map((entry) => itemOf(entry, this.timeZone))
  }

  /** The text qualifiers of the point at `index`, in alphabetical order. */
  qualifiersAt(index: number): readonly string[] {
    const { columns, qualifiers, length } = this.#series
    checkIndex(index, 0, length, `the record has ${counted(length)}`)
    return qualifiers.sets[columns.tags[index]]
  }

  /**
   * Runs a step, or a chain of steps as a whole. A filter selects points, and the edit after it acts on them.
   * Resolves to the indices of the call's last filter, or of the points that it added or moved. If a step fails,
   * the call rejects and nothing has changed.
   * @example await record.dispatch([['VALUE_THRESHOLD', { 'Greater than': 35 }], ['INTERPOLATE']])
   */
  dispatch<M extends Method>(method: M, ...args: ArgumentsOf<M>): Promise<number[]>
  /** Runs a chain of steps, each `[method, ...args]`, as a whole: if one fails, nothing has changed. */
  dispatch(steps: readonly Call[]): Promise<number[]>
  async dispatch(first: unknown, ...args: unknown[]): Promise<number[]> {
    return this.#runner.dispatch(callsOf(first, args))
  }

  /** `dispatch`, for filters only. */
  dispatchFilter<M extends EnumFilterOperations>(method: M, ...args: ArgumentsOf<M>): Promise<number[]>
  dispatchFilter(steps: readonly Call<EnumFilterOperations>[]): Promise<number[]>
  async dispatchFilter(first: unknown, ...args: unknown[]): Promise<number[]> {
    return this.#runner.dispatch(callsOf(first, args, 'filter'))
  }

  /** `dispatch`, for edits only. */
  dispatchAction<M extends EnumEditOperations>(method: M, ...args: ArgumentsOf<M>): Promise<number[]>
  dispatchAction(steps: readonly Call<EnumEditOperations>[]): Promise<number[]>
  async dispatchAction(first: unknown, ...args: unknown[]): Promise<number[]> {
    return this.#runner.dispatch(callsOf(first, args, 'edit'))
  }

  // #region Generated from the declarations in operations/ by `npm run generate`: record
  /**
   * Corrects fouling and drift between field visits, given as a table or a list. Resolves to the number of points.
   * @example await record.correctFromVisits(await readTable('visits.csv', { timeZone }), { rating: 'conductance' })
   */
  correctFromVisits(visits: VisitRows, options?: VisitOptions): Promise<number> {
    return this.#runner.runMethod('correctFromVisits', [visits, options])
  }

  /**
   * Takes in work done in any tool: over the other record's span, makes this one equal to it, flags included. The
   * raw data stays as it is.
   * @example await temp.adopt(await readSeries('2019.csv', { column: 'temp_cor' }), { note: 'Corrected in 2020' })
   */
  adopt(corrected: OtherRecord, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('adopt', [corrected, options])
  }

  /** Adds `[time, value]` points, and resolves to their number. */
  addPoints(points: ArgumentsOf<'ADD_POINTS'>[0], options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('addPoints', [points, options])
  }

  /**
   * Adds a point every `step` inside each gap, interpolated unless a value is given, and resolves to their number.
   * @example await record.fillGaps([15, 'm'], { longerThan: [1, 'h'] })
   */
  fillGaps(step: Duration, options?: FillOptions): Promise<number> {
    return this.#runner.runMethod('fillGaps', [step, options])
  }

  /**
   * Runs QARTOD tests and writes their results into the quality codes. A person's verdict stands. Resolves to the
   * number of points tested.
   * @example await record.flagQartod({ gross_range_test: { fail_span: [-1, 35] } })
   */
  flagQartod(config: QartodConfig, options?: EditOptions & FilterOptions): Promise<number> {
    return this.#runner.runMethod('flagQartod', [config, options])
  }

  /**
   * Signs off the span between two times, both included, so that later edits skip it. Null stands for the first or
   * last point.
   * @example await record.approve('2024-06-01', '2024-07-01', { note: 'June' })
   */
  approve(from: TimeInput | null, to: TimeInput | null, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('approve', [from, to, options])
  }

  /**
   * Withdraws the approval between two times, both included, so that edits can change those points again.
   * @example await record.unapprove('2024-06-10', '2024-06-12', { note: 'The sonde was out of the water' })
   */
  unapprove(from: TimeInput | null, to: TimeInput | null, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('unapprove', [from, to, options])
  }

  /** Keeps `suggest` from offering the points between two times again. It changes no point. */
  rejectSuggestions(from: TimeInput | null, to: TimeInput | null, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('rejectSuggestions', [from, to, options])
  }
  // #endregion

  /** Takes back the last history item. A filter and its edit are two items. In the qc-utils dialect it resolves to the indices then selected. */
  undo(): Promise<SelectionAfter> {
    return this.#selectionAfter(this.#history.undo())
  }

  /** Repeats the last item undone. It resolves as `undo` does. */
  redo(): Promise<SelectionAfter> {
    return this.#selectionAfter(this.#history.redo())
  }

  /** Goes back to the raw data, with an empty history. A window from `applyWindow` stays in force. */
  async reload(): Promise<void> {
    await this.#history.reload()
  }

  /** Keeps history items 0 to `index`, and drops the rest. It resolves as `undo` does. */
  reloadHistory(index: number): Promise<SelectionAfter> {
    const revised = this.#history.reviseWith(({ length }) => {
      checkIndex(index, -1, length, `the history has ${counted(length, 'item')}`)
      return { keep: index + 1, steps: [] }
    })
    return this.#selectionAfter(revised)
  }

  async #selectionAfter(change: Promise<unknown>): Promise<number[] | undefined> {
    const history = this.#history
    // Queued at once, so that no other call comes between the change and the look at its selection.
    const last =
      this.dialect === 'qc-utils'
        ? history.read(() => history.entries.at(-1)?.selection ?? { runs: NO_RUNS })
        : undefined
    const [, selection] = await Promise.all([change, last])
    return selection && indicesOf(selection)
  }

  /** Drops one history item and replays the later ones. Any that then fail stay in the history, marked failed. */
  async removeHistoryItem(index: number): Promise<ReplayReport> {
    const report = await this.#history.reviseWith((entries) => {
      checkIndex(index, 0, entries.length, `the history has ${counted(entries.length, 'item')}`)
      return { keep: index, steps: entries.slice(index + 1).map(({ step }) => step) }
    })
    for (const { method, error } of report.failed) warnInCell(`A later ${method} step now fails. ${error}`)
    return report
  }

  /** Works on the raw data between two times, both included, with an empty history. In the qc-utils dialect, the window already in force changes nothing. */
  async applyWindow(begin: TimeInput, end: TimeInput): Promise<void> {
    const from = begin === -Infinity ? -MAX_TIME : within('begin', () => toEpoch(begin, this.timeZone))
    const to = end === Infinity ? MAX_TIME : within('end', () => toEpoch(end, this.timeZone))
    if (from > to) throw new RangeError('applyWindow: end is before begin.')
    engineOf(this).chosenWindow = [from, to]
    await (this.dialect === 'qc-utils'
      ? this.#history.moveWindow([from, to])
      : this.#history.reload([from, to]))
  }
}

const dateOf = (time: number | undefined): Date | null => (time === undefined ? null : new Date(time))

function checkIndex(index: number, lowest: number, length: number, size: string): void {
  if (!Number.isInteger(index) || index < lowest || index >= length)
    throw new RangeError(`Index ${quoted(index)} is out of range: ${size}.`)
}
