import { describe, expect, it } from 'vitest'
import { ObservationRecord } from '../../../kernel/engine'
import { formatTime, toEpoch } from '../../../kernel/engine/time'
import { minutesOf, recordOf, valuesOf } from '../records'

const LOS_ANGELES = 'America/Los_Angeles'
const recordAt = (times, timeZone = LOS_ANGELES) =>
  new ObservationRecord(
    { datetimes: times.map((time) => toEpoch(time, timeZone)), dataValues: times.map((_, k) => k) },
    { timeZone },
  )
const timesOf = (record) => Array.from(record.dataX, (time) => formatTime(time, record.timeZone))

describe('correctClock', () => {
  it('rises from nothing at the first point to the amount at the last', async () => {
    const record = recordOf([1, 2, 3, 4], { minutes: [0, 10, 20, 50] })
    await record.select.at([1, 2, 3]).correctClock(-4, 'm')
    expect([minutesOf(record), valuesOf(record)]).toEqual([
      [0, 10, 19, 46],
      [1, 2, 3, 4],
    ])
    expect(record.history[1].description).toContain(
      'Corrected the clock over 3 points, ending 4 minutes earlier',
    )
  })

  it('refuses to turn time round, or to rise over no time', async () => {
    const record = recordOf([1, 2])
    await expect(record.select.all().correctClock(-1, 'm')).rejects.toThrow('back to the first')
    await expect(record.select.at([0]).correctClock(1, 'm')).rejects.toThrow('all at one time')
    expect(await record.select.above(9).correctClock(1, 'm')).toBe(0)
  })
})

describe('snap', () => {
  it('moves and counts only the points off the grid, and warns of two that meet', async () => {
    const record = recordOf([1, 2, 3, 4], { minutes: [0, 14.9, 22.5, 31] })
    expect(await record.select.all().snap(15, 'm')).toBe(3)
    expect(minutesOf(record)).toEqual([0, 15, 30, 30])
    expect(record.warnings.join()).toMatch(/Made 1 repeated time.*The values conflict/)
    await expect(record.select.all().snap(7, 'm')).rejects.toThrow('must divide a day evenly')
  })

  it.each([
    [['2024-01-01 10:20'], 'Asia/Kathmandu', 1, 'h', ['2024-01-01 10:00']],
    [['2025-11-02 00:10', '2025-11-02 23:50'], LOS_ANGELES, 1, 'D', ['2025-11-02 00:00', '2025-11-03 00:00']],
    [['2025-11-02 02:30', '2025-11-02 05:00'], LOS_ANGELES, 6, 'h', ['2025-11-02 00:00', '2025-11-02 06:00']],
    [['2025-03-09 01:58'], LOS_ANGELES, 15, 'm', ['2025-03-09 03:00']],
  ])("goes by the record's clock: %s in %s", async (times, zone, amount, unit, expected) => {
    const record = recordAt(times, zone)
    await record.select.all().snap(amount, unit)
    expect(timesOf(record)).toEqual(expected)
  })

  it('keeps apart the two passes through a repeated hour', async () => {
    const record = recordAt(['2025-11-02 01:16-07:00', '2025-11-02 01:59-07:00', '2025-11-02 01:16-08:00'])
    await record.select.all().snap(15, 'm')
    expect([...record.dataX]).toEqual(
      ['08:15', '09:00', '09:15'].map((clock) => Date.parse(`2025-11-02T${clock}Z`)),
    )
  })
})

describe("days and months go by the record's calendar", () => {
  it('a day of 25 hours is no gap', async () => {
    const record = recordAt(['2025-11-01', '2025-11-02', '2025-11-03'])
    expect([await record.select.gaps(1, 'D').count(), await record.fillGaps([1, 'D'])]).toEqual([0, 0])
    expect(await record.select.gaps(24, 'h').count()).toBe(2)
  })

  it.each([
    ['2025-11-01', '2025-11-04', ['2025-11-02 00:00', '2025-11-03 00:00']],
    ['2025-03-08', '2025-03-11', ['2025-03-09 00:00', '2025-03-10 00:00']],
  ])('a gap from %s is filled at midnight', async (from, to, added) => {
    const record = recordAt([from, to])
    await record.fillGaps([1, 'D'])
    expect(timesOf(record).slice(1, -1)).toEqual(added)
  })

  it('a logger that keeps to 24 hours has no gap either', async () => {
    const record = recordAt(['2025-03-08 12:00', '2025-03-09 13:00', '2025-03-10 13:00'])
    expect(await record.select.gaps(1, 'D').count()).toBe(0)
  })

  it('a shift by months keeps the day and the clock time', async () => {
    const record = recordAt(['2025-01-30 20:00', '2025-02-28 20:00'])
    await record.select.all().shift(1, 'M')
    expect(timesOf(record)).toEqual(['2025-02-28 20:00', '2025-03-28 20:00'])
  })
})

it('fillGaps adds no point just before a reading that came a little late', async () => {
  const record = recordAt(
    ['00:00:00', '00:15:01', '00:30:01', '01:15:02'].map((clock) => `2025-01-01 ${clock}`),
  )
  expect(await record.fillGaps([15, 'm'])).toBe(2)
  expect(timesOf(record).slice(3, 5)).toEqual(['2025-01-01 00:45:01', '2025-01-01 01:00:01'])
})
