// What the hand-written part of the Python package calls, besides the public entry points.
import { inspect } from 'node:util'
import type { ObservationRecord } from '../../engine/record'
import { bundleOf } from '../../jupyter/bundle'
import type { MimeBundle } from '../../jupyter/kernel'
import { inPython } from './wording'

export {
  missingValuesOf,
  recordColumns,
  recordFromColumns,
  stationColumns,
  tableColumns,
  usualZoneName,
} from './columns'

/** How a value shows itself under a cell. */
export const bundle = (value: object): MimeBundle | Promise<MimeBundle> => bundleOf(value)

/** How it prints. */
export async function text(value: object): Promise<string> {
  const printsItself = inspect.custom in value || !(Symbol.for('Jupyter.display') in value)
  const printed = printsItself ? inspect(value) : String((await bundleOf(value))['text/plain'])
  return printed.replace(/^ObservationRecord\b/, inPython)
}

export const lengthOf = (record: ObservationRecord): number => record.dataX.length

export const itemsOf = (value: Iterable<unknown>): unknown[] => [...value]

/** A call that does nothing, for the end of a cell. */
export const nothing = (): void => undefined
