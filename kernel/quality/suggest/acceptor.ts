import type { EditOptions } from '../../engine/method-options'
import { engineOf, type ObservationRecord } from '../../engine/record'
import { formatSpan } from '../../engine/time'
import { correctionsOf, entriesOf } from './decided'
import type { Fix } from './fixes'
import type { VariableFault } from './suggestion'

/** The suggestions of one search. Each is applied at most once, and only to the values that it was made for. */
export class Acceptor {
  /** Each one's suspect values as they were searched, and as drifts from this list have left them. */
  private readonly judged: Map<VariableFault, Float64Array[]>
  private readonly earlierSteps: Set<string>
  private turn: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly record: ObservationRecord,
    private readonly suggestions: readonly VariableFault[],
  ) {
    this.judged = new Map(suggestions.map((suggestion) => [suggestion, [this.valuesOf(suggestion).slice()]]))
    this.earlierSteps = new Set(engineOf(record).history.entries.map(({ step }) => step.id))
  }

  /** Resolves to the number of points that the fix acted on. */
  accept(suggestion: VariableFault, options: EditOptions): Promise<number> {
    const accepted = this.turn.then(() => this.apply(suggestion, options))
    this.turn = accepted.catch(() => undefined)
    return accepted
  }

  /** Rejects if `accept` would refuse. */
  async check(suggestion: VariableFault): Promise<void> {
    await this.turn
    this.isDue(suggestion)
  }

  async reject(suggestion: VariableFault, options: EditOptions): Promise<void> {
    if (this.isRejected(suggestion)) return
    const { start, end } = suggestion
    // An empty selection leaves no step of its own.
    await this.record.select.at([]).apply(['REJECT_SUGGESTIONS', start, end], options)
  }

  /** Whether it has been neither accepted nor rejected. */
  isOpen(suggestion: VariableFault): boolean {
    return !this.isRejected(suggestion) && !this.isApplied(suggestion.fix)
  }

  isRejected({ start, end }: VariableFault): boolean {
    const rejections = entriesOf(engineOf(this.record), 'REJECT_SUGGESTIONS')
    return rejections.some(({ step: { args } }) => args[0] === start && args[1] === end)
  }

  /** False if the fix has been applied already. It throws if the points are no longer those that were judged. */
  private isDue(suggestion: VariableFault): boolean {
    const [[, from, to], edit] = suggestion.fix
    const isFresh =
      this.isFresh(suggestion) && !(edit[0] === 'DRIFT_CORRECTION' && this.isCorrected(from, to))
    if ((!isFresh || edit[0] === 'MARK_QUALITY') && this.isApplied(suggestion.fix)) return false
    if (isFresh) return true
    const { variable, start, end } = suggestion
    throw new Error(
      `The points of ${formatSpan(start, end, this.record.timeZone)}${variable && ` in ${variable}`} have changed since this was suggested. Call suggest again.`,
    )
  }

  private async apply(suggestion: VariableFault, options: EditOptions): Promise<number> {
    if (!this.isDue(suggestion)) return 0
    const { record } = this
    const [[, from, to], edit] = suggestion.fix
    // A drift moves the spikes within it, whose fixes still hold.
    const within =
      edit[0] === 'DRIFT_CORRECTION'
        ? this.suggestions.filter(
            (other) => other !== suggestion && other.end >= from && other.start <= to && this.isFresh(other),
          )
        : []
    const count = await record.select.during(from, to).apply(edit, options)
    for (const other of within) this.judged.get(other)!.push(this.valuesOf(other).slice())
    return count
  }

  private valuesOf({ start, end }: VariableFault): Float64Array {
    const { series } = engineOf(this.record)
    return series.columns.y.subarray(...series.indexSpan([start, end]))
  }

  private isFresh(suggestion: VariableFault): boolean {
    const now = this.valuesOf(suggestion)
    return this.judged
      .get(suggestion)!
      .some((then) => then.length === now.length && then.every((value, k) => Object.is(value, now[k])))
  }

  /** Whether drift or fouling has been corrected within a span since the search. */
  private isCorrected(from: number, to: number): boolean {
    return correctionsOf(engineOf(this.record)).some(
      ({ step, span }) => span && span[0] < to && span[1] > from && !this.earlierSteps.has(step.id),
    )
  }

  /** Whether this filter and edit have acted on any point since the search. */
  private isApplied([[filter, from, to], edit]: Fix): boolean {
    const { entries } = engineOf(this.record).history
    return entries.some(({ step: { method, args } }, k) => {
      const next = method === filter && args[0] === from && args[1] === to ? entries[k + 1] : undefined
      if (!next?.affected || this.earlierSteps.has(next.step.id)) return false
      return JSON.stringify([next.step.method, ...next.step.args]) === JSON.stringify(edit)
    })
  }
}
