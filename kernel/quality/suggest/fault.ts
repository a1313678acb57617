import type { Quantity } from './parameters'

/** What is thought to be wrong. Where two kinds of like extent meet, the earlier one here names the fault. */
export const KINDS = [
  'error code',
  'out of range',
  'out of water',
  'stuck',
  'noise',
  'spike',
  'step',
] as const
export type SuggestionKind = (typeof KINDS)[number]

/** A fault that one detector sees. */
export interface Fault {
  readonly kind: SuggestionKind
  /** Indices in the record, both included. */
  readonly first: number
  readonly last: number
  /** The evidence, as a multiple of the least that is reported. */
  readonly strength: number
  readonly reason: string
  /** One of its ends is a guess, so good readings may lie within it. */
  readonly vague?: boolean
  /** Of a step: the change of level, from `first` to `last`. */
  readonly rise?: number
}

/** The strength of what is no matter of degree. */
export const CERTAIN = 100

/** How much evidence is enough. None has a unit. */
export interface Thresholds {
  /** A jump is this many times the largest break of a usual day. */
  readonly jump: number
  /** A stuck run has this much evidence, which is about minus the logarithm of its chance. */
  readonly stuck: number
  /** The zigzags of a burst are this many times the largest break of a usual day. */
  readonly noise: number
}

export const THRESHOLDS: Thresholds = { jump: 4, stuck: 10, noise: 1 }

/** What a detector knows besides the readings. */
export interface Criteria {
  readonly quantity: Quantity
  readonly thresholds: Thresholds
  /** A value or a difference in words, with its unit. */
  amount(value: number): string
}
