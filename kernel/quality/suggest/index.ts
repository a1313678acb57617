import type { EditOptions } from '../../engine/method-options'
import type { ObservationRecord } from '../../engine/record'
import { Station } from '../../station/station'
import { Acceptor } from './acceptor'
import { showRichly } from './display'
import { failuresOf, likenessOf } from './failures'
import type { Sensitivity } from './fault'
import { searchAskedFor, type StationSuggestOptions, type SuggestOptions } from './options'
import type { Variable, WaterParameter } from './parameters'
import { search } from './search'
import type {
  StationSuggestion,
  Suggestion,
  SuggestionDecisions,
  SuggestionFacts,
  VariableFault,
} from './suggestion'

export type {
  Sensitivity,
  StationSuggestion,
  StationSuggestOptions,
  Suggestion,
  SuggestOptions,
  WaterParameter,
}

type Acceptors = ReadonlyMap<string, Acceptor>

/** Accepts every fault, or none if the points of any have changed. */
async function acceptAll(
  acceptors: Acceptors,
  faults: readonly VariableFault[],
  options?: EditOptions,
): Promise<number> {
  if (faults.length > 1) for (const fault of faults) await acceptors.get(fault.variable)!.check(fault)
  // All are queued at once, so that no later call comes between them.
  const counts = await Promise.all(
    faults.map((fault) => acceptors.get(fault.variable)!.accept(fault, options ?? { note: fault.reason })),
  )
  return counts.reduce((sum, count) => sum + count, 0)
}

/** Gives plain suggestions their methods, and makes them show as tables. Each comes with the faults that it stands for. */
function withDecisions<Facts extends SuggestionFacts, Self extends Facts & SuggestionDecisions<Self>>(
  faultsOf: ReadonlyMap<Facts, readonly VariableFault[]>,
  acceptors: Acceptors,
  searched: readonly Variable[],
): Self[] {
  const shown = <T extends object>(value: T, list: readonly Facts[]): T =>
    showRichly(value, searched, () => list.map((facts) => ({ facts, faults: faultsOf.get(facts)! })))
  const all = [...faultsOf].map(([facts, faults]) => {
    const similar = (): Self[] => {
      const likeness = likenessOf(faults)
      const found = all.filter((other) => {
        const theirs = faultsOf.get(other)!
        return (
          likenessOf(theirs) === likeness &&
          theirs.every((fault) => acceptors.get(fault.variable)!.isOpen(fault))
        )
      })
      return shown(found, found)
    }
    const isMixed = (): boolean =>
      new Set(faults.map((fault) => acceptors.get(fault.variable)!.isRejected(fault))).size > 1
    /** A part that was decided by itself keeps that decision. One decision on the whole can follow another. */
    const open = (): readonly VariableFault[] => {
      const undecided = faults.filter((fault) => acceptors.get(fault.variable)!.isOpen(fault))
      return undecided.length > 0 || isMixed() ? undecided : faults
    }
    const decisions: SuggestionDecisions<Self> = {
      accept: (options) => acceptAll(acceptors, open(), options),
      async reject(options) {
        for (const fault of open())
          await acceptors.get(fault.variable)!.reject(fault, options ?? { note: fault.reason })
      },
      similar,
      acceptSimilar: (options) =>
        acceptAll(
          acceptors,
          similar().flatMap((other) => faultsOf.get(other)!),
          options,
        ),
    }
    // Not enumerable, so that a suggestion prints, copies and compares as plain data.
    for (const [name, value] of Object.entries(decisions)) Object.defineProperty(facts, name, { value })
    return shown(facts, [facts]) as unknown as Self
  })
  const list = [...all]
  return shown(list, list)
}

/**
 * Finds likely faults, with no thresholds to set: spikes, stuck values, error codes, steps at a cleaning, noise bursts
 * and time out of the water. The strongest evidence comes first. The record does not change until one is accepted.
 * @example const [first] = suggest(temp, { parameter: 'temperature', context: [cond, stage] }); await first.accept()
 */
export function suggest(record: ObservationRecord, options?: SuggestOptions): Suggestion[]
/**
 * Finds likely faults in every variable of a station, each judged beside the others. A failure that touches several is
 * one suggestion. Each variable's parameter is taken from its name.
 * @example const [first] = suggest(site); await first.accept()
 */
export function suggest(station: Station, options?: StationSuggestOptions): StationSuggestion[]
export function suggest(
  given: ObservationRecord | Station,
  options: SuggestOptions = {},
): Suggestion[] | StationSuggestion[] {
  const { searched, site, ...settings } = searchAskedFor(given, options)
  const found = searched.map((variable) => search(variable, site, settings))
  const acceptors = new Map(searched.map(({ name, record }, k) => [name, new Acceptor(record, found[k])]))
  if (!(given instanceof Station)) {
    const unnamed = found[0].map((fault) => {
      const { start, end, reason, score, kind, fix, action } = fault
      return [{ start, end, reason, score, kind, fix, action }, [fault]] as const
    })
    return withDecisions<SuggestionFacts, Suggestion>(new Map(unnamed), acceptors, searched)
  }
  const faults = found.flat()
  withDecisions(new Map(faults.map((fault) => [fault, [fault]])), acceptors, searched)
  const failures = failuresOf(faults).map((failure) => [failure, failure.parts] as const)
  return withDecisions<SuggestionFacts, StationSuggestion>(new Map(failures), acceptors, searched)
}
