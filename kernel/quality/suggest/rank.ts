import { engineOf, type ObservationRecord } from '../../engine/record'
import { undecided } from './decided'
import { detect, type DetectOptions } from './detect'
import { CERTAIN } from './fault'
import { proposalsFor } from './fixes'
import type { SuggestionFields } from './suggestion'

/** The suggestions for a record as plain data, the strongest first, and of equals the earliest. */
export function rankFaults(
  record: ObservationRecord,
  options: Omit<DetectOptions, 'unit'>,
): SuggestionFields[] {
  const engine = engineOf(record)
  const { x } = engine.series.columns
  const { faults, criteria } = detect(engine.series, { ...options, unit: record.unit })
  // A fault that is decided still bounds the fixes of those after it.
  const proposals = proposalsFor(engine, faults, criteria)
  return undecided(engine, faults)
    .map((fault) => {
      const { kind, first, last, reason, strength } = fault
      const capped = Math.min(strength, CERTAIN)
      const score = Math.round((1000 * capped) / (capped + 1)) / 1000
      return { start: x[first], end: x[last], reason, score, kind, ...proposals.get(fault)! }
    })
    .sort((a, b) => b.score - a.score)
}
