import { describe, expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { aggregate, Station } from '../../kernel/station'

const HOUR = 3_600_000
const series = (start, step, values, options = {}) =>
  new ObservationRecord(
    { datetimes: values.map((_, i) => Date.parse(start) + i * step), dataValues: values },
    options,
  )
const counting = (length) => Array.from({ length }, (_, i) => i)
const starts = (table) => table.column('time').map((time) => time.toISOString().slice(0, 16))

describe('aggregate', () => {
  it('warns where conflicts or a burst of readings weigh on a mean', async () => {
    const record = series('2024-06-01T00:00Z', HOUR, Array(240).fill(0), { name: 'turb' })
    expect(aggregate(record).warnings).toEqual([])
    await record.addPoints([['2024-06-02 03:00', 1]])
    await record.addPoints(counting(59).map((k) => [Date.parse('2024-06-05T12:01Z') + k * 60_000, 100]))
    expect(aggregate(record).warnings).toEqual([
      expect.stringMatching(/^turb has two values for one time in 1 day, the first from 2024-06-02 00:00/),
      expect.stringMatching(/^turb is unevenly spaced in 1 day.* is 71.08, but the mean over time is 4.097/),
    ])
  })

  it.each([
    ['2024-03-09T07:00Z', 23, ['2024-03-09T07:00', '2024-03-10T07:00', '2024-03-11T06:00']],
    ['2024-11-02T06:00Z', 25, ['2024-11-02T06:00', '2024-11-03T06:00', '2024-11-04T07:00']],
  ])('from %s, gives the day of the change its %i hours', (start, hours, days) => {
    const table = aggregate(series(start, HOUR, counting(48 + hours), { timeZone: 'America/Denver' }))
    expect(starts(table)).toEqual(days)
    expect(table.rows[1]).toMatchObject({
      count: hours,
      coverage: 1,
      min: 24,
      max: 23 + hours,
      mean: 23.5 + hours / 2,
    })
    expect(table.column('coverage')).toEqual([1, 1, 1])
  })

  it('keeps both of the hours that share a name, and starts a day at 01:00 where midnight is skipped', () => {
    const fall = aggregate(
      series('2024-11-03T06:00Z', HOUR / 4, counting(16), { timeZone: 'America/Denver' }),
      { every: 'hour' },
    )
    expect(fall.column('count')).toEqual([4, 4, 4, 4])
    const spring = aggregate(
      series('2024-09-07T04:00Z', HOUR, counting(71), { timeZone: 'America/Santiago' }),
    )
    expect(spring.column('count')).toEqual([24, 23, 24])
  })

  it('leaves out rejected and missing points, and gives null below the coverage', async () => {
    const values = Array(96).fill(10.1)
    values.fill(99, 0, 4).fill(-9999, 24, 29).fill(NaN, 48, 72)
    const record = series('2024-06-01T00:00Z', HOUR, values, { unit: '°C' })
    await record.select.above(50).mark('rejected')
    const table = aggregate(record, { every: 'day' })
    expect(table.columns).toEqual(['time', 'mean', 'min', 'max', 'count', 'coverage'])
    expect(table.units.mean).toBe('°C')
    expect(table.column('mean')).toEqual([10.1, null, null, 10.1])
    expect(table.column('count')).toEqual([20, 19, 0, 24])
    expect(table.column('coverage')).toEqual([20 / 24, 19 / 24, 0, 1])
    expect(aggregate(record, { minCoverage: 0 }).column('max')).toEqual([10.1, 10.1, null, 10.1])
  })

  it('counts deleted rows and days with no rows as not covered', async () => {
    const record = series('2024-06-01T00:00Z', HOUR, counting(96))
    await record.select.during('2024-06-01 12:00', '2024-06-03 23:00').delete()
    expect(aggregate(record).column('coverage')).toEqual([0.5, 0, 0, 1])
  })

  it('follows a logger that was set to another interval, and counts a copied row once', () => {
    const slow = counting(240).map((i) => i * HOUR)
    const fast = counting(2880).map((i) => 240 * HOUR + (i * HOUR) / 12)
    const datetimes = [0, ...slow, ...fast]
    const table = aggregate(new ObservationRecord({ datetimes, dataValues: datetimes.map(() => 1) }))
    expect(table.column('coverage')).toEqual(Array(20).fill(1))
    expect(table.column('count')).toEqual([...Array(10).fill(24), ...Array(10).fill(288)])
  })

  it('makes months and years of daily values', () => {
    const record = series('2024-01-01T00:00Z', 24 * HOUR, Array(366).fill(2))
    const months = aggregate(record, { every: 'month' })
    expect(months.column('count').slice(0, 3)).toEqual([31, 29, 31])
    expect(new Set(months.column('coverage'))).toEqual(new Set([1]))
    expect(aggregate(record, { every: 'year' }).rows).toMatchObject([{ mean: 2, count: 366, coverage: 1 }])
  })

  it("names each row's variable for a station", () => {
    const [a, b] = ['a', 'b'].map((name, k) => series('2024-06-01T00:00Z', HOUR, Array(24).fill(k), { name }))
    expect(aggregate(new Station([a, b])).rows).toMatchObject([
      { variable: 'a', mean: 0 },
      { variable: 'b', mean: 1 },
    ])
  })

  it('names a bad option', () => {
    const record = series('2024-06-01T00:00Z', HOUR, [1])
    expect(() => aggregate(record, { every: 'week' })).toThrow(
      /every must be 'hour', 'day', 'month' or 'year'/,
    )
    expect(() => aggregate(record, { minCoverage: 80 })).toThrow(/a share from 0 to 1, not 80/)
    expect(aggregate(series('2024-06-01T00:00Z', HOUR, [])).length).toBe(0)
  })
})
