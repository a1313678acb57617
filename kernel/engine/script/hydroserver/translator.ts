import type { Entry } from '../../history/entry'
import type { Step } from '../../history/step'
import { Interrupted } from '../../host'
import { type Method, operationOf } from '../../operations'
import type { Range } from '../../operations/parameters'
import type { Patch } from '../../series/patch'
import { countOf, NO_RUNS, type Runs, toIndices } from '../../series/runs'
import type { Series } from '../../series/series'
import { MAX_TIME } from '../../time'
import type { QcScriptOperation } from '../format'
import { Mirror } from './mirror'

/** An unbroken selection longer than this is written as its dates. */
const MOST_INDICES_OF_A_SPAN = 1000

/** Writes each edit of a history in qc-utils' operations, and runs what it writes, so that nothing rests on trust. */
export class Translator {
  readonly operations: QcScriptOperation[] = []
  /** How many points that are NaN here had to be given a number. */
  numbersForNaN = 0
  readonly mirror: Mirror

  /** `ours` is at its raw data, and moves on with each edit. */
  constructor(private readonly ours: Series) {
    this.mirror = new Mirror(ours)
  }

  /** Takes the next edit, with its filter and its patch. Says whether its own step was enough. */
  async translate({ step, affected }: Entry, filter: Entry | undefined, patch: Patch): Promise<boolean> {
    const { mirror, operations } = this
    const start = operations.length
    const tried = await this.tryAsItIs(step, filter)
    // Taken from the times as they are before the patch.
    const removal = patch.kind === 'splice' && patch.remove.length > 0 && this.selecting(patch.remove)
    this.ours.apply(patch)
    let strays = tried ? mirror.strays(patch) : undefined
    const kept = strays?.length === 0
    // Mending a few points, such as the last of a drift, is shorter than listing all, and keeps the step's meaning.
    if (!strays || 2 * countOf(strays) > affected) {
      mirror.rollBack()
      operations.length = start
      if (patch.kind === 'splice') {
        if (removal) this.write(removal(), 'DELETE_POINTS', [], patch.remove)
        const points = Array.from(patch.rows.x, (time, k) => [time, this.written(patch.rows.y[k])])
        if (points.length > 0) this.write(undefined, 'ADD_POINTS', [points], NO_RUNS)
      }
      strays = mirror.strays(patch)
    }
    if (!strays) throw new Error(`${step.method} left times that adding and deleting points cannot give.`)
    if (strays.length > 0) this.assign(strays)
    mirror.commit()
    const last = operations.at(-1)
    if (last && operations.length > start)
      Object.assign(last, step.author && { author: step.author }, step.note && { note: step.note })
    return kept
  }

  /** Writes the step itself, if qc-utils has it. Its filter is kept too, if it finds the same points there. */
  private async tryAsItIs(step: Step, filter: Entry | undefined): Promise<boolean> {
    if (operationOf(step.method).extension) return false
    const { runs = NO_RUNS, order } = filter?.selection ?? {}
    // Indices are always written in ascending order, which would put a list of values with the wrong points.
    if (order && step.args.some(Array.isArray)) return false
    let selecting: QcScriptOperation | undefined
    if (filter) {
      const { method } = filter.step
      const isRule = method !== 'SELECTION' && !operationOf(method).extension
      const args = isRule && closedArguments(filter.step)
      if (args && (await this.mirror.selects(method, args, runs))) selecting = { method, args }
      else if (runs.length > 0) selecting = this.selecting(runs)()
      else return false
    }
    try {
      this.write(selecting, step.method, closedArguments(step), runs)
      return true
    } catch (error) {
      if (error instanceof Interrupted) throw error
      return false
    }
  }

  private assign(runs: Runs): void {
    const values = toIndices(runs).map((i) => this.written(this.ours.columns.y[i]))
    const selecting = this.selecting(runs)()
    if (values.every((value) => value === values[0]))
      this.write(selecting, 'CHANGE_VALUES', ['ASSIGN', values[0]], runs)
    else this.write(selecting, 'ASSIGN_VALUES_BULK', [values], runs)
  }

  private written(value: number): number {
    if (Number.isNaN(value)) this.numbersForNaN++
    return this.mirror.written(value)
  }

  /** A filter for points of our series as it is now. It is made on demand, since a list of indices can be huge. */
  private selecting(runs: Runs): () => QcScriptOperation {
    const { x } = this.ours.columns
    const [start, end] = runs
    const [from, to] = [x[start], x[end - 1]]
    const isSpan = runs.length === 2 && x[start - 1] !== from && x[end] !== to
    return () =>
      isSpan && end - start > MOST_INDICES_OF_A_SPAN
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
