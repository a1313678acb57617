import type { Quantity } from './parameters'

/** What is thought to be wrong. Where two kinds of like extent meet, the earlier one here names the fault. */
export const KINDS = [
  'error code',
  'out of range',
  'out of water',
  'stuck',
  'bad temperature',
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
  /** How far the readings leap or zigzag, if that is the evidence. Of a step, the change from `first` to `last`. */
  readonly rise?: number
  /** The sensor was in air, and so were any others on its sonde. */
  readonly inAir?: boolean
  /** It was seen in another variable. */
  readonly borrowed?: boolean
  /** It goes on into an approved or rejected span, so a reading beside it is no good either. */
  readonly cut?: boolean
}

/** Whether the sensor was measuring nothing, and not merely measuring badly. */
export const isOutage = ({ kind }: Pick<Fault, 'kind'>): boolean =>
  kind !== 'spike' && kind !== 'noise' && kind !== 'step'

/** A leap with only this much strength is reported if the sonde was being handled then. */
export const FAINT = 0.5
/** A spike or a stuck run this strong is beyond doubt. */
export const PLAIN = 3
/** The strength of what is no matter of degree. */
export const CERTAIN = 100

/** How much evidence is enough. */
export interface Thresholds {
  /** A jump is this many times the largest break of a usual day. */
  readonly jump: number
  /** A stuck run has this much evidence, which is about minus the logarithm of its chance. */
  readonly stuck: number
  /** The zigzags of a burst are this many times the largest break of a usual day. */
  readonly noise: number
  /** A leap or zigzag under this share of the record's range needs more evidence, in proportion. */
  readonly size: number
  /** A shift of level is this many times the usual one from a day to the next. */
  readonly shift: number
  /** A spike of turbidity is this many times the water beside it, and this many NTU above it. */
  readonly ratio: number
  readonly turbid: number
  /** In a storm, stage rises by this many usual daily swings. */
  readonly storm: number
}

export const THRESHOLDS: Thresholds = {
  jump: 5,
  stuck: 10,
  noise: 1,
  size: 0.1,
  shift: 2,
  ratio: 3,
  turbid: 30,
  storm: 3,
}

/** How faint a sign is enough for a suggestion. */
export type Sensitivity = 'low' | 'normal' | 'high'
/** The evidence that each asks for, as a multiple of the normal. */
const EVIDENCE: Record<Sensitivity, number> = { low: 2, normal: 1, high: 2 / 3 }
export const SENSITIVITIES = Object.keys(EVIDENCE) as Sensitivity[]

export function thresholdsAt(sensitivity: Sensitivity = 'normal'): Thresholds {
  const scaled = Object.entries(THRESHOLDS).map(([name, value]) => [name, value * EVIDENCE[sensitivity]])
  return { ...(Object.fromEntries(scaled) as Thresholds), storm: THRESHOLDS.storm }
}

/** What a detector knows besides the readings. */
export interface Criteria {
  readonly quantity: Quantity
  readonly thresholds: Thresholds
  /** A value or a difference in words, with its unit. */
  amount(value: number): string
}
