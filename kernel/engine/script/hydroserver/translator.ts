import { findFirstGreaterOrEqual } from '../../binary-search'
import type { Entry } from '../../history/entry'
import type { Step } from '../../history/step'
import { Interrupted } from '../../host'
import { isExtension, type Method, operationOf } from '../../operations'
import type { Range } from '../../operations/parameters'
import type { Patch } from '../../series/patch'
import { countOf, fromAscending, NO_RUNS, type Runs, toIndices } from '../../series/runs'
import type { Series } from '../../series/series'
import { MAX_TIME } from '../../time'
import type { QcScriptOperation } from '../format'
import type { Mirror } from './mirror'
import { type TimedValue, timedValues } from './sessions'

/** An unbroken selection longer than this is written as its dates. */
const MOST_INDICES_OF_A_SPAN = 1000

/** More than a `[time, value]` takes in JSON. */
const BYTES_A_POINT = 50

type IndexedValue = readonly [index: number, value: number]

/** An edit of a history, with its place there, the filter that it acted on, and its way forward. */
export interface PastEdit {
  index: number
  /** As people know the step. */
  name: string
  entry: Entry
  filter: Entry | undefined
  patch: Patch
}

/** Writes each edit of a history in qc-utils' operations, and runs what it writes, so that nothing rests on trust. */
export class Translator {
  readonly operations: QcScriptOperation[] = []
  /** How many points that are NaN here had to be given a number. */
  numbersForNaN = 0

  /** `ours` is at its raw data, and moves on with each edit. A step over `mostBytes` is written as its results, in pieces. */
  constructor(
    readonly ours: Series,
    readonly mirror: Mirror,
    private readonly mostBytes = Infinity,
  ) {}

  /** Takes the next edit. Says whether its own step was enough. */
  async translate({ entry: { step, affected }, filter, patch }: PastEdit): Promise<boolean> {
    const { mirror, operations } = this
    const start = operations.length
    const tried = await this.tryAsItIs(step, filter)
    this.ours.apply(patch)
    let strays = tried ? mirror.strays(patch) : undefined
    const kept = strays?.length === 0
    // Mending a few points, such as the last of a drift, is shorter than listing all, and keeps the step's meaning.
    if (!strays || 2 * countOf(strays) > affected) {
      this.rollBack(start)
      if (patch.kind === 'splice') {
        this.remove(toIndices(patch.remove))
        this.add(timedValues(patch.rows))
      }
      strays = mirror.strays(patch)
    }
    if (!strays) throw new Error(`${step.method} left times that adding and deleting points cannot give.`)
    this.assign(toIndices(strays).map((i) => [i, this.ours.columns.y[i]]))
    this.commit(start, step)
    return kept
  }

  /** Takes the next edit, but writes only what it did to these points. The mirror need not be in step with our series. */
  translatePart({ entry: { step }, patch }: PastEdit, removed: TimedValue[], added: TimedValue[]): boolean {
    const { mirror, operations } = this
    const start = operations.length
    const placed = (points: TimedValue[]): IndexedValue[] =>
      points.flatMap(([time, value], k) => {
        const i = findFirstGreaterOrEqual(mirror.columns.x, time)
        return mirror.columns.x[i] === time && time !== points[k - 1]?.[0] ? [[i, value] as const] : []
      })
    this.ours.apply(patch)
    let kept = false
    if (patch.kind === 'splice') {
      this.remove(placed(removed).map(([i]) => i))
      this.add(added)
    } else if (added.length > 0) {
      const wanted = placed(added)
      const runs = fromAscending(wanted.map(([i]) => i))
      kept =
        !isExtension(step) &&
        this.tryWriting(this.selecting(runs), step, runs) &&
        wanted.every(([i, value]) => mirror.agree(value, mirror.columns.y[i]))
      if (!kept) {
        this.rollBack(start)
        this.assign(wanted)
      }
    }
    this.commit(start, step)
    return kept
  }

  /** Writes whatever makes the mirror have just these points, and gives the times at which it did not. */
  reconcile(wanted: readonly TimedValue[], note: string): number[] {
    const start = this.operations.length
    const { x, y } = this.mirror.columns
    const [changed, removed, added, times]: [IndexedValue[], number[], TimedValue[], number[]] = [
      [],
      [],
      [],
      [],
    ]
    for (let i = 0, k = 0; i < x.length || k < wanted.length;) {
      const [time, value] = wanted[k] ?? [Infinity, NaN]
      if (x[i] < time) {
        times.push(x[i])
        removed.push(i++)
      } else if (x[i] !== time) {
        times.push(time)
        added.push(wanted[k++])
      } else {
        if (!this.mirror.agree(value, y[i])) {
          times.push(time)
          changed.push([i, value])
        }
        i++
        k++
      }
    }
    this.assign(changed)
    this.remove(removed)
    this.add(added)
    this.commit(start, { note })
    return times
  }

