import { ObservationRecord } from '../../kernel/engine'

export const START = Date.UTC(2024, 0, 1)
export const MINUTE = 60_000

/** A record of `values`, a minute apart unless `minutes` says when. */
export const recordOf = (values, { minutes, quality, qualifiers, ...options } = {}) =>
  new ObservationRecord(
    {
      datetimes: values.map((_, i) => START + (minutes?.[i] ?? i) * MINUTE),
      dataValues: values,
      quality,
      qualifiers,
    },
    options,
  )

export const valuesOf = (record) => [...record.dataY]
export const minutesOf = (record) => Array.from(record.dataX, (time) => (time - START) / MINUTE)
export const methodsOf = (record) => record.history.map(({ method }) => method)

const hex = (column) => Buffer.from(column.buffer, column.byteOffset, column.byteLength).toString('hex')

/** Times, values and quality codes, byte for byte. */
export const bytesOf = (record) => [record.dataX, record.dataY, record.quality].map(hex).join(' ')

/** The values after selecting `indices` of a new record and making one edit. */
export async function edited(values, indices, edit, options) {
  const record = recordOf(values, options)
  await record.dispatch([['SELECTION', indices], edit])
  return valuesOf(record)
}
