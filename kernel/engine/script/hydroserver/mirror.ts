import { operationOf, type Method } from '../../operations'
import type { Edit, Filter } from '../../operations/operation'
import type { Columns } from '../../series/columns'
import type { Patch } from '../../series/patch'
import { QualifierSets } from '../../series/qualifier-sets'
import { filterRuns, NO_RUNS, oneRun, type Runs, sameRuns, union } from '../../series/runs'
import { Series } from '../../series/series'

/** Two float32 roundings, as a share of the value. */
const TOLERANCE = 2 ** -22

/** Finite, so that JSON can hold it, and infinite as a float32. */
const BEYOND_FLOAT32 = 1e39

/** The series as HydroServer would have it after the steps exported so far: no flags, and its own arithmetic. */
export class Mirror {
  /** What is written for NaN, which JSON cannot hold. */
  readonly noDataValue: number
  /** Raw NaN may have reached HydroServer as NaN or as the no-data value, so there is a copy for each case. */
  private readonly copies: Series[]
  private inverses: [Series, Patch][] = []

  /** It starts from our raw data, or from what a server is known to have. */
  constructor(
    private readonly ours: Series,
    known?: { x: Float64Array; y: Float64Array; noDataValue: number },
  ) {
    const { settings } = ours
    const { x, y } = known ?? ours.raw
    const given = (known ?? settings).noDataValue
    const noDataValue = (this.noDataValue = Number.isNaN(given) ? -9999 : given)
    const readings = y.includes(NaN) ? [y, y.map((value) => (value === value ? value : noDataValue))] : [y]
    const theirs = { ...settings, noDataValue, dialect: 'qc-utils' } as const
    const window = known ? undefined : ours.window
    this.copies = readings.map((y) => new Series({ x, y }, new QualifierSets(), theirs, window))
  }

  get columns(): Columns {
    return this.copies[0].columns
  }

  /** A value as a script can hold it. */
  written(value: number): number {
    if (this.ours.isMissing(value)) return this.noDataValue
    return Number.isFinite(value) ? value + 0 : Math.sign(value) * BEYOND_FLOAT32
  }

  /** Whether a filter would select exactly `runs`. */
  async selects(method: Method, args: readonly unknown[], runs: Runs): Promise<boolean> {
    for (const copy of this.copies)
      if (!sameRuns((await (operationOf(method) as Filter).select(copy, ...args)).runs, runs)) return false
    return true
  }

  /** Throws if the edit would fail there. */
  edit(method: Method, args: readonly unknown[], runs: Runs): void {
    for (const series of this.copies) {
      const { patch } = (operationOf(method) as Edit).plan(
        { series, selection: { runs }, origin: 'code' },
        ...args,
      )
      this.inverses.push([series, series.apply(patch)])
    }
  }

  /** Keeps the edits made so far. */
  commit(): void {
    this.inverses = []
  }

  rollBack(): void {
    for (const [series, inverse] of this.inverses.reverse()) series.apply(inverse)
    this.commit()
  }

  /**
   * The points whose values are not ours, or undefined if even the times are not. The two agreed at the last commit,
   * so only what has been patched since, here or by `patch` on our side, is compared.
   */
  strays(patch: Patch): Runs | undefined {
    const { x, y, length } = this.ours.columns
    let suspects = NO_RUNS
    for (const change of [patch, ...this.inverses.map(([, inverse]) => inverse)])
      suspects = change.kind === 'rewrite' ? union(suspects, change.runs) : oneRun(0, length)
    const columns = this.copies.map((copy) => copy.columns)
    if (columns.some((copy) => copy.length !== length)) return undefined
    if (filterRuns(suspects, (i) => columns.some((copy) => copy.x[i] !== x[i])).length > 0) return undefined
    return filterRuns(suspects, (i) => columns.some((copy) => !this.agree(y[i], copy.y[i])))
  }

  /** Whether a value here stands for one of ours. */
  agree(ours: number, theirs: number): boolean {
    const isNoData = Math.fround(theirs) === this.copies[0].noDataValue
    if (Number.isNaN(ours)) return isNoData || Number.isNaN(theirs)
    if (this.ours.isMissing(ours)) return isNoData
    if (Math.fround(ours) === theirs) return true
    if (isNoData || !Number.isFinite(ours)) return false
    return Math.abs(ours - theirs) <= TOLERANCE * Math.abs(ours)
  }
}
