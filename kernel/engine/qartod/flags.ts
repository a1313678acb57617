import type { Blocks } from '../series/blocks'
import type { Rows } from '../series/rows'

export const GOOD = 1
export const UNKNOWN = 2
export const SUSPECT = 3
export const FAIL = 4
export const MISSING = 9

/** What a test reads. The tests' loops are written out by hand, since a call for each point would double their cost. */
export interface Readings extends Pick<Rows, 'x' | 'y'> {
  readonly noDataValue: number
  readonly blocks: Blocks
}

/** Whether differences can be taken with a value. Like ioos_qc, those tests count an infinity as missing. */
export const isUsable = (value: number, noDataValue: number): boolean =>
  value - value === 0 && value !== noDataValue

/** Whether every value of a block is usable. */
const isWhole = ({ missing, low, high }: Blocks, b: number): boolean =>
  missing[b] === 0 && low[b] > -Infinity && high[b] < Infinity

/** The indices of the values that are not usable, in order. */
export function unusableIn({ y, noDataValue, blocks }: Readings): number[] {
  const indices: number[] = []
  for (let b = 0; b < blocks.count; b++)
    if (!isWhole(blocks, b))
      for (let i = blocks.starts[b]; i < blocks.starts[b + 1]; i++)
        if (!isUsable(y[i], noDataValue)) indices.push(i)
  return indices
}
