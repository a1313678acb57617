import fc from 'fast-check'
import { expect, it } from 'vitest'
import { applyScript, exportForHydroServer, serializeHistory } from '../../../kernel/engine'
import { packNumbers, unpackNumbers } from '../../../kernel/engine/series/packed-numbers'
import { readSeries } from '../../../kernel/files'
import { describeShared, sharedPath } from '../../shared-data'
import { bytesOf, MINUTE, minutesOf, recordOf, START, valuesOf } from '../records'

const replayed = async (record, on) => {
  const { failed } = await applyScript(on, JSON.stringify(serializeHistory(record)))
  expect(failed).toEqual([])
  return on
}

it('makes the record equal to the corrected one over its span, flags included, as one step', async () => {
  const raw = () => recordOf([1, 2, 3, 4, 5, 6])
  const corrected = recordOf([2, 30, 35, 5], {
    name: 'old',
    minutes: [1, 2, 2.5, 4],
    quality: [9, 0, 0, 0],
    qualifiers: [['Ice'], null, null, null],
  })
  const record = raw()
  expect(await record.adopt(corrected, { note: '2019' })).toBe(4)
  expect([minutesOf(record), valuesOf(record)]).toEqual([
    [0, 1, 2, 2.5, 4, 5],
    [1, 2, 30, 35, 5, 6],
  ])
  expect([record.quality[1], record.qualifiersAt(1)]).toEqual([9, ['Ice']])
  expect(await record.select.flagged('modified').indices()).toEqual([2, 3])
  expect(record.history.map(({ description }) => description)).toEqual([
    'Adopted 4 points from old, 1 Jan 2024 00:01 to 00:03 (2 changed, 1 added, 1 removed)',
  ])
  expect(bytesOf(await replayed(record, raw()))).toBe(bytesOf(record))
  expect((await exportForHydroServer(record)).notCarried.join()).toContain('no quality flags')
  await record.select.all().restore()
  expect(valuesOf(record)).toEqual([1, 2, 3, 4, 5, 6])
})

it('gives any corrected record, whatever was done before, and can be undone', async () => {
  const points = fc.array(fc.tuple(fc.nat(12), fc.constantFrom(1, 2, 0.1 + 0.2, NaN, -9999)), {
    maxLength: 14,
  })
  const made = (list) => {
    const all = [[5, 1], ...list].sort(([a], [b]) => a - b)
    return recordOf(
      all.map(([, y]) => y),
      { minutes: all.map(([x]) => x) },
    )
  }
  await fc.assert(
    fc.asyncProperty(points, points, async (ours, theirs) => {
      const [record, corrected] = [made(ours), made(theirs)]
      await record.select.above(1).add(7)
      const before = bytesOf(record)
      await record.adopt(corrected)
      const inside = await record.select.during(corrected.beginTime, corrected.endTime).indices()
      expect(inside.map((i) => [record.dataX[i], record.dataY[i]])).toEqual(
        valuesOf(corrected).map((y, k) => [corrected.dataX[k], y]),
      )
      expect(bytesOf(await replayed(record, made(ours)))).toBe(bytesOf(record))
      await record.undo()
      expect(bytesOf(record)).toBe(before)
    }),
    { seed: 2, numRuns: 100 },
  )
})

it('passes over what has gone from the start of the data, and leaves new and approved points alone', async () => {
  const record = recordOf([1, 2, 3, 4])
  await record.approve(START + 3 * MINUTE, null)
  await record.adopt(recordOf([10, 2, 30, 40]))
  expect(valuesOf(record)).toEqual([10, 2, 30, 4])
  expect(record.warnings.join()).toContain('Skipped 1 approved or protected point')
  await record.removeHistoryItem(0)
  expect(valuesOf(await replayed(record, recordOf([2, 3, 4, 5], { minutes: [1, 2, 3, 4] })))).toEqual([
    2, 30, 40, 5,
  ])
})

it('refuses what cannot be meant, and changes nothing', async () => {
  const record = recordOf([1, 2], { unit: '°C' })
  await expect(record.adopt(recordOf([1], { minutes: [99] }))).rejects.toThrow('never overlap')
  await expect(record.adopt(recordOf([1], { unit: '°F' }))).rejects.toThrow('the corrected one in "°F"')
  await expect(record.adopt(recordOf([]))).rejects.toThrow('has no points')
  await expect(record.adopt(Promise.resolve(record))).rejects.toThrow('Put await')
  await expect(record.adopt(record.select.all())).rejects.toThrow('must be another record')
  await expect(record.adopt([1, 2])).rejects.toThrow('must be another record')
  expect(record.history).toEqual([])
  expect(await record.adopt(recordOf([5], { unit: 'deg C' }))).toBe(1)
  const script = serializeHistory(record)
  script.operations[0].args[0].values = 'AQ=='
  expect((await applyScript(record, script)).failed[0].error).toContain('damaged or cut short')
})

it('packs any numbers to the bit', () => {
  const number = fc.oneof(
    fc.double(),
    fc.integer().map((n) => n / 100),
    fc.constantFrom(0, 1, 2, 3, START),
  )
  fc.assert(
    fc.property(
      fc.array(number),
      (values) => void expect([...unpackNumbers(packNumbers(values))]).toEqual(values),
    ),
    { seed: 3, numRuns: 300 },
  )
  expect(packNumbers(Array.from({ length: 10_000 }, (_, k) => START + k * MINUTE)).length).toBeLessThan(30)
})

it('warns of a corrected record that was read in another zone, or without its flags', async () => {
  const values = Array.from({ length: 48 }, (_, k) => (k * k) % 37)
  const hourly = (from, options) =>
    recordOf(values, { minutes: values.map((_, k) => 60 * (from + k)), ...options })
  const warningsOf = async (record, corrected) => (await record.adopt(corrected), record.warnings.join())
  expect(await warningsOf(hourly(0), hourly(-7, { name: 'old' }))).toMatch(
    /old has .* clock is 7 hours behind/,
  )
  expect(await warningsOf(hourly(0), hourly(0))).toBe('')
  const iced = hourly(0, { qualifiers: values.map((_, k) => (k < 2 ? ['Ice'] : null)) })
  expect(await warningsOf(iced, hourly(0))).toMatch(/2 points lost their qualifiers.*flagColumn/)
})

describeShared('on the Logan River files', () => {
  it.each([
    ['temp', 0.2],
    ['cond', 7],
  ])("takes in a year of technicians' %s, in under %d bytes a point", async (name, most) => {
    const read = (column) =>
      readSeries(sharedPath('data/logan-river/MainStreet2019.csv'), { column, timeZone: '-07:00' })
    const [record, corrected] = [await read(name), await read(`${name}_cor`)]
    await record.adopt(corrected)
    const again = await replayed(record, await read(name))
    const differing = valuesOf(corrected).filter((value, i) => !Object.is(value, again.dataY[i]))
    expect([differing, again.dataY.length, again.history.length]).toEqual([[], corrected.dataY.length, 1])
    const qualified = (of) => of.select.qualified().indices()
    expect((await qualified(again)).length).toBeGreaterThan(100)
    expect([await qualified(again), record.warnings]).toEqual([await qualified(await read(name)), []])
    expect(JSON.stringify(serializeHistory(record)).length / record.dataY.length).toBeLessThan(most)
  })
})
