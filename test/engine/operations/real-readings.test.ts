import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { applyScript, serializeHistory } from '../../../kernel/engine'
import { accuracyRatings } from '../../../kernel/quality/ratings'
import { MINUTE, minutesOf, recordOf, START, valuesOf } from '../records'

const TENTHS = Array.from({ length: 101 }, (_, k) => (50 + k) / 10)
const COMPARATORS = ['Greater than', 'Greater than or equal to', 'Equal', 'Less than']
const countsOf = (record, filter) =>
  Promise.all(COMPARATORS.map((comparator) => filter(record.select, comparator).count()))

describe('a difference of exactly the limit is at the limit', () => {
  it('for each filter on differences', async () => {
    const record = recordOf(TENTHS)
    expect(await countsOf(record, (select, is) => select.change(is, 0.1))).toEqual([0, 100, 100, 0])
    expect(await countsOf(record, (select, is) => select.where('CHANGE_PER_TIME', is, 6, 'h'))).toEqual([
      0, 100, 100, 0,
    ])
    const growing = recordOf([10, 11, 12.1, 13.31, 14.641])
    expect(await countsOf(growing, (select, is) => select.relativeChange(is, 0.1))).toEqual([0, 4, 4, 0])
    expect(await record.select.changeOver([3, 'm'], 0.3).count()).toBe(0)
  })

  it('but the least real excess still counts, and qc-utils keeps its answer', async () => {
    expect(await recordOf([5000, 5000.100000001]).select.change('Greater than', 0.1).count()).toBe(1)
    const rounded = TENTHS.map(Math.fround)
    expect(await recordOf(TENTHS, { dialect: 'qc-utils' }).select.change('Greater than', 0.1).count()).toBe(
      rounded.filter((value, k) => value - rounded[k - 1] > 0.1).length,
    )
  })
})

it('changeOver finds the points that end a window whose range exceeds the limit', async () => {
  const points = fc.array(fc.tuple(fc.nat(40), fc.constantFrom(0, 1, 2, 3, 7, -9999)), { maxLength: 30 })
  await fc.assert(
    fc.asyncProperty(
      points,
      fc.integer({ min: 1, max: 9 }),
      fc.nat(4),
      fc.nat(20),
      async (list, width, limit, from) => {
        list.sort(([a], [b]) => a - b)
        const record = recordOf(
          list.map(([, y]) => y),
          { minutes: list.map(([x]) => x) },
        )
        const expected = [...list.keys()].filter((i) => {
          const window = list
            .slice(0, i + 1)
            .flatMap(([x, y]) => (x >= list[i][0] - width && y !== -9999 ? y : []))
          return (
            list[i][0] >= from && list[i][1] !== -9999 && Math.max(...window) - Math.min(...window) > limit
          )
        })
        expect(
          await record.select.changeOver([width, 'm'], limit, { from: START + from * MINUTE }).indices(),
        ).toEqual(expected)
      },
    ),
    { seed: 4 },
  )
})

it('interpolate leaves holes longer than maxGap alone, and counts them', async () => {
  const record = recordOf([0, NaN, NaN, 3, NaN, NaN, NaN, 7, 99, NaN, 99, 11, NaN])
  await record.select.at([1, 2, 4, 5, 6, 8, 10, 12]).interpolate({ maxGap: [3, 'm'] })
  expect(valuesOf(record)).toEqual([0, 1, 2, 3, NaN, NaN, NaN, 7, 99, NaN, 99, 11, 11])
  expect(record.warnings.join()).toContain('Left 2 holes longer than 3 minutes alone, with 5 points.')
  expect(serializeHistory(record).version).toBe('1.1')
})

