import { expect, it } from 'vitest'
import { applyScript, serializeHistory } from '../../../kernel/engine'
import { isEstimate } from '../../../kernel/engine/quality-code'
import { bytesOf, recordOf, valuesOf } from '../records'

const hours = (count, offset = 0) => Array.from({ length: count }, (_, k) => 60 * k + offset)
const wave = (minute) => 10 + Math.sin(minute / 230)
const upstream = (minutes = hours(400)) => recordOf(minutes.map(wave), { minutes, name: 'upstream' })

/** Twice its neighbour plus 1 at first and quite another line later, with a hole in each part. */
const downstream = () =>
  recordOf(
    hours(400).map((minute, k) =>
      k % 200 >= 100 && k % 200 < 104 ? -9999 : k < 200 ? 2 * wave(minute) + 1 : 5 - wave(minute),
    ),
    { minutes: hours(400) },
  )

it('fits a line near each hole, reports it, and marks the estimates until they are restored', async () => {
  const record = downstream()
  expect(await record.select.at([100, 101, 102, 103]).fillFrom(upstream())).toBe(4)
  expect(record.history[1].description).toMatch(
    /^Estimated 4 points from upstream, .*\(2 × upstream \+ 1, R² 1.000 on 48 pairs\)$/,
  )
  await record.select.missing().fillFrom(upstream())
  expect(record.dataY[101]).toBeCloseTo(2 * wave(6060) + 1, 9)
  expect(record.dataY[301]).toBeCloseTo(5 - wave(18060), 9)
  expect([isEstimate(record.quality[101]), record.qualifiersAt(101)]).toEqual([
    true,
    ['Estimated from upstream'],
  ])
  const again = downstream()
  await applyScript(again, JSON.stringify(serializeHistory(record)))
  expect(bytesOf(again)).toBe(bytesOf(record))
  await record.select.all().restore()
  expect([valuesOf(record), record.qualifiersAt(101)]).toEqual([valuesOf(downstream()), []])
})

it('leans on no doubted value in either record, and counts what it could not fill', async () => {
  const [record, other] = [downstream(), upstream()]
  for (const [one, index] of [
    [record, 98],
    [other, 105],
    [other, 102],
  ]) {
    await one.select.at([index]).add(500)
    await one.select.at([index]).mark('rejected')
  }
  expect(await record.select.missing().fillFrom(other)).toBe(7)
  expect([record.dataY[101], record.dataY[102]]).toEqual([expect.closeTo(2 * wave(6060) + 1, 9), -9999])
  expect(record.warnings.join()).toContain('Left 1 point alone, where upstream has no good value.')
})

it('reads a neighbour that keeps other times', async () => {
  const record = downstream()
  await record.select.missing().fillFrom(upstream(hours(400, 20)))
  expect(record.dataY[101]).toBeCloseTo(2 * wave(6060) + 1, 2)
})

it('says when the neighbour is of no use', async () => {
  const record = downstream()
  await expect(record.select.missing().fillFrom(upstream(hours(9, 1e6)))).rejects.toThrow('never overlap')
  expect(await record.select.missing().fillFrom(recordOf(Array(400).fill(3), { minutes: hours(400) }))).toBe(
    0,
  )
  expect(record.warnings.join()).toContain('no line could be fitted')
  await record.select.missing().fillFrom(
    recordOf(
      hours(400).map((_, k) => k % 2),
      { minutes: hours(400) },
    ),
  )
  expect(record.warnings.join()).toContain('poorly')
})
