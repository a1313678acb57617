import type { ArgumentsOf, Call, EnumEditOperations, EnumFilterOperations } from './operations'
import type { Verdict } from './operations/edits/mark-quality'
import type { QartodResult } from './operations/filters/qartod'
import type { QualityFlag } from './operations/filters/quality'
import type { Repeats } from './operations/filters/repeated-times'
import type { RangeInput } from './operations/parameters'
import type { QartodConfig } from './qartod/config'
import type { FailedTest } from './quality-code'
import { countOf } from './series/runs'
import { indicesOf, type Selection } from './series/selection'
import type { TimeInput } from './time'
import type { TimeUnit } from './vocabulary'

/** Why an edit was made. The note is kept with the step, in the history and the script. */
export interface EditOptions {
  note?: string
}

/** Limits a filter to the points between two times, both included. */
export interface FilterOptions {
  from?: TimeInput
  to?: TimeInput
}

/** Options of `mark`. */
export interface MarkOptions extends EditOptions {
  /** A test to record in the quality code as failed, such as 'ABSOLUTE_VALUE'. */
  failedTest?: FailedTest
}

/** Options of `select.qartod`. */
export interface QartodOptions extends FilterOptions {
  /** Select only the points with this flag. The default is both. */
  only?: QartodResult
}

/** What the fluent layer needs from a record. */
export interface StepRunner {
  /** Resolves to what `dispatch` does. */
  dispatch(calls: readonly Call[]): Promise<number[]>
  /** Resolves to how many points the last step affected. */
  run(calls: readonly Call[], options?: EditOptions): Promise<number>
  find(filter: Call<EnumFilterOperations>): Promise<Selection>
}

export function rangeOf(options: FilterOptions = {}): RangeInput | undefined {
  const { from, to, ...others } = options
  if (typeof options !== 'object' || Object.keys(others).length > 0)
    throw new TypeError('Limit a filter with { from, to }, and no other option.')
  return from === undefined && to === undefined ? undefined : [from, to]
}

/** Ways to choose points. Nothing runs until an edit, `count` or `indices` is called on the result. */
export class Select {
  readonly #runner: StepRunner

  /** @internal */
  constructor(runner: StepRunner) {
    this.#runner = runner
  }

  /** Any filter, by name: `where('CHANGE', 'Less than', -2)`. */
  where<M extends EnumFilterOperations>(method: M, ...args: ArgumentsOf<M>): SelectedPoints {
    return new SelectedPoints(this.#runner, [method, ...args] as unknown as Call<EnumFilterOperations>)
  }

  /** Every point. */
  all(): SelectedPoints {
    return this.where('DATETIME_RANGE')
  }

  /** The points between two times, both included. A date alone means the midnight that starts it. */
  during(from: TimeInput | null, to: TimeInput | null): SelectedPoints {
    return this.where('DATETIME_RANGE', from, to)
  }

  /** The points with these indices. */
  at(indices: ArrayLike<number>): SelectedPoints {
    return this.where('SELECTION', indices)
  }

  /** Values greater than `limit`. */
  above(limit: number, options?: FilterOptions): SelectedPoints {
    return this.where('VALUE_THRESHOLD', { 'Greater than': limit }, rangeOf(options))
  }

  /** Values less than `limit`. Missing points are not among them. */
  below(limit: number, options?: FilterOptions): SelectedPoints {
    return this.where('VALUE_THRESHOLD', { 'Less than': limit }, rangeOf(options))
  }

  /** Values less than `low` or greater than `high`. */
  outside(low: number, high: number, options?: FilterOptions): SelectedPoints {
    if (low > high)
      throw new RangeError(`outside(${low}, ${high}) would select everything. Give the lower limit first.`)
    return this.where('VALUE_THRESHOLD', { 'Less than': low, 'Greater than': high }, rangeOf(options))
  }

  /** Values equal to `value`. The no-data value selects the missing points. */
  equal(value: number, options?: FilterOptions): SelectedPoints {
    return this.where('VALUE_THRESHOLD', { Equal: value }, rangeOf(options))
  }

  /** Runs of at least `times` equal values, as from a stuck sensor. */
  stuck(times: number, options?: FilterOptions): SelectedPoints {
    return this.where('PERSISTENCE', times, rangeOf(options))
  }

  /** Both ends of each gap longer than this. */
  gaps(amount: number, unit: TimeUnit, options?: FilterOptions): SelectedPoints {
    return this.where('FIND_GAPS', amount, unit, rangeOf(options))
  }

  /** Points reached by a rise or a fall of more than `limit` per unit of time: `fasterThan(2, 'h')`. */
  fasterThan(limit: number, unit: TimeUnit, options?: FilterOptions): SelectedPoints {
    return this.where('CHANGE_PER_TIME', 'Greater than', limit, unit, true, rangeOf(options))
  }

  /** Points with no value: NaN, or the no-data value. */
  missing(options?: FilterOptions): SelectedPoints {
    return this.where('MISSING', rangeOf(options))
  }

  /** Points that share a time: 'all' of them, 'all but first' or 'all but last'. */
  repeatedTimes(which: Repeats = 'all', options?: FilterOptions): SelectedPoints {
    return this.where('REPEATED_TIMES', which, rangeOf(options))
  }

  /** Points whose quality code has any of these flags: `flagged(['questionable', 'rejected'])`. */
  flagged(flags: QualityFlag | readonly QualityFlag[], options?: FilterOptions): SelectedPoints {
    return this.where('QUALITY', flags, rangeOf(options))
  }

  /** Points with any of these qualifiers, or with any at all if none is named. */
  qualified(qualifiers?: string | readonly string[] | null, options?: FilterOptions): SelectedPoints {
    return this.where('QUALIFIER', qualifiers, rangeOf(options))
  }

  /** Points that QARTOD tests find suspect or fail: `qartod({ spike_test: { fail_threshold: 2 } })`. */
  qartod(config: QartodConfig, options: QartodOptions = {}): SelectedPoints {
    const { only, ...range } = options
    return this.where('QARTOD', config, only, rangeOf(typeof options === 'object' ? range : options))
  }
}

/**
 * A filter waiting for an edit. Each edit runs the filter afresh, adds both steps to the history, and resolves to
 * the number of points that it changed.
 */
export class SelectedPoints {
  readonly #runner: StepRunner
  readonly #filter: Call<EnumFilterOperations>

