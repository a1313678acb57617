import type { ArgumentsOf, Call, EnumEditOperations, EnumFilterOperations } from './operations'
import type { EditOptions, FilterOptions } from './method-options'
import { countOf } from './series/runs'
import { indicesOf, type Selection } from './series/selection'
// #region Generated from the declarations in operations/ by `npm run generate`: imports
import type { InterpolateOptions, MarkOptions, QartodOptions, SameTimesOptions } from './method-options'
import type { Verdict } from './operations/edits/mark-quality'
import type { QualityFlag } from './operations/filters/quality'
import type { Repeats } from './operations/filters/repeated-times'
import type { ClockUnit, Duration } from './operations/parameters'
import type { OtherRecord } from './operations/taken'
import type { QartodConfig } from './qartod/config'
import type { TimeInput } from './time'
import type { FilterOperation, TimeUnit } from './vocabulary'
// #endregion

/** What the fluent layer needs from a record. */
export interface StepRunner {
  /** Resolves to what `dispatch` does. */
  dispatch(calls: readonly Call[]): Promise<number[]>
  /** Resolves to how many points the last step affected. */
  run(calls: readonly Call[], options?: EditOptions): Promise<number>
  find(filter: Call<EnumFilterOperations>): Promise<Selection>
  /** Lets another record's step draw on a selection. */
  lend(selection: object, filter: Call<EnumFilterOperations>): void
  /** The step that a method of `select` stands for. `values` are its parameters, then its options. */
  filterOf(name: string, values: readonly unknown[]): Call<EnumFilterOperations>
  /** Runs a method of a selection, after that selection's filter, or a method of the record. */
  runMethod(name: string, values: readonly unknown[], filter?: Call<EnumFilterOperations>): Promise<number>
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

