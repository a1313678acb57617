import { describe, expect, it } from 'vitest'
import {
  applyScript,
  EnumEditOperations,
  EnumFilterOperations,
  exportForHydroServer,
  ObservationRecord,
  serializeHistory,
} from '../../../kernel/engine'
import { readSeries } from '../../../kernel/files'
import { describeShared, readSharedJson } from '../../shared-data'
import { randomEdit, randomFilter, randomFrom, randomSeries } from '../random-steps'
import { bytesOf, MINUTE, recordOf, START, valuesOf } from '../records'
import { FROZEN } from './frozen'
import { replayStrictly } from './strict-reader'

const callsOf = ({ script }) => script.operations.map(({ method, args }) => [method, ...args])

/** The first point at which a replay is not the record to float32 precision. */
function firstDifference(record, replayed) {
  const [ours, theirs] = [record, replayed].map(({ dataX, dataY }) => ({ x: [...dataX], y: [...dataY] }))
  if (ours.x.length !== theirs.x.length) return `${ours.x.length} points, replayed as ${theirs.x.length}`
  const noData = Math.fround(Number.isNaN(record.noDataValue) ? -9999 : record.noDataValue)
  const i = ours.y.findIndex((value, i) => {
    const other = theirs.y[i]
    if (ours.x[i] !== theirs.x[i]) return true
    if (Number.isNaN(value)) return !Number.isNaN(other) && other !== noData
    if (Math.fround(value) === other) return false
    return value === record.noDataValue || !(Math.abs(value - other) <= Math.abs(value) / 2 ** 22)
  })
  return i < 0 ? undefined : `point ${i} is ${ours.y[i]}, replayed as ${theirs.y[i]}`
}

/** Exports, and proves the export on the raw data both with its NaN and with the no-data value in their place. */
async function exported(record, label) {
  const before = bytesOf(record)
  const result = await exportForHydroServer(record)
  expect(bytesOf(record) === before, label).toBe(true)
  const [datetimes, raw] = [record.rawData.datetimes, record.rawData.dataValues].map((column) => [...column])
  const numbered = raw.map((value) => (Number.isNaN(value) ? result.script.gaugebook.noDataValue : value))
  for (const dataValues of raw.includes(NaN) ? [raw, numbered] : [raw]) {
    const replayed = await replayStrictly(JSON.stringify(result.script), { datetimes, dataValues })
    expect(firstDifference(record, replayed), label).toBeUndefined()
  }
  return result
}

const TESTS = { gross_range_test: { fail_span: [-5, 20] }, spike_test: { suspect_threshold: 0.15 } }
const VISITS = [
  { time: START + 2 * MINUTE },
  { time: START + 20 * MINUTE, before: 2, after: 2.3 },
  { time: START + 300 * MINUTE, standard1: 0, reading1: 0.1, standard2: 10, reading2: 9.7 },
]
const OTHER = recordOf([0, 1, 3, 2, -9999, 5, 1, 4, 2, 7, 3], {
  minutes: [-1, 0, 1, 2, 3, 4, 5, 7, 8, 9, 1e7],
})
const OUR_FILTERS = [
  ['MISSING'],
  ['REPEATED_TIMES'],
  ['DATETIME_RANGE', null, START + 9 * MINUTE],
  ['CHANGE_PER_TIME', 'Greater than', 0.15, 'm', true],
  ['QUALITY', ['rejected', 'questionable']],
  ['QUALIFIER'],
  ['CHANGE_OVER', [3, 'm'], 0.15],
  ['SAME_TIMES', OTHER.select.above(2), [30, 's']],
  ['QARTOD', TESTS],
]
const OUR_EDITS = [
  ['RESTORE_RAW'],
  ['RESTORE_RAW'],
  ['PROTECT'],
  ['UNPROTECT'],
  ['MARK_QUALITY', 'rejected'],
  ['MARK_QUALITY', 'missing'],
  ['ADD_QUALIFIERS', 'ice'],
  ['REMOVE_QUALIFIERS'],
  ['FLAG_QARTOD', TESTS],
  ['CORRECT_FROM_VISITS', VISITS],
  ['CORRECT_FROM_VISITS', VISITS, 'temperature'],
  ['REJECT_SUGGESTIONS', START, START + 5 * MINUTE],
  ['APPROVE', START + 3 * MINUTE, START + 8 * MINUTE],
  ['UNAPPROVE', START + 5 * MINUTE],
  ['ADOPT', OTHER],
  ['FILL_FROM', OTHER],
  ['INTERPOLATE', [3, 'm']],
  ['CORRECT_CLOCK', 20, 's'],
  ['SNAP', 2, 'm'],
  ['SHIFT_DATETIMES', 1, 'M'],
  ['CHANGE_VALUES', 'SUB', 2],
]

