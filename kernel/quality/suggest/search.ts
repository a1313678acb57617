import { engineOf } from '../../engine/record'
import { borrowedFaults, weighedInContext, type Witness } from './context'
import { mergedAroundRejections, unapproved, undecided } from './decided'
import { detect } from './detect'
import { CERTAIN, type Thresholds } from './fault'
import { proposalsFor } from './fixes'
import type { Variable } from './parameters'
import type { VariableFault } from './suggestion'
import { examinedBefore, visitsOf, witnessesFor } from './witness'

export interface RankOptions {
  readonly thresholds: Thresholds
  readonly witnesses: readonly Witness[]
  /** The times of field visits. */
  readonly visits: readonly number[]
}

/** The suggestions for one variable as plain data, the strongest first, and of equals the earliest. */
export function rankFaults(
  variable: Variable,
  { thresholds, witnesses, visits: given }: RankOptions,
): VariableFault[] {
  const { name, record, parameter } = variable
  const engine = engineOf(record)
  const { series } = engine
  const { x, y } = series.columns
  const values = { x, y, isMissing: (value: number) => series.isMissing(value) }
  const visits = Float64Array.from([
    ...given,
    ...visitsOf(engine),
    ...witnesses.flatMap((other) => other.visits),
  ]).sort()
  const seen =
    examinedBefore(variable, thresholds)?.detection ??
    detect(values, { parameter, thresholds, unit: record.unit }).detection
  const parts = weighedInContext(values, seen, witnesses, visits)
  const borrowed = borrowedFaults(values, { ...seen, parts }, parameter, witnesses)
  const faults = unapproved(series, mergedAroundRejections(engine, values, [...parts, ...borrowed]))
  // A fault that is decided still bounds the fixes of those after it.
  const proposals = proposalsFor(engine, faults, seen.criteria, visits)
  return undecided(engine, faults)
    .map((fault) => {
      const { kind, first, last, reason, strength } = fault
      const capped = Math.min(strength, CERTAIN)
      const score = Math.round((1000 * capped) / (capped + 1)) / 1000
      return { variable: name, start: x[first], end: x[last], reason, score, kind, ...proposals.get(fault)! }
    })
    .sort((a, b) => b.score - a.score)
}

export interface SearchOptions {
  readonly thresholds: Thresholds
  /** The times of field visits. */
  readonly visits?: readonly number[]
}

/** The faults of one variable, judged beside the others of its site. */
export const search = (
  variable: Variable,
  site: readonly Variable[],
  { thresholds, visits = [] }: SearchOptions,
): VariableFault[] =>
  rankFaults(variable, { thresholds, visits, witnesses: witnessesFor(variable, site, thresholds) })