  // #region Generated from the declarations in operations/ by `npm run generate`: select
  /** Values greater than `limit`. */
  above(limit: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('above', [limit, options]))
  }

  /** Values less than `limit`. Missing points are not among them. */
  below(limit: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('below', [limit, options]))
  }

  /** Values less than `low` or greater than `high`. */
  outside(low: number, high: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('outside', [low, high, options]))
  }

  /** Values equal to `value`. The no-data value selects the missing points. */
  equal(value: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('equal', [value, options]))
  }

  /** Points by their signed change from the point before: `change('Less than', -2)`. */
  change(comparator: FilterOperation, value: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('change', [comparator, value, options]))
  }

  /** Points by their change as a fraction of the point before: `relativeChange('Greater than', 0.5)`. */
  relativeChange(comparator: FilterOperation, fraction: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(
      this.#runner,
      this.#runner.filterOf('relativeChange', [comparator, fraction, options]),
    )
  }

  /** Points reached by a rise or a fall of more than `limit` per unit of time: `fasterThan(2, 'h')`. */
  fasterThan(limit: number, unit: TimeUnit, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('fasterThan', [limit, unit, options]))
  }

  /** Points that end a window in which the range of values exceeds `limit`: `changeOver([1, 'h'], 2)`. */
  changeOver(window: Duration, limit: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('changeOver', [window, limit, options]))
  }

  /** Runs of at least `times` equal values, as from a stuck sensor. */
  stuck(times: number, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('stuck', [times, options]))
  }

  /** Points with no value: NaN, or the no-data value. */
  missing(options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('missing', [options]))
  }

  /** Every point. */
  all(): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('all', []))
  }

  /** The points between two times, both included. A date alone means the midnight that starts it. */
  during(from: TimeInput | null, to: TimeInput | null): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('during', [from, to]))
  }

  /** Both ends of each gap longer than this. */
  gaps(amount: number, unit: TimeUnit, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('gaps', [amount, unit, options]))
  }

  /**
   * Points that share a time: 'all' of them, 'copies' that can go with nothing lost, 'conflicts' that disagree,
   * 'all but first' or 'all but last'.
   */
  repeatedTimes(which: Repeats = 'all', options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('repeatedTimes', [which, options]))
  }

  /**
   * The points at the times of another record's selection.
   * @example await temp.select.sameTimesAs(cond.select.below(5)).mark('rejected')
   */
  sameTimesAs(selection: SelectedPoints, options?: SameTimesOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('sameTimesAs', [selection, options]))
  }

  /** Points whose quality code has any of these flags: `flagged(['questionable', 'rejected'])`. */
  flagged(flags: QualityFlag | readonly QualityFlag[], options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('flagged', [flags, options]))
  }

  /** Points with any of these qualifiers, or with any at all if none is named. */
  qualified(qualifiers?: string | readonly string[] | null, options?: FilterOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('qualified', [qualifiers, options]))
  }

  /** Points that QARTOD tests find suspect or fail: `qartod({ spike_test: { fail_threshold: 2 } })`. */
  qartod(config: QartodConfig, options?: QartodOptions): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('qartod', [config, options]))
  }

  /** The points with these indices. */
  at(indices: ArrayLike<number>): SelectedPoints {
    return new SelectedPoints(this.#runner, this.#runner.filterOf('at', [indices]))
  }
  // #endregion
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
    runner.lend(this, filter)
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

  // #region Generated from the declarations in operations/ by `npm run generate`: selection
  /** Gives every point this value. */
  set(value: number, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('set', [value, options], this.#filter)
  }

  /** Adds an offset. Missing points stay missing. */
  add(offset: number, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('add', [offset, options], this.#filter)
  }

  /** Subtracts an offset. Missing points stay missing. */
  subtract(offset: number, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('subtract', [offset, options], this.#filter)
  }

  /** Multiplies by a factor. Missing points stay missing. */
  multiply(factor: number, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('multiply', [factor, options], this.#filter)
  }

  /** Divides by a number. Missing points stay missing. */
  divide(divisor: number, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('divide', [divisor, options], this.#filter)
  }

  /** Gives each point its own value, in the selection's order. */
  setValues(values: ArrayLike<number>, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('setValues', [values, options], this.#filter)
  }

  /** Replaces each group of points by a straight line between its neighbours. */
  interpolate(options?: InterpolateOptions): Promise<number> {
    return this.#runner.runMethod('interpolate', [options], this.#filter)
  }

  /** Adds a correction that grows with time, from nothing at the start of each group to `atEnd` at its end. */
  correctDrift(atEnd: number, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('correctDrift', [atEnd, options], this.#filter)
  }

  /**
   * Estimates the points from a neighbour, by a line fitted where both are good nearby, and marks them as
   * estimates. The history gives the fit.
   * @example await temp.select.missing().fillFrom(upstream)
   */
  fillFrom(other: OtherRecord, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('fillFrom', [other, options], this.#filter)
  }

  /** Puts the raw times and values back. */
  restore(options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('restore', [options], this.#filter)
  }

  /** Removes the points. */
  delete(options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('delete', [options], this.#filter)
  }

  /** Moves the points in time. A negative amount moves them earlier. */
  shift(amount: number, unit: TimeUnit, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('shift', [amount, unit, options], this.#filter)
  }

  /**
   * Moves times by nothing at the first point, rising to `amount` at the last. For a clock that ran fast, it is
   * negative.
   */
  correctClock(amount: number, unit: ClockUnit, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('correctClock', [amount, unit, options], this.#filter)
  }

  /** Moves each point to the nearest time on a grid, counted from midnight in the record's zone: `snap(15, 'm')`. */
  snap(amount: number, unit: ClockUnit, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('snap', [amount, unit, options], this.#filter)
  }

  /** Gives each point its own time, in the selection's order. */
  setTimes(times: ArrayLike<TimeInput>, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('setTimes', [times, options], this.#filter)
  }

  /** Gives a verdict, which no test will override. 'unknown' withdraws one. Values stay as they are. */
  mark(verdict: Verdict, options?: MarkOptions): Promise<number> {
    return this.#runner.runMethod('mark', [verdict, options], this.#filter)
  }

  /** Adds one or more text qualifiers, such as 'Ice', to those that the points have. */
  addQualifiers(qualifiers: string | readonly string[], options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('addQualifiers', [qualifiers, options], this.#filter)
  }

  /** Removes these qualifiers, or every one if none is named. */
  removeQualifiers(qualifiers?: string | readonly string[] | null, options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('removeQualifiers', [qualifiers, options], this.#filter)
  }

  /** Makes every later edit skip the points, until they are unprotected. */
  protect(options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('protect', [options], this.#filter)
  }

  /** Lets edits change the points again. */
  unprotect(options?: EditOptions): Promise<number> {
    return this.#runner.runMethod('unprotect', [options], this.#filter)
  }
  // #endregion
}
