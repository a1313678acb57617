import type { Patch } from '../series/patch'
import type { Runs } from '../series/runs'
import type { Selection } from '../series/selection'
import type { Series } from '../series/series'
import type { CorrectedPeriod } from '../visits/rating'
import type { Parameter } from './parameters'

/** Where a step was made. */
export type Origin = 'code' | 'editor'

/** `Args` are the arguments as a script stores them, and `Given` what callers may pass for them. */
interface Declaration<Args extends unknown[], Given extends unknown[]> {
  /** A name for menus and buttons. */
  readonly label: string
  readonly parameters: { readonly [K in keyof Required<Args>]: Parameter<Args[K & keyof Args]> }
  /** qc-utils has no such operation, so a script that uses it is version '1.1'. */
  readonly extension?: true
  /** Never set: it only carries the type that `dispatch` accepts. */
  readonly given?: Given
}

export interface Filter<
  Args extends unknown[] = unknown[],
  Given extends unknown[] = Args,
> extends Declaration<Args, Given> {
  readonly kind: 'filter'
  /** Changes nothing, so it serves previews too. A promise means that workers are doing the scan. */
  select(series: Series, ...args: Args): Selection | Promise<Selection>
  /** Completes "Selected 14 points …". */
  describe(...args: Args): string
}

export interface EditContext {
  readonly series: Series
  /** Empty for an edit that needs none. */
  readonly selection: Selection
  readonly origin: Origin
}

/** What an edit found in the data. Every replay works it out again, so scripts do not store it. */
export interface Outcome {
  /** Ends the step's sentence in the history. */
  readonly summary: string
  readonly periods?: readonly CorrectedPeriod[]
}

export interface EditResult {
  readonly patch: Patch
  /** Where the added or moved points end up. */
  readonly placed?: Runs
  readonly outcome?: Outcome
  readonly warnings: readonly string[]
}

export interface Edit<Args extends unknown[] = unknown[], Given extends unknown[] = Args> extends Declaration<
  Args,
  Given
> {
  readonly kind: 'edit'
  readonly needsSelection: boolean
  /** Works out the patch and changes nothing, so it serves previews too. */
  plan(context: EditContext, ...args: Args): EditResult
  /** A sentence for the history, given the points affected, such as "14 points". */
  describe(points: string, ...args: Args): string
}

export type Operation = Filter | Edit
