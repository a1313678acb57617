import { inspect } from 'node:util'
import { describe, expect, it } from 'vitest'
import * as engine from '../../kernel/engine'
import { methodsOf, MINUTE, minutesOf, recordOf, START, valuesOf } from './records'

const { ObservationRecord } = engine

describe('a record', () => {
  it('never changes its input, nor follows it', async () => {
    const data = { datetimes: Float64Array.of(1, 2), dataValues: Float64Array.of(5, 6) }
    const record = new ObservationRecord(data)
    await record.select.all().set(0)
    expect([...data.dataValues]).toEqual([5, 6])
    data.dataValues[0] = 99
    await record.reload()
    expect([valuesOf(record), [...record.rawData.dataValues]]).toEqual([
      [5, 6],
      [5, 6],
    ])
  })

  it('sorts stably, with a warning', () => {
    const record = recordOf([1, 2, 3, null], { minutes: [5, 1, 5, 1], quality: [3, 5, 9, 17] })
    expect([minutesOf(record), valuesOf(record), [...record.quality]]).toEqual([
      [1, 1, 5, 5],
      [2, NaN, 1, 3],
      [5, 17, 3, 9],
    ])
    expect(record.warnings).toEqual([expect.stringMatching(/not in order, first at index 1/)])
  })

  it('may be empty', async () => {
    const record = recordOf([])
    expect([record.beginTime, record.endTime, await record.select.gaps(1, 'm').count()]).toEqual([
      null,
      null,
      0,
    ])
  })

  it.each([
    [{ datetimes: [1, 2], dataValues: [1] }, {}, /datetimes has 2 entries but dataValues has 1/],
    [{ datetimes: [1, NaN], dataValues: [1, 2] }, {}, /datetimes\[1\] must be a finite time/],
    [{ datetimes: [null], dataValues: [1] }, {}, /datetimes\[0\] must be a finite time/],
    [{ datetimes: [1], dataValues: [''] }, {}, /dataValues\[0\] must be a number/],
    [{ datetimes: [1], dataValues: [1], quality: [0.5] }, {}, /quality\[0\]/],
    [{ datetimes: [1], dataValues: [1], qualifiers: ['Ice'] }, {}, /qualifiers\[0\] must be a list/],
    [undefined, {}, /needs \{ datetimes, dataValues \}/],
    [{ datetimes: [], dataValues: [] }, { timeZone: 'Mountain' }, /timeZone "Mountain" is not known/],
    [{ datetimes: [], dataValues: [] }, { timezone: 'UTC' }, /no option "timezone"/],
    [{ datetimes: [], dataValues: [] }, { dialect: 'odm' }, /dialect must be/],
  ])('refuses %j with %j', (data, options, message) => {
    expect(() => new ObservationRecord(data, options)).toThrow(message)
  })

  it('refuses to be sorted in place', () => {
    const record = recordOf([3, 1, 2])
    expect(() => record.dataY.sort()).toThrow('dataY.slice().sort()')
    expect(() => record.dataY.subarray(0, 2).sort()).toThrow('outside its history')
    expect([...record.dataY.subarray(1)]).toEqual([1, 2])
    expect(() => record.quality.sort()).toThrow('quality.slice().sort()')
    expect([...record.dataY.slice().sort()]).toEqual([1, 2, 3])
    expect(record.dataY).toEqual(Float64Array.of(3, 1, 2))
  })

  it('prints its history with the arguments and the sentences', async () => {
    const record = recordOf([1, 2])
    await record.select.at([1]).add(5)
    expect(inspect(record.history)).toMatch(
      /selected: \[ 1 \][^]*args: \[ 'ADD', 5 \],\s+description: 'Added 5/,
    )
  })

  it('keeps filters and edits apart on request', async () => {
    const record = recordOf([1, 2])
    await expect(record.dispatchFilter('DELETE_POINTS')).rejects.toThrow('is not a filter')
    await expect(record.dispatchAction('PERSISTENCE', 2)).rejects.toThrow('is not an edit')
    await expect(record.dispatch(['SELECTION', [1]])).rejects.toThrow('A chain is one list of steps')
    await record.dispatchFilter('SELECTION', Uint32Array.of(1))
    await record.dispatchAction('DELETE_POINTS')
    expect(valuesOf(record)).toEqual([1])
  })
})

describe('the fluent layer', () => {
  it('finds points without touching the history', async () => {
    const record = recordOf([1, 5, 5, 5, 9, -9999], { minutes: [0, 1, 2, 3, 9, 10], timeZone: '+05:30' })
    const { select } = record
    const found = [
      select.above(5),
      select.below(5),
      select.outside(2, 8),
      select.equal(5, { from: '2024-01-01 05:32' }),
      select.stuck(3),
      select.gaps(5, 'm'),
      select.during(new Date(START + 3 * MINUTE), '2024-01-01T00:09:00Z'),
      select.where('CHANGE', 'Greater than', 3),
    ].map((points) => points.indices())
    expect(await Promise.all(found)).toEqual([[4], [0], [0, 4], [2, 3], [1, 2, 3], [3, 4], [3, 4], [1, 4]])
    expect(record.history).toEqual([])
  })

  it('makes the same steps as dispatch, with text dates stored as numbers', async () => {
    const record = recordOf([1, 1, 1])
    await record.select.during('2024-01-01 00:01', null).correctDrift(2)
    expect([methodsOf(record), valuesOf(record)]).toEqual([
      ['DATETIME_RANGE', 'DRIFT_CORRECTION'],
      [1, 1, 3],
    ])
    expect(record.history[0].args).toEqual([START + MINUTE])
  })

  it('refuses a misspelt option rather than editing everything', async () => {
    const record = recordOf([1, 2])
    expect(() => record.select.above(0, { start: '2025-01-01' })).toThrow('{ from, to }')
    await expect(record.fillGaps([1, 'm'], { fill: 0 })).rejects.toThrow(
      '{ longerThan, value, from, to, note }, not "fill"',
    )
    await expect(record.select.all().delete('why')).rejects.toThrow('{ note }, not "why"')
  })
})

it('exports qc-utils’ small functions and constants', async () => {
  expect([0, 2, 9].map((x) => engine.findFirstGreaterOrEqual([1, 2, 2, 3], x))).toEqual([0, 1, 4])
  expect([0, 2, 9].map((x) => engine.findLastLessOrEqual([1, 2, 2, 3], x))).toEqual([-1, 2, 3])
  expect([12, 1500, 120_000].map(engine.formatDuration)).toEqual(['12 ms', '1.50 s', '2.00 m'])
  expect([new Date(START)].map(engine.formatDate)).toEqual(['Jan 01, 2024, 00:00:00'])
  expect(await engine.measureEllapsedTime(async () => 7)).toEqual({
    response: 7,
    duration: expect.any(Number),
  })
  expect([engine.timeUnitMultipliers.M, engine.INCREASE_AMOUNT, engine.QC_SCRIPT_VERSION]).toEqual([
    2_592_000,
    20_000,
    '1',
  ])
  expect([engine.EnumEditOperations.FILL_GAPS, engine.EnumFilterOperations.CHANGE]).toEqual([
    'FILL_GAPS',
    'CHANGE',
  ])
  expect([engine.parseHistory, engine.applyHistory]).toEqual([engine.parseScript, engine.applyScript])
})
