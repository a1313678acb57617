import { describe, expect, it, vi } from 'vitest'
import { applyScript, serializeHistory } from '../../kernel/engine'
import { aggregate, derive, waterLevel } from '../../kernel/station'
import { MINUTE, recordOf, START, valuesOf } from '../engine/records'

const [OKAY, MISSING, QUESTIONABLE, REJECTED] = [3, 5, 9, 17]
const every = (step, values, options = {}) =>
  recordOf(values, { minutes: values.map((_, i) => i * step), ...options })

describe('derive', () => {
  it("interpolates the others to the first one's times, and says where it came from", async () => {
    const a = every(15, [10, 10, 10, 10, 10], { name: 'a', unit: 'm', timeZone: '-07:00' })
    const b = every(60, [0, 4], { name: 'b' })
    const result = derive({ a, b }, ({ a, b }) => a - b, { name: 'head', unit: 'm' })
    expect(valuesOf(result)).toEqual([10, 9, 8, 7, 6])
    expect(result).toMatchObject({ name: 'head', unit: 'm', timeZone: '-07:00', warnings: [] })
    expect(result.derivedFrom).toMatch(/^Derived from a \(m\), b by .*=> a\d? - b\d?\.$/)
    await result.select.above(9).delete()
    expect(valuesOf(result)).toEqual([9, 8, 7, 6])
    expect(valuesOf(a)).toHaveLength(5)
  })

  it('uses the edited values, and never takes no-data for a number', async () => {
    const a = every(15, [1, -9999, 50, NaN, 5])
    await a.select.above(40).set(3)
    expect(valuesOf(derive({ a }, ({ a }) => a * 2))).toEqual([2, NaN, 6, NaN, 10])
  })

  it('is missing across a lost reading, and beyond the ends, unless maxGap reaches', () => {
    const a = every(30, Array(12).fill(0))
    const b = every(60, [0, 2, -9999, 6, 8, 10], { name: 'b' })
    const plain = derive({ a, b }, ({ b }) => b)
    expect(valuesOf(plain)).toEqual([0, 1, 2, NaN, NaN, NaN, 6, 7, 8, 9, 10, NaN])
    expect(plain.warnings).toEqual([
      expect.stringMatching(/missing at 4 points where b has no value, first at 2024-01-01 01:30/),
    ])
    const bridged = derive({ a, b }, ({ b }) => b, { maxGap: [2, 'h'] })
    expect(valuesOf(bridged)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, NaN])
    expect(valuesOf(derive({ a, b }, ({ b }) => b, { maxGap: [59, 'm'] })).slice(0, 3)).toEqual([0, NaN, 2])
  })

  it('takes the worst verdict of the inputs, and of both neighbours when it interpolates', () => {
    const a = every(30, Array(8).fill(1), { quality: [OKAY, OKAY, OKAY, OKAY, OKAY, OKAY, 0, MISSING] })
    const b = every(60, [1, 1, 1, 1, 1], { quality: [OKAY, QUESTIONABLE, REJECTED, OKAY, OKAY] })
    expect([...derive({ a, b }, ({ a, b }) => a + b).quality]).toEqual([
      OKAY,
      QUESTIONABLE,
      QUESTIONABLE,
      REJECTED,
      REJECTED,
      REJECTED,
      0,
      MISSING,
    ])
  })

  it('pairs the rows of a time that both records repeat', () => {
    const minutes = [0, 15, 15, 30]
    const [a, b] = [recordOf([1, 2, 3, 4], { minutes }), recordOf([10, 20, 30, 40], { minutes })]
    expect(valuesOf(derive({ a, b }, ({ a, b }) => a + b))).toEqual([11, 22, 33, 44])
  })

  it('makes a result that is no finite number missing, with a warning', () => {
    const result = derive({ a: every(15, [1, 0, 4]) }, ({ a }) => 1 / a)
    expect(valuesOf(result)).toEqual([1, NaN, 0.25])
    expect(result.warnings[0]).toMatch(/1 point where the formula gave no finite number/)
  })

  it('carries the doubt of an input into a derived record and into daily values', async () => {
    const [seen, revised] = [every(15, [1, 50, 3]), every(15, [1, 60, 3], { name: 'a' })]
    await seen.select.at([1]).interpolate()
    await applyScript(revised, serializeHistory(seen))
    const result = derive({ a: revised }, ({ a }) => a, { name: 'b' })
    expect(result.doubts.map(({ message }) => message).join()).toMatch(
      /b was derived from a, which is in doubt. Step 1 /,
    )
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined)
    expect(aggregate(result).warnings.join()).toMatch(/in doubt/)
    expect(warn).toHaveBeenCalled()
    warn.mockRestore()
    await result.acceptDoubts()
    expect(result.doubts).toEqual([])
  })

  it("never takes an input's script", () => {
    const a = every(15, [1], { name: 'temp', source: { file: '/data/site.csv', column: 'temp' } })
    expect(derive({ a }, ({ a }) => a, { name: 'temp' }).source.column).toBe('temp derived')
  })

  it('names what is wrong with bad input', () => {
    const a = every(15, [1, 2], { name: 'a' })
    const late = recordOf([1, 2], { minutes: [600, 615], name: 'late' })
    expect(() => derive({ a, late }, () => 0)).toThrow(
      /a \(1 Jan 2024 00:00 to 00:15\) and late \(.*\) never overlap/,
    )
    expect(() => derive(a, () => 0)).toThrow(/needs records by name/)
    expect(() => derive({ a, b: 3 }, () => 0)).toThrow(/derive, b: Expected an ObservationRecord, not 3/)
    expect(() => derive({ a }, 'a * 2')).toThrow(/needs a formula/)
    expect(() => derive({ a }, () => undefined)).toThrow(/failed at 2024-01-01 00:00\. It must give a number/)
    expect(() => derive({ a }, () => 0, { maxGap: 3 })).toThrow(/maxGap must be \[amount, unit\]/)
    expect(() => derive({ a }, () => 0, { units: 'm' })).toThrow(/no option "units"/)
  })
})