  private commit(start: number, { author, note }: Pick<Step, 'author' | 'note'>): void {
    this.mirror.commit()
    const last = this.operations.at(-1)
    if (last && this.operations.length > start) Object.assign(last, author && { author }, note && { note })
  }

  private rollBack(start: number): void {
    this.mirror.rollBack()
    this.operations.length = start
  }

  /** Writes the step itself, if qc-utils has it. Its filter is kept too, if it finds the same points there. */
  private async tryAsItIs(step: Step, filter: Entry | undefined): Promise<boolean> {
    if (isExtension(step)) return false
    const { runs = NO_RUNS, order } = filter?.selection ?? {}
    // Indices are always written in ascending order, which would put a list of values with the wrong points.
    if (order && step.args.some(Array.isArray)) return false
    let selecting: QcScriptOperation | undefined
    if (filter) {
      const { method } = filter.step
      const isRule = method !== 'SELECTION' && !operationOf(method).extension
      const args = isRule && closedArguments(filter.step)
      if (args && (await this.mirror.selects(method, args, runs))) selecting = { method, args }
      else if (runs.length > 0) selecting = this.selecting(runs)
      else return false
    }
    return this.tryWriting(selecting, step, runs)
  }

  private tryWriting(selecting: QcScriptOperation | undefined, step: Step, runs: Runs): boolean {
    const args = closedArguments(step)
    const isTooLarge = (part: unknown): boolean => JSON.stringify(part ?? []).length > this.mostBytes
    if (this.mostBytes < Infinity && [selecting, args].some(isTooLarge)) return false
    try {
      this.write(selecting, step.method, args, runs)
      return true
    } catch (error) {
      if (error instanceof Interrupted) throw error
      return false
    }
  }

  private pieces<T>(items: T[]): T[][] {
    const size = Math.floor(this.mostBytes / BYTES_A_POINT)
    const pieces: T[][] = []
    for (let start = 0; start < items.length; start += size) pieces.push(items.slice(start, start + size))
    return pieces
  }

  private assign(points: IndexedValue[]): void {
    for (const piece of this.pieces(points)) {
      const runs = fromAscending(piece.map(([i]) => i))
      const values = piece.map(([, value]) => this.written(value))
      if (values.every((value) => value === values[0]))
        this.write(this.selecting(runs), 'CHANGE_VALUES', ['ASSIGN', values[0]], runs)
      else this.write(this.selecting(runs), 'ASSIGN_VALUES_BULK', [values], runs)
    }
  }

  /** The last piece goes first, so that the indices of the others stay true. */
  private remove(indices: number[]): void {
    for (const runs of this.pieces(indices).reverse().map(fromAscending))
      this.write(this.selecting(runs), 'DELETE_POINTS', [], runs)
  }

  private add(points: TimedValue[]): void {
    for (const piece of this.pieces(points))
      this.write(
        undefined,
        'ADD_POINTS',
        [piece.map(([time, value]) => [time, this.written(value)])],
        NO_RUNS,
      )
  }

  private written(value: number): number {
    if (Number.isNaN(value)) this.numbersForNaN++
    return this.mirror.written(value)
  }

  /** A filter for points of the mirror as it is now. */
  private selecting(runs: Runs): QcScriptOperation {
    const { x } = this.mirror.columns
    const [start, end] = runs
    const [from, to] = [x[start], x[end - 1]]
    const isSpan = runs.length === 2 && x[start - 1] !== from && x[end] !== to
    return isSpan && end - start > MOST_INDICES_OF_A_SPAN
      ? { method: 'DATETIME_RANGE', args: [from, to] }
      : { method: 'SELECTION', args: [toIndices(runs)] }
  }

  private write(selecting: QcScriptOperation | undefined, method: Method, args: unknown[], runs: Runs): void {
    this.mirror.edit(method, args, runs)
    this.operations.push(...(selecting ? [selecting] : []), { method, args })
  }
}

/** A copy of a step's arguments with a time for each open end, since only Gaugebook is known to read null so. */
function closedArguments({ method, args }: Step): unknown[] {
  const { parameters } = operationOf(method)
  return args.map((value, k) => {
    if (parameters[k].kind === 'time') return value ?? -MAX_TIME
    if (parameters[k].kind !== 'range') return structuredClone(value)
    const [from, to] = value as Range
    return [from ?? -MAX_TIME, to ?? MAX_TIME]
  })
}
