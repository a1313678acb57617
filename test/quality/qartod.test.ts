import { describe, expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { aggregateFlags, decodeQuality, runQartod } from '../../kernel/quality'
import { MINUTE, recordOf, START, valuesOf } from '../engine/records'

const RANGE = { gross_range_test: { suspect_span: [0, 10], fail_span: [-5, 20] } }
const SPIKE = { spike_test: { fail_threshold: 5, method: 'differential' } }
const verdictsOf = (record) => Array.from(record.quality, (code) => decodeQuality(code).validity)

describe('runQartod', () => {
  it('gives each test’s flags and their aggregate, and changes nothing', () => {
    const record = recordOf([1, 9, 2, 15, 15, NaN])
    const flags = {
      gross_range_test: Uint8Array.of(1, 1, 1, 3, 3, 9),
      spike_test: Uint8Array.of(2, 4, 4, 1, 2, 9),
      aggregate: Uint8Array.of(1, 4, 4, 3, 3, 9),
    }
    expect(runQartod(record, { ...RANGE, ...SPIKE })).toEqual(flags)
    expect(runQartod(record, { qartod: { ...RANGE, ...SPIKE, aggregate: null } })).toEqual(flags)
    expect([record.history, [...record.quality]]).toEqual([[], [0, 0, 0, 0, 0, 0]])
  })

  it('takes the record’s no-data value as missing, and -9999 as a number where it is not that', () => {
    expect([...runQartod(recordOf([1, -9999]), RANGE).aggregate]).toEqual([1, 9])
    expect([...runQartod(recordOf([1, -9999], { noDataValue: NaN }), RANGE).aggregate]).toEqual([1, 4])
  })

  it('fails an infinity by range, and counts it as missing in the other tests', () => {
    const flags = runQartod(recordOf([1, Infinity, 2, 3]), {
      ...RANGE,
      rate_of_change_test: { threshold: 1 },
      attenuated_signal_test: { suspect_threshold: 3, fail_threshold: 1, check_type: 'range' },
    })
    expect(Object.values(flags).map((list) => list.join(''))).toEqual(['1411', '1911', '3933', '3433'])
  })

  it('forgets a huge error value once it has left the rolling window', () => {
    const test = { suspect_threshold: 0.4, fail_threshold: 0.1, test_period: 120 }
    const record = recordOf([1e30, 1, 2, 2.5, 2.5, 1e9, 1e9 + 1])
    expect([...runQartod(record, { attenuated_signal_test: test }).aggregate]).toEqual([4, 1, 1, 3, 4, 1, 1])
  })

  it.each([
    ['year', 2021, [0, 0, 1, 1]],
    ['quarter', 1, [1, 0, 1, 1]],
    ['week', 53, [0, 1, 1, 0]],
    ['dayofyear', 61, [1, 0, 0, 0]],
    ['dayofweek', 6, [1, 0, 1, 0]],
  ])('finds the season %s %i by the UTC calendar', (period, number, inSeason) => {
    const datetimes = ['2020-03-01', '2020-12-31', '2021-01-03T23:59Z', '2021-01-04'].map(Date.parse)
    const record = new ObservationRecord({ datetimes, dataValues: [1, 1, 1, 1] }, { timeZone: '+09:00' })
    const config = [{ period, tspan: [number, number], vspan: [0, 2] }]
    expect([...runQartod(record, { climatology_test: { config } }).aggregate]).toEqual(
      inSeason.map((is) => (is ? 1 : 2)),
    )
  })

  it('applies a season by date and depth, and keeps missing values missing', () => {
    const config = [{ tspan: ['2024-01-01', new Date(START + 3 * MINUTE)], vspan: [0, 2], zspan: [0, 5] }]
    const flagsAt = (zinp) => [
      ...runQartod(recordOf([3, NaN, 1, 1, 1]), { climatology_test: { config, zinp } }).aggregate,
    ]
    expect(flagsAt([0, 0, null, 5, 0])).toEqual([3, 9, 2, 1, 2])
    expect(flagsAt(6)).toEqual([2, 9, 2, 2, 2])
    expect(() => flagsAt([0])).toThrow('zinp has 1 depth, but the record has 5 points')
  })

  it('tests a series read several times a second', () => {
    const record = new ObservationRecord({ datetimes: [0, 500, 1000, 1500], dataValues: [1, 1, 1, 2] })
    const flags = runQartod(record, {
      flat_line_test: { suspect_threshold: 1, fail_threshold: 9, tolerance: 0.1 },
      rate_of_change_test: { threshold: 1.5 },
    })
    expect([[...flags.flat_line_test], [...flags.rate_of_change_test]]).toEqual([
      [1, 1, 3, 1],
      [1, 1, 1, 3],
    ])
  })

  it.each([
    [{}, 'at least one test'],
    [null, 'must be an object'],
    [{ spike: {} }, 'has "spike", which is not one of gross_range_test'],
    [{ spike_test: { threshold: 1 } }, 'spike_test has "threshold"'],
    [{ spike_test: { method: 'median' } }, 'method must be one of "average"'],
    [{ gross_range_test: {} }, 'gross_range_test needs fail_span'],
    [{ gross_range_test: { fail_span: [0, 1], suspect_span: [0, 2] } }, 'must lie within fail_span'],
    [{ rate_of_change_test: { threshold: -1 } }, 'threshold must be 0 or more'],
    [{ climatology_test: { config: [{ tspan: [1, 3], vspan: [0, 1] }] } }, 'needs a period'],
  ])('refuses %j', (config, message) => expect(() => runQartod(recordOf([1]), config)).toThrow(message))

  it('aggregates lists of one length, and ignores numbers that are not flags', () => {
    expect([
      ...aggregateFlags([
        [1, 2, 9, 0, 260],
        [2, 9, 9, 7, 3],
      ]),
    ]).toEqual([1, 2, 9, 9, 3])
    const unaligned = Uint8Array.of(0, 4, 1, 2, 9, 3).subarray(1)
    expect([...aggregateFlags([unaligned, [1, 3, 1, 9, 4]])]).toEqual([4, 3, 1, 9, 4])
    expect(() => aggregateFlags([[1], [1, 1]])).toThrow('one length, not 1 and 2')
  })

  it.each([1, 2, 3, 4, 5, 6, 7])('takes the strongest flag from every one of %i lists', (count) => {
    // List k alone fails at 4k, so each stands out in four flags of its own. All agree on the last four.
    const flagsWhere = (fails) => Array.from({ length: 4 * count + 4 }, (_, i) => (fails(i) ? 4 : 1))
    const lists = Array.from({ length: count }, (_, k) => flagsWhere((i) => i === 4 * k))
    expect([...aggregateFlags(lists)]).toEqual(flagsWhere((i) => i % 4 === 0 && i < 4 * count))
  })
})

it('the filter selects what is suspect or fails, and a range changes no flag', async () => {
  const record = recordOf([1, 15, 1, 30, 1])
  expect(await record.select.qartod(RANGE).indices()).toEqual([1, 3])
  expect(await record.select.qartod(RANGE, { only: 'suspect' }).indices()).toEqual([1])
  expect(await record.select.qartod(SPIKE, { from: START + 3 * MINUTE }).interpolate()).toBe(1)
  expect(valuesOf(record)).toEqual([1, 15, 1, 1, 1])
})

describe('the step', () => {
  it('writes verdicts and failed tests, and says what it found', async () => {
    const record = recordOf([1, 15, 15, 30, 1, -9999])
    expect(await record.flagQartod({ ...RANGE, ...SPIKE }, { note: 'Screening' })).toBe(6)
    expect(verdictsOf(record)).toEqual([
      'OKAY',
      'QUESTIONABLE',
      'QUESTIONABLE',
      'REJECTED',
      'OKAY',
      'MISSING',
    ])
    expect(decodeQuality(record.quality[3])).toMatchObject({
      failedTests: ['ABSOLUTE_VALUE', 'RELATIVE_VALUE'],
      modified: false,
    })
    expect(record.history[0]).toMatchObject({
      note: 'Screening',
      description:
        'Ran QARTOD gross range, spike on 6 points, 1 Jan 2024 00:00 to 00:05 (2 suspect, 1 failed)',
    })
  })

  it.each([
    [{ climatology_test: { config: [{ period: 'month', tspan: [1, 1], vspan: [0, 1] }] } }, 'DISTRIBUTION'],
    [{ rate_of_change_test: { threshold: 0 } }, 'RATE_OF_CHANGE'],
    [{ flat_line_test: { suspect_threshold: 60, fail_threshold: 120, tolerance: 9 } }, 'CONSTANT_VALUE'],
    [{ attenuated_signal_test: { suspect_threshold: 9, fail_threshold: 5 } }, 'DURATION_VALUE'],
  ])('records %j as %s', async (config, test) => {
    const record = recordOf([1, 2, 3])
    await record.flagQartod(config)
    expect(decodeQuality(record.quality[2]).failedTests).toEqual([test])
  })

  it('leaves a person’s verdict, one that came with the data, and a protected point', async () => {
    const record = recordOf([30, 1, 30, 30, 30], { quality: [0, 0, 3, 0, 0] })
    await record.select.at([0]).mark('okay')
    await record.select.at([1]).mark('rejected')
    await record.select.at([3]).protect()
    await record.flagQartod(RANGE)
    expect([...record.quality]).toEqual([32771, 17, 32771, 2 ** 31 + 1, 32785])
    expect(record.warnings.join()).toMatch(
      /Skipped 1 protected point.*flagged 2 points that already had a verdict/,
    )
    await record.select.at([0, 2]).mark('unknown')
    await record.flagQartod(RANGE)
    expect(verdictsOf(record)).toEqual(['REJECTED', 'REJECTED', 'REJECTED', 'UNKNOWN', 'REJECTED'])
  })

  it('has no quarrel with a verdict that is sterner than its own', async () => {
    const record = recordOf([15])
    await record.select.all().mark('rejected')
    await record.flagQartod(RANGE)
    expect([verdictsOf(record), record.warnings]).toEqual([['REJECTED'], []])
  })

  it('remembers a verdict through a move, and forgets it with an undo', async () => {
    const record = recordOf([30, 30])
    await record.select.at([0]).mark('okay')
    await record.select.at([0]).shift(1, 'h')
    await record.flagQartod(RANGE)
    expect(verdictsOf(record)).toEqual(['REJECTED', 'OKAY'])
    await record.reloadHistory(-1)
    await record.flagQartod(RANGE)
    expect(verdictsOf(record)).toEqual(['REJECTED', 'REJECTED'])
  })

  it('doubts a corrected value, never pardons an earlier test’s finding, and keeps to a range', async () => {
    const record = recordOf([1, 9, 1, 14, 14])
    await record.select.at([3]).add(1)
    await record.flagQartod(SPIKE, { to: START + MINUTE })
    await record.flagQartod(RANGE, { to: START + 3 * MINUTE })
    expect(verdictsOf(record)).toEqual(['OKAY', 'REJECTED', 'OKAY', 'QUESTIONABLE', 'UNKNOWN'])
  })

  it.each([
    [{ spike_test: { fail_threshold: 0 } }, 'flags nothing'],
    [{ flat_line_test: { suspect_threshold: 60, fail_threshold: 120 } }, 'tolerance of 0'],
    [{ climatology_test: { config: [{ period: 'month', tspan: [11, 2], vspan: [0, 1] }] } }, 'does not wrap'],
  ])('warns that %j cannot be what was meant', async (config, warning) => {
    const record = recordOf([1, 2, 3])
    await record.flagQartod(config)
    expect(record.warnings.join()).toMatch(warning)
  })
})
