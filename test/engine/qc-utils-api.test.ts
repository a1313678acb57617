// What programs written for qc-utils rely on, beyond its numbers.
import { expect, it } from 'vitest'
import {
  applyHistory,
  ObservationRecord,
  parseHistory,
  QC_HISTORY_VERSION,
  serializeHistory,
} from '../../kernel/engine'

const data = { datetimes: [0, 1000, 2000, 3000], dataValues: [1, 50, 3, 4] }
async function edited(dialect) {
  const record = new ObservationRecord(data, { dialect })
  await record.applyWindow(0, 2000)
  await record.dispatch([['VALUE_THRESHOLD', { 'Greater than': 35 }], ['INTERPOLATE']])
  return record
}

it.each([
  ['qc-utils', [1, 2, 3]],
  ['default', [1, 50, 3]],
])('applies the window already in force, in the %s dialect', async (dialect, values) => {
  const record = await edited(dialect)
  await record.applyWindow(0, 2000)
  expect([...record.dataY]).toEqual(values)
  await record.applyWindow(0, 3000)
  expect([[...record.dataY], record.history]).toEqual([data.dataValues, []])
})

it('starts with all time as its window, and is loaded at once', async () => {
  const record = new ObservationRecord(data, { dialect: 'qc-utils' })
  expect([record.windowBegin, record.windowEnd, record.isLoading]).toEqual([-Infinity, Infinity, false])
  expect(record.loadingTime).toBeGreaterThanOrEqual(0)
  await record.select.at([0]).delete()
  await record.applyWindow(-Infinity, Infinity)
  expect(record.history.length).toBe(2)
  await record.applyWindow(1000, Infinity)
  expect([record.windowBegin, record.windowEnd]).toEqual([1000, Infinity])
})

it("keeps one history array for the record's life, in that dialect only", async () => {
  const [record, usual] = [await edited('qc-utils'), await edited('default')]
  const [live, copy] = [record.history, usual.history]
  for (const one of [record, usual]) await one.undo()
  expect([live.length, copy.length]).toEqual([1, 2])
  await record.reload()
  expect(live).toEqual([])
  expect(record.history).toBe(live)
})

it.each([
  ['qc-utils', [[1], [], [1], [], [1]]],
  ['default', Array(5).fill(undefined)],
])('resolves undo, redo and reloadHistory as the %s dialect does', async (dialect, expected) => {
  const record = await edited(dialect)
  const calls = [record.undo(), record.undo(), record.redo(), record.redo(), record.reloadHistory(0)]
  expect(await Promise.all(calls)).toEqual(expected)
})

it("takes a step's comment and performedBy as its note and author", async () => {
  const record = new ObservationRecord(data, { dialect: 'qc-utils' })
  const operations = [
    { method: 'SELECTION', args: [[1]], comment: null, performedBy: { name: 'day shift' } },
    { method: 'INTERPOLATE', args: [], comment: 'Spike', performedBy: 'night shift' },
  ]
  await applyHistory(
    record,
    parseHistory({ ...serializeHistory(record), version: QC_HISTORY_VERSION, operations }),
  )
  expect(serializeHistory(record).operations.map(({ note, author }) => [note, author])).toEqual([
    [undefined, 'day shift'],
    ['Spike', 'night shift'],
  ])
})
