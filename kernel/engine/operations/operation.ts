import type { Approval } from '../series/approvals'
import type { Patch } from '../series/patch'
import type { Runs } from '../series/runs'
import type { Selection } from '../series/selection'
import type { Series, SeriesSettings, TimeSpan } from '../series/series'
import type { CorrectedPeriod } from '../visits/rating'
import type { Choice, Parameter, ParameterKind } from './parameters'

/** Where a step was made. */
export type Origin = 'code' | 'editor'

/** A parameter or an option of a fluent method. */
export interface MethodParameter {
  readonly name: string
  /** 'record' is another record, and 'selection' the result of another record's `select`. */
  readonly kind: ParameterKind | 'record' | 'selection'
  readonly optional?: boolean
  readonly nullable?: boolean
  readonly default?: string
  readonly choices?: readonly Choice[]
  /** The name of the TypeScript type of one choice. Without it, the choices are spelt out. */
  readonly type?: string
  readonly doc?: string
  /** The operation's parameter that it fills, if that has another name. */
  readonly gives?: string
}

/** The name of one of the operation's parameters, or what differs from that parameter. */
export type MethodParameterDeclaration = string | (Partial<MethodParameter> & { readonly name: string })

/** A method's parameters and options by name, unchecked. `from` and `to` are also there as `range`. */
export type NamedValues = Readonly<Record<string, unknown>>

/**
 * A short way to call an operation. A filter's is on `record.select`, and an edit's on a selection, or on the record if
 * it needs none. An edit's takes the option `note`, and one whose operation has a `range` takes `from` and `to`.
 */
export interface MethodDeclaration<Args extends unknown[] = unknown[]> {
  readonly name: string
  /** What Shift+Tab shows. */
  readonly doc: string
  readonly example?: string
  readonly parameters?: readonly MethodParameterDeclaration[]
  readonly options?: readonly MethodParameterDeclaration[]
  /** The name under which the type of those options is exported. */
  readonly optionsType?: string
  /** Arguments of the operation that the method always gives. */
  readonly fixed?: NamedValues
  /** Needed only where the values do not pass straight to the operation's parameters. */
  toArguments?(given: NamedValues, settings: SeriesSettings): unknown[]
  /** The way back, for showing a step as code. It is used only if it leads to the same arguments. */
  fromArguments?(...args: Args): NamedValues
}

/** What the editor knows of the data, from which a form takes its first values. */
export interface FormHints {
  readonly noDataValue: number
  /** At the usual step between readings. */
  readonly pointsPerHour: number
  /** From the first selected point to the last. */
  readonly selectedSpan: TimeSpan | undefined
  /** From the first point after the last approval to the last point of all. */
  readonly unapprovedSpan: TimeSpan | undefined
  readonly lastApproval: Approval | undefined
  /** Those of this operation's last step in the history. */
  readonly lastArguments: readonly unknown[] | undefined
  /** A round number well above what `measure` usually gives for a value and the one before it. */
  readonly unusual: (measure: (value: number, before: number) => number) => number
  /** The step from the selection's last value to the next one, which is what a cleaning or calibration shows. */
  readonly jumpAfterSelection: () => number
}

/** `Args` are the arguments as a script stores them, and `Given` what callers may pass for them. */
interface Declaration<Args extends unknown[], Given extends unknown[]> {
  /** A name for menus and buttons. */
  readonly label: string
  /** For the manual's table. A filter's completes "It selects …", and an edit's "It …". */
  readonly doc: string
  /** Its heading in the editor's Find or Edit menu, or null if another control makes it. */
  readonly menu: string | null
  readonly methods: readonly MethodDeclaration<Args>[]
  /** What its form starts with, by parameter. The others start with what suits their kind. */
  formDefaults?(hints: FormHints): NamedValues
  readonly parameters: { readonly [K in keyof Required<Args>]: Parameter<Args[K & keyof Args]> }
  /** qc-utils has no such operation, so a script that uses it is version '1.1'. */
  readonly extension?: true
  /** Whether the first release may have given another answer for these arguments. */
  wasCorrected?(...args: Args): boolean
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
  /** What the user should know of the points found, or of why there are none. */
  warnings?(series: Series, found: Runs, ...args: Args): string[]
  /** Completes "Selected 14 points …". */
  describe(...args: Args): string
}

export interface EditContext {
  readonly series: Series
  /** Empty for an edit that needs none. */
  readonly selection: Selection
  readonly origin: Origin
  /** Absent where an edit is only tried out. */
  readonly step?: {
    readonly id: string
    readonly createdAt: string
    readonly author?: string
    readonly note?: string
  }
}

/** What an edit found in the data. Every replay works it out again, so scripts do not store it. */
export interface Outcome {
  /** Ends the step's sentence in the history. */
  readonly summary?: string
  /** The readings that it decided on, by their indices in the raw data, which stay the same when points move. */
  readonly readings?: Runs
  readonly periods?: readonly CorrectedPeriod[]
}

export interface EditResult {
  readonly patch: Patch
  /** Where the added or moved points end up. */
  readonly placed?: Runs
  /** How many points it changes, where the patch does not tell. */
  readonly affected?: number
  readonly outcome?: Outcome
  readonly warnings: readonly string[]
}

export interface Edit<Args extends unknown[] = unknown[], Given extends unknown[] = Args> extends Declaration<
  Args,
  Given
> {
  readonly kind: 'edit'
  readonly needsSelection: boolean
  /** The editor applies it only with a note that says why. */
  readonly needsNote?: true
  /** Works out the patch and changes nothing, so it serves previews too. */
  plan(context: EditContext, ...args: Args): EditResult
  /** A sentence for the history, given the points affected, such as "14 points". */
  describe(points: string, ...args: Args): string
}

export type Operation = Filter | Edit
