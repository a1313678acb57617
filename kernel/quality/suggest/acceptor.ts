import type { EditOptions } from '../../engine/method-options'
import { engineOf, type ObservationRecord } from '../../engine/record'
import { formatSpan } from '../../engine/time'
import { correctionsOf } from './decided'
import type { Fix } from './fixes'
import type { SuggestionFields } from './suggestion'

/** The suggestions of one search. Each is applied at most once, and only to the values that it was made for. */
export class Acceptor {
  /** Each one's suspect values as they were searched, and as drifts from this list have left them. */
  private readonly judged: Map<SuggestionFields, Float64Array[]>
  private readonly earlierSteps: Set<string>
  private turn: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly record: ObservationRecord,
    private readonly suggestions: readonly SuggestionFields[],
  ) {
    this.judged = new Map(suggestions.map((suggestion) => [suggestion, [this.valuesOf(suggestion).slice()]]))
    this.earlierSteps = new Set(engineOf(record).history.entries.map(({ step }) => step.id))
  }

  /** Resolves to the number of points that the fix acted on. */
  accept(suggestion: SuggestionFields, options: EditOptions): Promise<number> {
    const accepted = this.turn.then(() => this.apply(suggestion, options))
    this.turn = accepted.catch(() => undefined)
    return accepted
  }

  private async apply(suggestion: SuggestionFields, options: EditOptions): Promise<number> {
    const { record } = this
    const [[, from, to], edit] = suggestion.fix
    const isFresh =
      this.isFresh(suggestion) && !(edit[0] === 'DRIFT_CORRECTION' && this.isCorrected(from, to))
    if ((!isFresh || edit[0] === 'MARK_QUALITY') && this.isApplied(suggestion.fix)) return 0
    if (!isFresh)
      throw new Error(
        `The points of ${formatSpan(suggestion.start, suggestion.end, record.timeZone)} have changed since this was suggested. Call suggest again.`,
      )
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

  private valuesOf({ start, end }: SuggestionFields): Float64Array {
    const { series } = engineOf(this.record)
    return series.columns.y.subarray(...series.indexSpan([start, end]))
  }

  private isFresh(suggestion: SuggestionFields): boolean {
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
