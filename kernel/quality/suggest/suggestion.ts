import type { EditOptions } from '../../engine/method-options'
import type { SuggestionKind } from './fault'
import type { Fix } from './fixes'

/** What a suggestion says. */
export interface SuggestionFacts {
  /** The time of the first suspect point, in epoch milliseconds. */
  readonly start: number
  /** The time of the last suspect point, in epoch milliseconds. */
  readonly end: number
  /** What was seen, in a sentence. */
  readonly reason: string
  /** From 0.5, barely worth a look, towards 1. It ranks the evidence, and is not a probability. */
  readonly score: number
  readonly kind: SuggestionKind
  /** The proposed fix in words, such as "Interpolate 2 points". */
  readonly action: string
}

/** What can be done with a suggestion. */
export interface SuggestionDecisions<Self> {
  /**
   * Applies the fix, once, and resolves to the number of points that it acted on. It refuses if other edits have
   * changed the suspect points. The default note is the reason.
   */
  accept(options?: EditOptions): Promise<number>
  /** Notes in the history that this is no fault, so that it is not suggested again. No value changes. */
  reject(options?: EditOptions): Promise<void>
  /** This and the others not yet decided that have the same kind and fix. It shows as a table, with pictures. */
  similar(): Self[]
  /** Accepts all of `similar()`, and resolves to the number of points. If the points of any have changed, it accepts none. */
  acceptSimilar(options?: EditOptions): Promise<number>
}

/** A likely fault, and what could be done about it. It changes nothing until it is accepted. */
export interface Suggestion extends SuggestionFacts, SuggestionDecisions<Suggestion> {
  /** The proposed fix as ordinary steps, for `record.dispatch`. */
  readonly fix: Fix
}

/** A likely failure at a station, with one decision for all the variables that it touches. */
export interface StationSuggestion extends SuggestionFacts, SuggestionDecisions<StationSuggestion> {
  /** The names of the variables that it touches. */
  readonly variables: readonly string[]
  /** What it did to each of them. A part can be accepted or rejected by itself. */
  readonly parts: readonly (Suggestion & { readonly variable: string })[]
}

/** A suggestion for one variable, as plain data. */
export interface VariableFault extends SuggestionFacts {
  readonly variable: string
  readonly fix: Fix
}

/** A suggestion for a station, as plain data. */
export interface Failure extends SuggestionFacts {
  readonly variables: readonly string[]
  readonly parts: readonly VariableFault[]
}
