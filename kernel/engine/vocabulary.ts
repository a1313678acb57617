/** The arithmetic of `CHANGE_VALUES`. */
export const Operator = { ADD: 'ADD', SUB: 'SUB', MULT: 'MULT', DIV: 'DIV', ASSIGN: 'ASSIGN' } as const
export type Operator = (typeof Operator)[keyof typeof Operator]

/** The comparisons that filters make. */
export const FilterOperation = {
  LT: 'Less than',
  LTE: 'Less than or equal to',
  GT: 'Greater than',
  GTE: 'Greater than or equal to',
  E: 'Equal',
} as const
export type FilterOperation = (typeof FilterOperation)[keyof typeof FilterOperation]

/** Units of time. Case matters: 'm' is a minute and 'M' a month. */
export const TimeUnit = {
  SECOND: 's',
  MINUTE: 'm',
  HOUR: 'h',
  DAY: 'D',
  WEEK: 'W',
  MONTH: 'M',
  YEAR: 'Y',
} as const
export type TimeUnit = (typeof TimeUnit)[keyof typeof TimeUnit]

/** Seconds per unit. As a duration, a month is 30 days and a year 365. */
export const timeUnitMultipliers: Readonly<Record<TimeUnit, number>> = Object.freeze({
  s: 1,
  m: 60,
  h: 3_600,
  D: 86_400,
  W: 7 * 86_400,
  M: 30 * 86_400,
  Y: 365 * 86_400,
})
