import { SYNTAX } from '../engine/code/syntax'
import type { ObservationRecord } from '../engine/record'
import { stationsOf } from '../station/station'
import type { Cells } from './host'

/** How a cell would name a record: by a variable that holds it, or else through one that holds its station. */
export function nameInCells(record: ObservationRecord, cells: Cells): string | undefined {
  const { literal } = SYNTAX[cells.language ?? 'typescript']
  const site = stationsOf(record)
    .map((station) => cells.nameOf(station))
    .find(Boolean)
  return cells.nameOf(record) ?? (site && `${site}.get(${literal(record.name)})`)
}

/** The variable that such a name starts with. */
export const variableIn = (name: string): string => name.split('.')[0]
