import { describe, expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { bytesOf, edited, MINUTE, minutesOf, recordOf, START, valuesOf } from './records'

const QC_UTILS = { dialect: 'qc-utils' }

describe('default results', () => {
  it('drift passes over a missing point, selected or not', async () => {
    for (const indices of [
      [0, 1, 2, 3, 4],
      [0, 1, 3, 4],
    ])
      expect(await edited([10, 10, -9999, 10, 10], indices, ['DRIFT_CORRECTION', 4])).toEqual([
        10, 11, -9999, 13, 14,
      ])
  })

  it('interpolation leans only on points that are neither selected nor missing', async () => {
    expect(await edited([7, 50, -9999, 7], [1], ['INTERPOLATE'])).toEqual([7, 7, -9999, 7])
    expect(await edited([999, 999, 3, 4], [0, 1], ['INTERPOLATE'])).toEqual([3, 3, 3, 4])
    await expect(edited([1, NaN], [0], ['INTERPOLATE'])).rejects.toThrow(/INTERPOLATE.*no neighbour/)
  })

  it('takes indices in any order', async () => {
    expect(await edited([1, 2, 3, 4, 5], [3, 1], ['DELETE_POINTS'])).toEqual([1, 3, 5])
    expect(await edited([1, 2, 3, 4], [3, 0, 2], ['ASSIGN_VALUES_BULK', [40, 10, 30]])).toEqual([
      10, 2, 30, 40,
    ])
  })

  it('compares values as given', async () => {
    const record = recordOf([0.1, 0.3, -9999, NaN])
    expect(await record.dispatch('VALUE_THRESHOLD', { Equal: 0.1 })).toEqual([0])
    expect(await record.dispatch('VALUE_THRESHOLD', { 'Greater than': 0.3 })).toEqual([])
    expect(await record.dispatch('VALUE_THRESHOLD', { 'Less than': 0 })).toEqual([])
    expect(await record.dispatch('VALUE_THRESHOLD', { Equal: -9999 })).toEqual([2, 3])
  })

  it('fills a gap that has a missing end with missing', async () => {
    const record = recordOf([1, -9999, 5, 7], { minutes: [0, 2, 3, 5] })
    expect(await record.fillGaps([1, 'm'])).toBe(2)
    expect(valuesOf(record)).toEqual([1, -9999, -9999, 5, 6, 7])
  })

  it('does not take a step of exactly the limit for a gap', async () => {
    expect(await recordOf([1, 2], { minutes: [0, 4.1] }).dispatch('FIND_GAPS', 4.1, 'm')).toEqual([])
  })

  it.each([
    [{}, '2024-02-29', []],
    [QC_UTILS, '2024-03-02', [0, 1]],
  ])('counts months by the dialect %j', async (options, shifted, gap) => {
    const datetimes = [Date.UTC(2024, 0, 31), Date.UTC(2024, 1, 3)]
    const record = new ObservationRecord({ datetimes, dataValues: [1, 2] }, options)
    expect(await record.dispatch('FIND_GAPS', 1, 'M')).toEqual(gap)
    await record.select.at([0]).shift(1, 'M')
    expect(record.endTime).toEqual(new Date(shifted))
  })

  it('warns of repeated times, and lists them', async () => {
    const record = recordOf([1, 2, 3], { timeZone: '-07:00' })
    expect(await record.dispatch('ADD_POINTS', [[START + MINUTE, 9]])).toEqual([2])
    expect(record.warnings).toEqual([
      'Step 1 (ADD_POINTS): Made 1 repeated time (-07:00): 2023-12-31 17:01. The values conflict at each.',
    ])
    await record.undo()
    await record.select.all().shift(1, 'm')
    expect(record.warnings).toEqual([])
  })

  it('warns when arithmetic lands on the no-data value', async () => {
    const record = recordOf([1, 2], { noDataValue: 0 })
    await record.select.all().add(-1)
    expect(record.warnings[0]).toMatch(/1 point came out as the no-data value/)
  })

  it('grows past its spare capacity', async () => {
    const record = recordOf([0, 50_000], { minutes: [0, 50_000] })
    await record.fillGaps([1, 'm'])
    expect(record.dataY.every((value, i) => value === i)).toBe(true)
    expect(record.dataY).toHaveLength(50_001)
    await record.undo()
    expect(valuesOf(record)).toEqual([0, 50_000])
  })
})

describe('quality codes', () => {
  it('say how each value came to be', async () => {
    const record = recordOf([1, 50, 3, 4, 5, 6], { quality: [0, 0, 0, 0, 0, 9] })
    await record.select.at([1]).interpolate()
    await record.select.at([3]).set(9)
    await record.select.at([4]).set(-9999)
    await record.select.at([5]).add(1)
    expect([...record.quality]).toEqual([0, 2435, 0, 4995, 7045, 4489])
  })

  it('move with their points, as qualifiers do', async () => {
    const record = recordOf([1, 2, 3], { quality: [3, 9, 17], qualifiers: [['Ice'], null, ['e', 'A']] })
    await record.select.at([0]).shift(1, 'h')
    await record.select.at([0]).delete()
    expect([...record.quality]).toEqual([17, 3])
    expect([record.qualifiersAt(0), record.qualifiersAt(1)]).toEqual([['A', 'e'], ['Ice']])
  })

  it.each([
    [
      ['CHANGE_VALUES', 'ADD', 10],
      [11, 2, 13, 4],
    ],
    [
      ['ASSIGN_VALUES_BULK', [7, 8, 9]],
      [7, 2, 9, 4],
    ],
    [
      ['DRIFT_CORRECTION', 2],
      [1, 2, 5, 4],
    ],
    [['INTERPOLATE'], [2, 2, 3, 4]],
    [['DELETE_POINTS'], [2, 4]],
    [
      ['SHIFT_DATETIMES', 1, 'h'],
      [2, 4, 1, 3],
    ],
  ])('protect a point from %j', async (edit, values) => {
    const record = recordOf([1, 2, 3, 4], { quality: [0, -2147483645, 0, 0] })
    await record.select.at([0, 1, 2]).apply(edit)
    expect(valuesOf(record)).toEqual(values)
    expect(record.warnings[0]).toMatch(/Skipped 1 protected point of the 3/)
  })
})

describe('restoring to raw', () => {
  it('undoes every kind of change inside the selection, and none outside it', async () => {
    const record = recordOf([0, 1, 2, 3, 4, 5])
    await record.select.all().add(10)
    await record.select.at([2]).delete()
    await record.select.at([2]).shift(10, 's')
    await record.addPoints([[START + 1.5 * MINUTE, 99]])
    await record.select.during(START + MINUTE, START + 4 * MINUTE).restore()
    expect([minutesOf(record), valuesOf(record)]).toEqual([
      [0, 1, 2, 3, 4, 5],
      [10, 1, 2, 3, 4, 15],
    ])
  })
})

describe('bad arguments', () => {
  it.each([
    [['DRIFT_CORRECTION', NaN], /DRIFT_CORRECTION.*value must be a finite number, not NaN/],
    [['DRIFT_CORRECTION', 'x'], /value must be a finite number, not "x"/],
    [['DRIFT_CORRECTION'], /value must be a finite number, not undefined/],
    [['DELETE_POINTS', [1]], /Too many arguments/],
    [['CHANGE_VALUES', 'DIV', 0], /divide by zero/],
    [['CHANGE_VALUES', 'POW', 2], /operator must be one of/],
    [['CHANGE_VALUES', 'MULT', 1e308], /would become Infinity/],
    [['SHIFT_DATETIMES', 1, 'fortnight'], /unit must be one of "s", "m"/],
    [['SHIFT_DATETIMES', 1.5, 'M'], /amount must be a whole number of months/],
    [['SHIFT_DATETIMES', 1e9, 'Y'], /beyond the range of dates/],
    [['FILL_GAPS', [1, 'm'], [0, 'm'], true, 0], /step amount must be greater than zero, not 0/],
    [['FILL_GAPS', [1, 'm'], [-1, 'm'], true, 0], /step amount must be greater than zero, not -1/],
    [['FILL_GAPS', [1, 'm'], [1e-9, 's'], true, 0], /step must be at least a millisecond/],
    [['FILL_GAPS', [1, 'm'], [0.001, 's'], true, 0], /59,999,940,002 points.*longer step/],
    [['FILL_GAPS', [1, 'm'], [1, 'm'], 'yes', 0], /interpolate must be true or false/],
    [['ASSIGN_VALUES_BULK', [1]], /values has 1 item, but the selection has 2 points/],
    [['ASSIGN_VALUES_BULK', [1, NaN]], /values item 1 must be a finite number/],
    [['ASSIGN_DATETIMES_BULK', [1, Infinity]], /datetimes item 1 must be a time/],
    [['ADD_POINTS', [[START]]], /points item 0 must be \[time, value\]/],
    [['SELECTION', [3]], /3, which is out of range: the record has 3 points/],
    [['SELECTION', [0.5]], /indices item 0 must be an index/],
    [['VALUE_THRESHOLD', {}], /at least one comparison/],
    [['VALUE_THRESHOLD', { Bigger: 1 }], /key must be one of/],
    [['VALUE_THRESHOLD', { Equal: NaN }], /"Equal" must be a finite number/],
    [['PERSISTENCE', 0], /times must be a whole number/],
    [['PERSISTENCE', 2, [5, 1]], /range ends before it starts/],
    [['DATETIME_RANGE', 5, 1], /to is before from/],
    [['DATETIME_RANGE', '03/04/2024'], /from must be a time/],
    [['DATETIME_RANGE', '2024-02-03 10:00 -77:00'], /from must be a time/],
    [['DATETIME_RANGE', '2024-02-30'], /from must be a time/],
    [['DATETIME_RANGE', '2024-03-10 02:30'], /does not exist in America\/Denver/],
    [['DATETIME_RANGE', '2024-11-03 01:30'], /happens twice in America\/Denver. Add -06:00 or -07:00/],
    [['SMOOTH'], /"SMOOTH" is not an operation/],
    [['constructor'], /"constructor" is not an operation/],
  ])('%j fails clearly and changes nothing, alone or in a chain', async (call, message) => {
    const record = recordOf([1, 2, 3], { minutes: [0, 1, 1e6], timeZone: 'America/Denver' })
    await record.dispatch([
      ['SELECTION', [0, 1]],
      ['CHANGE_VALUES', 'ADD', 1],
    ])
    await record.undo()
    const state = () => [bytesOf(record), record.history, record.redoStack]
    const before = state()
    await expect(record.dispatch(...call)).rejects.toThrow(message)
    expect(state()).toEqual(before)
    await expect(record.dispatch([['SHIFT_DATETIMES', 0, 's'], ['SELECTION', [0, 1]], call])).rejects.toThrow(
      message,
    )
    expect(state()).toEqual(before)
  })
})