describe('repeated times', () => {
  const made = () =>
    recordOf([13, 13, 13, 19, NaN, -40, NaN, NaN, 5], { minutes: [0, 0, 1, 1, 2, 2, 3, 3, 4] })

  it('are told apart as copies and conflicts, and dropping the copies loses nothing', async () => {
    const record = made()
    expect(await record.select.repeatedTimes('conflicts').indices()).toEqual([2, 3])
    await record.select.repeatedTimes('copies').delete()
    expect([valuesOf(record), record.warnings]).toEqual([[13, 13, 19, -40, NaN, 5], []])
    expect(
      await recordOf([1, 1], { minutes: [0, 0], quality: [0, 17] })
        .select.repeatedTimes('copies')
        .indices(),
    ).toEqual([0])
  })

  it('do not lose their only value in silence', async () => {
    const record = made()
    await record.select.repeatedTimes('all but first').delete()
    expect(record.warnings.join()).toContain(
      'deleted the only value at 1 repeated time, first at 2024-01-01 00:02',
    )
  })
})

it('a column that reads on every other row says that nothing could be compared, and what to do', async () => {
  const record = recordOf([NaN, 10, NaN, 10.1, NaN, 25, NaN, 10.3, NaN, 10.4])
  const tests = { spike_test: { fail_threshold: 10 } }
  await record.flagQartod(tests)
  await record.select.change('Greater than', 5).mark('rejected')
  expect(record.warnings).toEqual(Array(2).fill(expect.stringContaining('nothing could be compared')))
  await record.select.missing().delete()
  expect(await record.select.qartod(tests).indices()).toEqual([2])
})

it('a rating ends where its points are restored', async () => {
  const record = recordOf([10, 10, 10, 10, 10])
  await record.correctFromVisits([{ time: START }, { time: START + 4 * MINUTE, before: 10, after: 11 }], {
    rating: 'temperature',
  })
  const ratings = () => accuracyRatings(record).periods.map(({ points, rating }) => [points, rating])
  expect(ratings()).toEqual([[4, 'poor']])
  await record.select.all().shift(1, 'h')
  await record.select.at([3, 4]).restore()
  expect(ratings()).toEqual([[2, 'good']])
  await record.select.all().restore()
  expect(accuracyRatings(record)).toEqual({ periods: [], days: [] })
  await record.undo()
  expect(ratings()).toEqual([[2, 'good']])
})

describe('a step that the first release stored keeps its result, and says that it would differ today', () => {
  const day = (date, hour) => (Date.UTC(2025, 10, date, hour) - START) / MINUTE
  const autumn = { minutes: [day(1, 7), day(2, 7), day(3, 8)], timeZone: 'America/Los_Angeles' }
  const ALL = ['DATETIME_RANGE']
  const count = (record) => record.dataX.length

  it.each([
    [[['CHANGE', 'Greater than', 0.1], ['DELETE_POINTS']], [TENTHS], count, 75, 101],
    [[['FIND_GAPS', 1, 'D'], ['DELETE_POINTS']], [[1, 2, 3], autumn], count, 1, 3],
    [[['FILL_GAPS', [1, 'D'], [1, 'D'], true, 0]], [[1, 2, 3], autumn], count, 4, 3],
    [[['FILL_GAPS', [15, 'm'], [15, 'm'], true, 0]], [[1, 2], { minutes: [0, 30.5] }], count, 4, 3],
    [
      [ALL, ['SHIFT_DATETIMES', 1, 'M']],
      [[1, 2, 3], autumn],
      (record) => minutesOf(record)[0],
      day(31, 7),
      day(31, 8),
    ],
  ])('%j', async (calls, data, measure, then, today) => {
    const made = recordOf(...data)
    await made.dispatch(calls)
    const script = serializeHistory(made)
    const record = recordOf(...data)
    await applyScript(record, script)
    expect([measure(record), record.warnings]).toEqual([today, []])

    for (const operation of script.operations) delete operation.rules
    await applyScript(record, script)
    await applyScript(record, JSON.stringify(serializeHistory(record)))
    expect([measure(record), record.warnings]).toEqual([
      then,
      [expect.stringContaining('keeps the result that it had')],
    ])
  })
})