describe('an export for HydroServer', () => {
  it('gives our series there, for any history', async () => {
    let [edits, rewrites] = [0, 0]
    const untried = new Set(Object.keys({ ...EnumFilterOperations, ...EnumEditOperations }))
    for (let seed = 1; seed <= 250; seed++) {
      const random = randomFrom(seed)
      const { pick, next, int } = random
      const data = randomSeries(random)
      const quality = next() < 0.3 ? data.datetimes.map(() => (next() < 0.2 ? 0x80000003 : 0)) : undefined
      const record = new ObservationRecord(
        { ...data, quality },
        { noDataValue: pick([-9999, -9999, NaN, 0]), dialect: pick(['default', 'default', 'qc-utils']) },
      )
      if (next() < 0.25) await record.applyWindow(START + int(0, 4) * MINUTE, START + int(5, 400) * MINUTE)
      for (let k = int(1, 8); k > 0; k--) {
        const filter = next() < 0.25 ? pick(OUR_FILTERS) : randomFilter(random, record.dataX)
        const { length } = await record.dispatch([filter])
        const edit = next() < 0.4 ? pick(OUR_EDITS) : randomEdit(random, record.dataX, length)
        // After a shift of a month, this would add tens of thousands of points, and only slow the test.
        if (edit[0] === 'FILL_GAPS' && record.endTime - record.beginTime > 10_000 * MINUTE) continue
        await record.dispatch([edit]).then(
          () => edits++,
          (error) => expect(error.message).toMatch(/no neighbour|into the approved span|all at one time/),
        )
      }
      if (next() < 0.2 && record.history.length > 0)
        await record.removeHistoryItem(int(0, record.history.length - 1))
      for (const { method } of record.history) untried.delete(method)
      const [start, end] = [record.rawData.datetimes[0], record.rawData.datetimes.at(-1)]
      if (start !== undefined && end >= start)
        rewrites += (await exported(record, `seed ${seed}`)).rewritten.length
    }
    expect([...untried], 'add these to OUR_FILTERS or OUR_EDITS').toEqual([])
    expect(rewrites, 'some steps were rewritten').toBeGreaterThan(edits / 20)
    expect(rewrites, 'and most were not').toBeLessThan(edits / 2)
  })

  it.each(FROZEN)('gives there what $name gives here', async ({ text, data }) => {
    const { timeZone = '-07:00', noDataValue = -9999, dialect } = JSON.parse(text).gaugebook ?? {}
    const record = await readSeries(data, {
      timeZone,
      noDataValue: noDataValue ?? NaN,
      ...(dialect !== 'default' && { dialect }),
    })
    await applyScript(record, text)
    expect((await exported(record, 'export')).script.version).toBe('1')
  })

  it('keeps the steps that qc-utils computes alike', async () => {
    const record = recordOf([0.1, 99, 0.3, 0.7, 0.9], { minutes: [0, 1, 2, 3, 6] })
    const calls = [
      ['VALUE_THRESHOLD', { 'Greater than': 35 }],
      ['INTERPOLATE'],
      ['FILL_GAPS', [1, 'm'], [1, 'm'], true, -9999],
      ['SELECTION', [0, 2]],
      ['CHANGE_VALUES', 'MULT', 1.1],
    ]
    await record.dispatch(calls)
    const result = await exported(record)
    expect(callsOf(result)).toEqual(calls)
    expect(result).toMatchObject({ rewritten: [], notCarried: [] })
  })

  it('lists the points of a filter that would find others there', async () => {
    const record = recordOf([1, -9999, -5, 0.3])
    await record.select.below(0).delete()
    await record.select.equal(0.3).add(1)
    expect(callsOf(await exported(record))).toEqual([
      ['SELECTION', [2]],
      ['DELETE_POINTS'],
      ['SELECTION', [2]],
      ['CHANGE_VALUES', 'ADD', 1],
    ])
  })

  it('mends the few points that a step would get wrong there', async () => {
    const record = recordOf([10, 10, NaN, 10, 10, 10])
    await record.select.all().correctDrift(5)
    const result = await exported(record)
    expect(callsOf(result).slice(1)).toEqual([
      ['DRIFT_CORRECTION', 5],
      ['SELECTION', [2, 5]],
      ['ASSIGN_VALUES_BULK', [-9999, 15]],
    ])
    expect(result).toMatchObject({ rewritten: [1], notCarried: ['NaN is written as -9999, at 1 point.'] })
  })

  it('puts values given out of order with the right points, among repeated times', async () => {
    const record = recordOf([1, 2, 3, 4], { minutes: [1, 1, 1, 2] })
    await record.select.at([2, 0]).apply(['ASSIGN_VALUES_BULK', [30, 10]])
    await record.select.at([3, 0]).apply(['ASSIGN_DATETIMES_BULK', [START + MINUTE, START + MINUTE]])
    expect(valuesOf(record)).toEqual([2, 30, 4, 10])
    await exported(record)
  })

  it('lists flags, failed steps, notes and values that float32 cannot hold', async () => {
    const record = recordOf([1, 2, 3, 4])
    await record.select.at([0]).apply(['MARK_QUALITY', 'rejected'])
    await record.select.at([1]).apply(['ADD_QUALIFIERS', 'ice'])
    await record.select.at([2]).set(1e300, { note: 'Why' })
    const script = serializeHistory(record)
    script.operations.push({ method: 'DELETE_POINTS', args: [] })
    await applyScript(record, script)
    expect((await exported(record)).notCarried).toEqual([
      expect.stringMatching(
        /^Step 1 \(MARK_QUALITY\): .*1 Jan 2024 00:00\. HydroServer scripts hold no quality flags/,
      ),
      expect.stringMatching(/^Step 2 \(ADD_QUALIFIERS\): .*ice/),
      'Step 4 (DELETE_POINTS) failed, and is left out.',
      expect.stringMatching(/too large for float32/),
      expect.stringMatching(/^Notes and authors/),
    ])
  })

  it('writes a correction from visits as its numbers, and lists QARTOD flags and rejections', async () => {
    const record = recordOf([1, 1, 50, 1, 1])
    await record.dispatch([
      ['FLAG_QARTOD', TESTS],
      ['REJECT_SUGGESTIONS', START, START],
      ['CORRECT_FROM_VISITS', [{ time: START }, { time: START + 4 * MINUTE, fouling: 2 }]],
    ])
    const result = await exported(record)
    expect(callsOf(result)).toEqual([
      ['SELECTION', [1, 2, 3, 4]],
      ['ASSIGN_VALUES_BULK', [1.5, 51, 2.5, 3]],
    ])
    expect(result.rewritten).toEqual([2])
    expect(result.notCarried.slice(0, 2)).toEqual([
      expect.stringMatching(/^Step 1 \(FLAG_QARTOD\).*hold no quality flags/),
      expect.stringMatching(/^Step 2 \(REJECT_SUGGESTIONS\).*changes no time or value/),
    ])
  })

  it('counts indices from the window, and replays here too', async () => {
    const record = recordOf([1, 2, 3, 4, 5])
    await record.applyWindow(START + 2 * MINUTE, Infinity)
    await record.select.at([0]).delete()
    const result = await exported(record)
    expect(result.script.window.startDate).toBe('2024-01-01T00:02:00.000Z')
    const fresh = recordOf([1, 2, 3, 4, 5], { dialect: 'qc-utils' })
    expect(await applyScript(fresh, result.script)).toEqual({ applied: 2, failed: [], warnings: [] })
    expect(valuesOf(fresh)).toEqual([4, 5])
  })

  it('writes out a selection that our script holds only by its times', async () => {
    const indices = Array.from({ length: 220_000 }, (_, i) => i)
    const record = recordOf(indices)
    await record.select.at(indices.slice(10)).add(0.5)
    await record.select.at(indices.filter((i) => i % 2)).delete()
    expect(serializeHistory(record).version).toBe('1.1')
    const [span, , scattered] = (await exported(record)).script.operations
    expect(span).toEqual({ method: 'DATETIME_RANGE', args: [START + 10 * MINUTE, START + 219_999 * MINUTE] })
    expect(scattered.args[0]).toHaveLength(110_000)
  })
})

describeShared('the 200 recorded runs of qc-utils', () => {
  it('come in as scripts, and go out again with nothing rewritten', async () => {
    for (const [n, { datetimes, dataValues, steps, expected }] of readSharedJson(
      'cases',
      'qc-utils.json',
    ).entries()) {
      const record = new ObservationRecord({ datetimes, dataValues }, { dialect: 'qc-utils' })
      const [startDate, endDate] = [record.beginTime, record.endTime].map((time) => time.toISOString())
      await applyScript(record, {
        version: '1',
        createdAt: endDate,
        window: { startDate, endDate },
        operations: steps,
      })
      const { script, rewritten } = await exportForHydroServer(record)
      const replayed = await replayStrictly(JSON.stringify(script), { datetimes, dataValues })
      expect([[...replayed.dataX], valuesOf(replayed), rewritten], `run ${n}`).toEqual([
        expected.dataX,
        expected.dataY,
        [],
      ])
    }
  })
})
