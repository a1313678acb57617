import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import * as host from '../../kernel/engine/host'
import { readTable } from '../../kernel/files'
import { accuracyRatings, decodeQuality } from '../../kernel/quality'
import { MINUTE, recordOf, START, valuesOf } from '../engine/records'
import { temporaryFolder } from '../temporary-folder'

const at = (minute, found) => ({ time: START + minute * MINUTE, ...found })
const rounded = (record) => valuesOf(record).map((value) => Number(value.toFixed(9)))

async function corrected(values, visits) {
  const record = recordOf(values)
  await record.correctFromVisits(visits)
  return rounded(record)
}

const FLAT = [10, 10, 10, 10, 10, 10]

describe('a correction', () => {
  it('grows to the fouling found, less the river’s own change, and starts again after a cleaning', async () => {
    const cleaning = { before: 10, after: 15, referenceBefore: 20, referenceAfter: 21 }
    expect(await corrected(FLAT, [at(4, { fouling: -2 }), at(0), at(2, cleaning)])).toEqual([
      10, 12, 14, 9, 8, 10,
    ])
  })

  it('is none where both meters moved alike', async () => {
    const record = recordOf([360.9, 360.9])
    await record.correctFromVisits([
      at(0),
      at(1, { before: 360.9, after: 361.1, referenceBefore: 361.5, referenceAfter: 361.7 }),
    ])
    expect([valuesOf(record), [...record.quality]]).toEqual([
      [360.9, 360.9],
      [0, 0],
    ])
  })

  it('is interpolated by value between standards, and held flat beyond them', async () => {
    const standards = { standard1: 4, reading1: 3, standard2: 10, reading2: 11, standard3: 7, reading3: 7 }
    const record = recordOf([0, 0, 3, 5, 7, 9, 20], { minutes: [0, 1, 1, 1, 1, 1, 1] })
    await record.correctFromVisits([at(0), at(1, standards)])
    expect(rounded(record)).toEqual([0, 1, 4, 5.5, 7, 8.5, 19])
  })

  it('applies fouling to the raw value, then drift to the result', async () =>
    expect(
      await corrected(
        [10, 10],
        [
          at(0),
          at(1, {
            fouling: 10,
            drift: [
              [0, 0],
              [100, 10],
            ],
          }),
        ],
      ),
    ).toEqual([10, 22]))

  it('carries over an error that was left in', async () => {
    expect(
      await corrected(FLAT, [at(0), at(2, { drift: 2, recalibrated: false }), at(4, { drift: 6 })]),
    ).toEqual([10, 11, 12, 14, 16, 10])
    expect(await corrected(FLAT, [at(0), at(2, { fouling: 2, cleaned: 'no' }), at(4)])).toEqual([
      10, 11, 12, 12, 12, 10,
    ])
  })

  it('lets drift grow through a visit that only cleaned', async () =>
    expect(await corrected(FLAT, [at(0), at(2, { fouling: 20 }), at(4, { drift: 4 })])).toEqual([
      10, 21, 32, 13, 14, 10,
    ]))

  it('takes periods as start, end and gap, and leaves what lies between them', async () => {
    const period = (start, end, gap) => ({ start: at(start).time, end: at(end).time, gap })
    expect(await corrected(FLAT, [period(0, 1, 1), period(3, 5, -2)])).toEqual([10, 11, 10, 10, 9, 8])
  })

  it('leaves missing and protected points, and keeps a verdict', async () => {
    const record = recordOf([10, -9999, 10, 10, 10], { quality: [0, 0, 2 ** 31 + 3, 9, 0] })
    await record.correctFromVisits([at(0), at(4, { drift: 4 })])
    expect(rounded(record)).toEqual([10, -9999, 10, 13, 14])
    expect(decodeQuality(record.quality[3])).toMatchObject({ validity: 'QUESTIONABLE', modified: true })
    expect(record.warnings.join()).toMatch('Skipped 1 protected point')
  })

  it('comes from a field sheet, with a warning if that was read in another zone', async () => {
    const file = path.join(temporaryFolder(), 'visits.csv')
    writeFileSync(
      file,
      'Time,Before,After,Reference before,Reference after,Notes\n2023-12-31 17:00,,,,,Put in\n2023-12-31 17:02,10,13,20,21,Algae\n',
    )
    const warn = vi.spyOn(host, 'warnInCell')
    const record = recordOf([10, 10, 10], { timeZone: '-07:00' })
    await record.correctFromVisits(await readTable(file, { timeZone: '-07:00' }))
    expect([rounded(record), warn.mock.calls]).toEqual([[10, 11, 12], []])
    await record.correctFromVisits(await readTable(file))
    expect(warn.mock.calls.join()).toMatch('The table of visits is in UTC, and the record in -07:00')
    warn.mockRestore()
  })

  it('warns when it is made twice, or misses points', async () => {
    const record = recordOf(FLAT)
    const visits = [at(1, { drift: 1 }), at(3, { drift: 1 })]
    await record.correctFromVisits(visits)
    expect(record.warnings).toEqual([expect.stringMatching('before the first visit were not corrected')])
    await record.correctFromVisits(visits)
    expect(record.warnings.at(-1)).toMatch('2 points had been corrected before')
  })

  it.each([
    [[at(0)], 'two visits, or one with a start'],
    [[at(0), at(0)], 'row 2 overlaps row 1'],
    [[at(0), at(2), at(3, { start: START + MINUTE })], 'row 3 overlaps row 2'],
    [[at(0), at(1, { before: 1 })], 'row 2 has before but no after'],
    [[at(0), at(1, { before: '1,5', after: 2 })], 'row 2 before must be a finite number'],
    [[at(0), at(1, { foulling: 1 })], 'row 2 has "foulling"'],
    [[at(0), at(1, { drift: 1, standard1: 7, reading1: 7.1 })], 'both drift and standards'],
    [
      [
        at(0),
        at(1, {
          drift: [
            [1, 1],
            [1, 2],
          ],
        }),
      ],
      'two offsets for the same reading',
    ],
    [[at(0), { drift: 1 }], 'row 2 needs time'],
    ['visits.csv', 'a table or a list of visits'],
  ])('is refused for %j', async (visits, message) => {
    const record = recordOf(FLAT)
    await expect(record.correctFromVisits(visits)).rejects.toThrow(message)
    expect([valuesOf(record), record.history]).toEqual([FLAT, []])
  })
})