  /** @internal */
  constructor(runner: StepRunner, filter: Call<EnumFilterOperations>) {
    this.#runner = runner
    this.#filter = filter
  }

  /** The points' indices. Adds nothing to the history. */
  async indices(): Promise<number[]> {
    return indicesOf(await this.#runner.find(this.#filter))
  }

  /** How many points there are. Adds nothing to the history. */
  async count(): Promise<number> {
    return countOf((await this.#runner.find(this.#filter)).runs)
  }

  /** Any edit, as its name and arguments: `apply(['CHANGE_VALUES', 'DIV', 10])`. */
  apply(edit: Call<EnumEditOperations>, options?: EditOptions): Promise<number> {
    return this.#runner.run([this.#filter, edit], options)
  }

  /** Replaces each group of points by a straight line between its neighbours. */
  interpolate(options?: EditOptions): Promise<number> {
    return this.apply(['INTERPOLATE'], options)
  }

  /** Removes the points. */
  delete(options?: EditOptions): Promise<number> {
    return this.apply(['DELETE_POINTS'], options)
  }

  /** Gives every point this value. */
  set(value: number, options?: EditOptions): Promise<number> {
    return this.apply(['CHANGE_VALUES', 'ASSIGN', value], options)
  }

  /** Adds an offset. Missing points stay missing. */
  add(offset: number, options?: EditOptions): Promise<number> {
    return this.apply(['CHANGE_VALUES', 'ADD', offset], options)
  }

  /** Multiplies by a factor. Missing points stay missing. */
  multiply(factor: number, options?: EditOptions): Promise<number> {
    return this.apply(['CHANGE_VALUES', 'MULT', factor], options)
  }

  /** Adds a correction that grows with time, from nothing at the start of each group to `atEnd` at its end. */
  correctDrift(atEnd: number, options?: EditOptions): Promise<number> {
    return this.apply(['DRIFT_CORRECTION', atEnd], options)
  }

  /** Moves the points in time. A negative amount moves them earlier. */
  shift(amount: number, unit: TimeUnit, options?: EditOptions): Promise<number> {
    return this.apply(['SHIFT_DATETIMES', amount, unit], options)
  }

  /** Puts the raw times and values back. */
  restore(options?: EditOptions): Promise<number> {
    return this.apply(['RESTORE_RAW'], options)
  }

  /** Gives a verdict, which no test will override. 'unknown' withdraws one. Values stay as they are. */
  async mark(verdict: Verdict, options: MarkOptions = {}): Promise<number> {
    const { failedTest, ...others } = options
    return this.apply(['MARK_QUALITY', verdict, failedTest], typeof options === 'object' ? others : options)
  }

  /** Adds one or more text qualifiers, such as 'Ice', to those that the points have. */
  addQualifiers(qualifiers: string | readonly string[], options?: EditOptions): Promise<number> {
    return this.apply(['ADD_QUALIFIERS', qualifiers], options)
  }

  /** Removes these qualifiers, or every one if none is named. */
  removeQualifiers(qualifiers?: string | readonly string[] | null, options?: EditOptions): Promise<number> {
    return this.apply(['REMOVE_QUALIFIERS', qualifiers], options)
  }

  /** Makes every later edit skip the points, until they are unprotected. */
  protect(options?: EditOptions): Promise<number> {
    return this.apply(['PROTECT'], options)
  }

  /** Lets edits change the points again. */
  unprotect(options?: EditOptions): Promise<number> {
    return this.apply(['UNPROTECT'], options)
  }
}
