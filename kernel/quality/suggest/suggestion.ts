import type { EditOptions } from '../../engine/method-options'
import type { SuggestionKind } from './fault'
import type { Fix } from './fixes'

/** A likely fault, and what could be done about it. It changes nothing until it is accepted. */
export interface Suggestion {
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
  /** The proposed fix as ordinary steps, for `record.dispatch`. */
  readonly fix: Fix
  /**
   * Applies the fix, once, and resolves to the number of points that it acted on. It refuses if other edits have
   * changed the suspect points. The default note is the reason.
   */
  accept(options?: EditOptions): Promise<number>
  /** Notes in the history that this is no fault, so that it is not suggested again. No value changes. */
  reject(options?: EditOptions): Promise<void>
}

export type SuggestionFields = Omit<Suggestion, 'accept' | 'reject'>
