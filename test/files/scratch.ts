import path from 'node:path'
import { readSeries } from '../../kernel/files'
import { temporaryFolder } from '../temporary-folder'

/** The path of a new file with this content, which lasts for the running test. */
export const scratchFile = (content, name = 'site.csv') =>
  path.join(temporaryFolder({ [name]: content }), name)

/** Reads a series from a file with this content. */
export const read = (content, options = {}) => readSeries(scratchFile(content), options)

export const timesOf = (record) =>
  Array.from(record.dataX, (time) => new Date(time).toISOString().replace(/(:00)?\.000Z$/, ''))

export const valuesOf = (record) => [...record.dataY]

export const qualifiersOf = (record) => Array.from(record.dataX, (_, i) => record.qualifiersAt(i))

/** A record's warnings, without the scratch folder's path. */
export const warningsOf = ({ warnings }) => warnings.map((text) => text.replace(/^.*[\\/](?=site\.)/, ''))

const VERDICTS = { 0: '', 3: 'okay', 5: 'missing', 9: 'questionable', 17: 'rejected' }

export const verdictsOf = (record) => Array.from(record.quality, (code: number) => VERDICTS[code])