describe('waterLevel', () => {
  const sensor = (unit = 'kPa') => every(15, [109.80665, 119.6133, 129.41995], { unit })
  const air = (value, unit) => every(30, [value, value], { unit })
  const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits))

  it.each([
    [100, 'kPa'],
    [1000, 'hPa'],
    [1000, 'mbar'],
    [1, 'bar'],
    [14.503774, 'PSI'],
    [750.06158, 'mm Hg'],
    [29.529983, 'inHg'],
    [1019.7162, 'cmH₂O'],
    [33.455256, 'ft of water'],
  ])('takes a barometer that reads %d %s', (value, unit) => {
    const level = waterLevel(sensor(), air(value, unit))
    expect(valuesOf(level)).toEqual(near([1, 2, 3], 5))
    expect(level).toMatchObject({ name: 'level', unit: 'm', warnings: [] })
  })

  it('does not tie the whole record to a barometer reading that was rejected', async () => {
    const barometer = air(100, 'kPa')
    await barometer.select.at([1]).mark('rejected')
    expect(() => waterLevel(sensor(), barometer, { reference: [START + 30 * MINUTE, 1] })).toThrow(
      /no usable depth/,
    )
    expect(valuesOf(waterLevel(sensor(), barometer, { reference: [START + MINUTE, 5] }))).toEqual(
      near([5, 6, 7]),
    )
  })

  it('takes a density, and ties the record to a tape reading', () => {
    expect(waterLevel(sensor(), air(100, 'kPa'), { density: 1025 }).dataY[0]).toBeCloseTo(1 / 1.025, 9)
    const tied = waterLevel(sensor(), air(100, 'kPa'), { reference: [START + 7.5 * MINUTE, 10] })
    expect(valuesOf(tied)).toEqual(near([9.5, 10.5, 11.5]))
    expect(tied.derivedFrom).toMatch(/1000 kg\/m³ × 9.80665\), tied to 10 m at 2024-01-01 00:07:30/)
    expect(waterLevel(sensor(), air(100, 'kPa'), { reference: ['2024-01-01 00:15', 1.42] }).dataY[1]).toBe(
      1.42,
    )
  })

  it('warns of a unit that cannot be right, and of swapped records', () => {
    expect(waterLevel(sensor(), air(100, 'hPa')).warnings[0]).toMatch(
      /about 10 kPa, which is no air pressure/,
    )
    expect(waterLevel(air(100, 'kPa'), sensor()).warnings.join()).toMatch(/not swapped/)
  })

  it('refuses what it cannot use', () => {
    const barometer = air(100, 'kPa')
    expect(() => waterLevel(sensor('furlongs'), barometer)).toThrow(
      /"furlongs", which is not a unit of absolute pressure.*'kPa'/,
    )
    expect(() => waterLevel(sensor('m'), barometer)).toThrow(/unit: 'mH2O'/)
    expect(() => waterLevel(sensor('psig'), barometer)).toThrow(/vented/)
    expect(() => waterLevel(sensor(), air(100))).toThrow(/barometer record has no unit/)
    expect(() => waterLevel(sensor(), barometer, { density: 1 })).toThrow(/density must be in kg\/m³/)
    expect(() => waterLevel(sensor(), barometer, { reference: ['2024-02-01', 1] })).toThrow(
      /no usable depth at 2024-02-01/,
    )
  })
})
