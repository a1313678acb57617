import { expect, it } from 'vitest'
import { ObservationRecord } from '../../../kernel/engine'
import { engineOf } from '../../../kernel/engine/record'
import { codeOf, randomHistory } from './histories'

const HOUR = 3_600_000
const AsyncFunction = (async () => undefined).constructor as FunctionConstructor
const stateOf = (record) => [
  engineOf(record).series.checksum(),
  record.history.map(({ note }) => note).filter(Boolean),
]

/** Eight hours, over the night on which Denver's clocks go back. */
const night = (name = 'temp') =>
  new ObservationRecord(
    {
      datetimes: Array.from({ length: 8 }, (_, k) => Date.UTC(2024, 10, 3, 5) + k * HOUR),
      dataValues: [1, 2, 99, 4, 5, 77, 7, 8],
    },
    { name, timeZone: 'America/Denver' },
  )

it('reads as a person would write it, in both languages', async () => {
  const temp = night()
  await temp.select.at([2]).interpolate({ note: 'A spike' })
  await temp.select.at([0, 1, 5]).mark('rejected')
  await temp.select.above(50, { from: '2024-11-03 02:00' }).delete()
  await temp.fillGaps([1, 'h'])
  await temp.dispatch('MISSING')
  expect(codeOf(temp, 'python')).toBe(`# These steps start from the raw data.
temp.select.during("2024-11-03 01:00 -06:00", "2024-11-03 01:00 -06:00").interpolate(note="A spike")
temp.select.at([
    *temp.select.during("2024-11-02 23:00", "2024-11-03 00:00").indices(),
    *temp.select.during("2024-11-03 03:00", "2024-11-03 03:00").indices(),
]).mark("rejected")
temp.select.above(50, from_="2024-11-03 02:00").delete()
temp.fill_gaps([1, "h"])
`)
  expect(codeOf(temp, 'typescript', temp.history[5].id)).toBe(
    "await temp.select.above(50, { from: '2024-11-03 02:00' }).delete()\n",
  )
})

it('repeats a window, an approval, and what was taken from another record', async () => {
  const [temp, other, again] = [night(), night('other'), night()]
  await temp.applyWindow('2024-11-03 00:00', '2024-11-03 05:00')
  await other.select.above(50).set(3)
  await temp.select.sameTimesAs(other.select.equal(4)).add(1)
  await temp.adopt(other, { note: 'Theirs' })
  await temp.approve('2024-11-03 02:00', null)
  await temp.select.all().multiply(2)
  await AsyncFunction('temp', codeOf(temp, 'typescript'))(again)
  expect(stateOf(again)).toEqual(stateOf(temp))
})

it('leaves out a failed step, and says so', async () => {
  const temp = night()
  await temp.addPoints([['2024-11-04', 1]])
  await temp.select.at([8]).add(1)
  await temp.removeHistoryItem(0)
  expect(codeOf(temp, 'python')).toMatch(/^# These .*\n# Step 1 failed, and is left out\. .*\n$/)
  expect(() => codeOf(night(), 'python')).toThrow('There is no step to copy.')
})

it('gives the same bits for random histories', async () => {
  for (let seed = 1; seed <= 60; seed++) {
    const { data, options, record } = await randomHistory(seed)
    const again = new ObservationRecord(data, options)
    await AsyncFunction('temp', codeOf(record, 'typescript'))(again)
    expect(stateOf(again), `seed ${seed}`).toEqual(stateOf(record))
  }
})
