import { engineOf, type ObservationRecord } from '../../engine/record'
import { undecided } from './decided'
import { detect, type DetectOptions } from './detect'
import { CERTAIN } from './finding'
import { proposalsFor } from './fixes'
import type { SuggestionFields } from './suggestion'

/** The suggestions for a record as plain data, the strongest first, and of equals the earliest. */
export function rankFaults(
  record: ObservationRecord,
  options: Omit<DetectOptions, 'unit'>,
): SuggestionFields[] {
  const engine = engineOf(record)
  const { x } = engine.series.columns
  const { findings, setting } = detect(engine.series, { ...options, unit: record.unit })
  // A fault that is decided still bounds the fixes of those after it.
  const proposals = proposalsFor(engine, findings, setting)
  return undecided(engine, findings)
    .map((finding) => {
      const { kind, first, last, reason, strength } = finding
      const capped = Math.min(strength, CERTAIN)
      const score = Math.round((1000 * capped) / (capped + 1)) / 1000
      return { start: x[first], end: x[last], reason, score, kind, ...proposals.get(finding)! }
    })
    .sort((a, b) => b.score - a.score)
}
