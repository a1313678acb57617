import { describe, expect, it } from 'vitest'
import { suggest } from '../../../kernel/quality'
import { MINUTE, recordOf, START } from '../../engine/records'

const timeOf = (i) => START + 15 * i * MINUTE
/** Twenty days of a daily cycle near 400, with a fault added. */
function river(fault) {
  const clean = (i) => 400 + 10 * Math.sin((i * Math.PI) / 48) + 0.3 * Math.sin(i * i)
  const values = Array.from({ length: 1920 }, (_, i) => Number(fault(clean(i), i).toFixed(1)))
  return recordOf(values, { minutes: values.map((_, i) => 15 * i) })
}
const listed = (record) => suggest(record, { parameter: 'conductance' })
const ofKind = (record, wanted) => listed(record).find(({ kind }) => kind === wanted)
const spiked = () => river((y, i) => (i === 500 ? 900 : y))
const fouled = (y, i) => (i <= 960 ? y - (40 * i) / 960 : y)
const VISITS = [{ time: timeOf(0) }, { time: timeOf(960), fouling: 40 }]

describe('a drift starts', () => {
  it('after a correction from field visits', async () => {
    const record = river((y, i) => (i > 960 && i <= 1500 ? y - (30 * (i - 960)) / 540 : fouled(y, i)))
    await record.correctFromVisits(VISITS)
    expect(ofKind(record, 'step').fix[0][1]).toBe(timeOf(961))
  })

  it.each([
    ['left', () => undefined],
    ['marked', (record) => record.select.equal(7999).mark('rejected')],
    ['accepted', (record) => ofKind(record, 'error code').accept()],
    ['rejected', (record) => ofKind(record, 'error code').reject()],
  ])('after an outage that was %s', async (_, decide) => {
    const record = river((y, i) => (i >= 700 && i < 720 ? 7999 : i >= 1500 ? y + 40 : y))
    await decide(record)
    expect(ofKind(record, 'step').fix[0][1]).toBe(timeOf(720))
  })
})

describe('accepting', () => {
  it('works again on a point that was restored, or protected the first time', async () => {
    const record = spiked()
    await listed(record)[0].accept()
    await record.select.at([500]).restore()
    const [again] = listed(record)
    await record.select.at([500]).protect()
    expect(await again.accept()).toBe(0)
    await record.select.at([500]).unprotect()
    expect([await again.accept(), await again.accept(), record.dataY[500] < 420]).toEqual([1, 0, true])
  })

  it.each([
    ['typed over', spiked, (record) => record.select.at([500]).set(402.5)],
    ['moved', spiked, (record) => record.select.all().shift(1, 'h')],
    [
      'corrected in part',
      () => river(fouled),
      (record) => record.select.during(timeOf(0), timeOf(950)).correctDrift(40),
    ],
    ['corrected', () => river(fouled), (record) => record.correctFromVisits(VISITS)],
  ])('refuses points that have been %s since', async (_, make, change) => {
    const record = make()
    const [suggestion] = listed(record)
    await change(record)
    const values = [...record.dataY]
    await expect(suggestion.accept()).rejects.toThrow('have changed since this was suggested')
    expect([...record.dataY]).toEqual(values)
  })

  it.each(['step', 'spike'])('takes a spike within a drift, all at once with the %s first', async (first) => {
    const record = river((y, i) => (i === 500 ? 900 : fouled(y, i)))
    const all = listed(record).sort((a, b) => (b.kind === first) - (a.kind === first))
    const counts = await Promise.all(all.map((suggestion) => suggestion.accept()))
    expect([counts.map(Boolean), listed(record)]).toEqual([[true, true], []])
  })

  it('takes a spike after the drift around it is undone', async () => {
    const record = river((y, i) => (i === 500 ? 900 : fouled(y, i)))
    const [spike, step] = listed(record).sort((a, b) => a.start - b.start)
    await step.accept()
    await record.undo()
    expect(await spike.accept()).toBe(1)
  })

  it.each([
    ['error codes', () => 7999],
    ['spikes', (i) => 900 + i],
  ])('keeps the good readings between %s', async (_, valueAt) => {
    const isFaulty = (i) => i >= 500 && i <= 560 && i % 3 === 2
    const record = river((y, i) => (isFaulty(i) ? valueAt(i) : y))
    const good = () => [...record.dataY].filter((_, i) => !isFaulty(i))
    const before = good()
    for (const suggestion of listed(record)) await suggestion.accept()
    expect(good()).toEqual(before)
    expect(record.quality.filter((code, i) => isFaulty(i) && code !== 0)).toHaveLength(21)
  })
})
