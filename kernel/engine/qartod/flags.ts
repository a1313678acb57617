import type { Rows } from '../series/rows'

export const GOOD = 1
export const UNKNOWN = 2
export const SUSPECT = 3
export const FAIL = 4
export const MISSING = 9

/** What a test reads. The tests' loops are written out by hand, since a call for each point would double their cost. */
export interface Readings extends Pick<Rows, 'x' | 'y'> {
  readonly noDataValue: number
}

/** Whether differences can be taken with a value. Like ioos_qc, those tests count an infinity as missing. */
export const isUsable = (value: number, noDataValue: number): boolean =>
  value - value === 0 && value !== noDataValue

const WEAKEST_FIRST = [MISSING, UNKNOWN, GOOD, SUSPECT, FAIL]

/** The stronger of flags a and b is at `a * 16 + b`. */
const STRONGER = Uint8Array.from(
  { length: 256 },
  (_, k) => WEAKEST_FIRST[Math.max(0, WEAKEST_FIRST.indexOf(k >> 4), WEAKEST_FIRST.indexOf(k & 15))],
)

/** The strongest flag at each position of one or more lists of flags of equal length. */
export function aggregate([first, ...others]: readonly Uint8Array[]): Uint8Array {
  const strongest = first.slice()
  for (const flags of others)
    for (let i = 0; i < strongest.length; i++) strongest[i] = STRONGER[(strongest[i] << 4) | flags[i]]
  return strongest
}
