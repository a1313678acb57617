/** Tells which columns of several downloads are one variable. */
import { looseName } from '../layout/column-names'
import type { RawSeries } from '../records/raw-series'
import { byStart } from './join-series'
import type { Part } from './one-unit'

/** What was read from one file. */
export interface Download {
  file: string
  series: RawSeries[]
}

const shortNames = ({ name, aliases }: RawSeries): string[] => [name, ...aliases].map(looseName)

/** From the surest to the loosest. The last ignores a unit or a serial number in the name. */
const SAME_VARIABLE: ((a: RawSeries, b: RawSeries) => boolean)[] = [
  (a, b) => a.name === b.name,
  (a, b) => a.wanted !== undefined && a.wanted === b.wanted,
  (a, b) => looseName(a.name) === looseName(b.name),
  (a, b) => shortNames(a).some((name) => shortNames(b).includes(name)),
]

/** The parts of each variable, in the order in which the variables first appear. */
export function matchVariables(downloads: readonly Download[]): Part[][] {
  const variables: Part[][] = []
  const files = downloads.map(({ file, series }) => series.map((one): Part => ({ file, series: one })))
  for (const parts of files.filter(({ length }) => length > 0).sort((a, b) => byStart(a[0], b[0]))) {
    const [unplaced, free] = [new Set(parts), new Set(variables)]
    for (const isSame of SAME_VARIABLE)
      for (const part of unplaced) {
        const fits = (variable: Part[], { series }: Part): boolean =>
          isSame(variable[0].series, series) || isSame(variable.at(-1)!.series, series)
        const found = [...free].filter((variable) => fits(variable, part))
        // With two candidates on either side, a guess could put one sensor's readings in another's record.
        if (found.length !== 1 || [...unplaced].some((other) => other !== part && fits(found[0], other)))
          continue
        found[0].push(part)
        free.delete(found[0])
        unplaced.delete(part)
      }
    for (const part of unplaced) variables.push([part])
  }
  return variables
}