describe('a rating', () => {
  it.each([
    ['ph', 7, { standard1: 7.2, reading1: 7 }, 'excellent'],
    ['ph', 7, { fouling: 0.3, drift: -0.3 }, 'fair'],
    ['temperature', 10, { drift: 2 }, 'poor'],
    ['temperature', 10, { drift: 2.01 }, 'beyond poor'],
    ['conductance', 400, { fouling: 40 }, 'good'],
    ['oxygen', 6, { drift: 0.55 }, 'fair'],
    ['oxygen', 6.1, { drift: 0.55 }, 'good'],
    ['turbidity', 10, { drift: 1.2 }, 'fair'],
    ['turbidity', 100, { drift: 25 }, 'poor'],
    [{ absolute: [0.01, 0.02, 0.03, 0.04] }, 1, { drift: 0.015 }, 'good'],
    [undefined, 1, { drift: 1 }, null],
  ])('as %j of %d with %j is %s', async (rating, value, found, expected) => {
    const record = recordOf([value, value])
    await record.correctFromVisits([at(0), at(1, found)], { rating })
    expect(accuracyRatings(record).periods.map(({ rating }) => rating)).toEqual([expected])
    expect(/Consider rejecting/.test(record.warnings.join())).toBe(expected === 'beyond poor')
  })

  it('is that of the worst point of each period, and of each local day with values', async () => {
    const hours = [0, 12, 24, 36, 96, 100]
    const record = recordOf([7, 7, 7, 7, 7, 7], {
      minutes: hours.map((hour) => hour * 60),
      timeZone: '-07:00',
    })
    await record.correctFromVisits([at(0), at(96 * 60, { drift: -0.72 }), at(100 * 60, { fouling: 0.1 })], {
      rating: 'ph',
    })
    const { periods, days } = accuracyRatings(record)
    expect(periods).toMatchObject([
      { start: new Date(START), points: 4, fouling: 0, drift: -0.72, rating: 'fair' },
      { points: 1, fouling: 0.1, drift: 0, rating: 'excellent' },
    ])
    expect(days.map(({ day, rating }) => `${day} ${rating}`)).toEqual([
      '2024-01-01 excellent',
      '2024-01-02 good',
      '2024-01-04 fair',
    ])
    expect(record.history[0].description).toMatch(
      /^Corrected 5 points from 3 field visits, .* \(2 periods, fair at worst\)$/,
    )
  })

  it('names the values that are beyond poor, and leaves them out once they are rejected', async () => {
    const record = recordOf([400, 400, 0, 400])
    const correct = () => record.correctFromVisits([at(0), at(3, { drift: 3 })], { rating: 'conductance' })
    await correct()
    expect(record.warnings.join()).toMatch('Values of 1 Jan 2024 00:02 need more correction')
    await record.undo()
    await record.select.below(50).mark('rejected')
    await correct()
    expect([accuracyRatings(record).periods[0].rating, record.warnings]).toEqual(['excellent', []])
  })

  it.each([
    [{ rating: 'stage' }, 'one of "temperature"'],
    [{ rating: { absolute: [3, 2, 1, 0] } }, 'four rising numbers'],
    [{ parameter: 'ph' }, '{ rating, note }'],
  ])('is refused as %j', (options, message) =>
    expect(recordOf(FLAT).correctFromVisits([at(0), at(1)], options)).rejects.toThrow(message),
  )
})

it('corrects a reading once where two sheets share its visit', async () => {
  const record = recordOf(Array(5).fill(100))
  const shared = at(2, { drift: 2, recalibrated: 'no' })
  await record.correctFromVisits([at(0), shared])
  await record.correctFromVisits([shared, at(4, { drift: 4 })])
  expect([rounded(record), record.warnings]).toEqual([
    [100, 101, 102, 103, 104],
    expect.not.arrayContaining([expect.stringContaining('corrected before')]),
  ])
})

it('warns of a visit that measured nothing, unless it says that the sensor was left alone', async () => {
  const run = async (middle) => {
    const record = recordOf(Array(5).fill(100))
    await record.correctFromVisits([at(0), at(2, middle), at(4, { drift: 2, fouling: 2 })])
    return [rounded(record), record.warnings.join()]
  }
  expect(await run({ note: 'download only' })).toEqual([
    [100, 100, 100, 102, 104],
    expect.stringContaining('00:02 measured nothing'),
  ])
  expect(await run({ cleaned: 'no' })).toEqual([[100, 101, 102, 103, 104], ''])
})
