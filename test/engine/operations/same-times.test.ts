import { expect, it } from 'vitest'
import { applyScript, serializeHistory } from '../../../kernel/engine'
import { recordOf, valuesOf } from '../records'

it("selects at the times of another record's selection, and replays without that record", async () => {
  const cond = recordOf([300, 2, 1, 300, 3], { name: 'cond' })
  const made = () => recordOf([5, 6, 7, 8], { minutes: [1, 2, 3, 5] })
  const temp = made()
  const dry = cond.select.below(5)
  expect(await temp.select.sameTimesAs(dry).indices()).toEqual([0, 1])
  await temp.select.sameTimesAs(dry).delete()
  expect(temp.history[0].description).toContain('Selected 2 points at the times selected in cond')
  expect(cond.history).toEqual([])
  const again = made()
  await applyScript(again, JSON.stringify(serializeHistory(temp)))
  expect(valuesOf(again)).toEqual([7, 8])
})

it('says so when two clocks never meet, and takes near times with within', async () => {
  const dry = recordOf([9, 1, 9], { minutes: [0, 10, 20] }).select.below(5)
  const temp = recordOf([1, 2, 3], { minutes: [2, 12, 22] })
  expect(await temp.select.sameTimesAs(dry).set(0)).toBe(0)
  expect(temp.warnings.join()).toContain('say how near is enough')
  expect(await temp.select.sameTimesAs(dry, { within: [2, 'm'] }).indices()).toEqual([1])
  await expect(temp.select.sameTimesAs(temp).count()).rejects.toThrow('must be a selection')
})

it('keeps its place among calls that are not awaited', async () => {
  const [cond, temp] = [recordOf([1, 9]), recordOf([1, 1])]
  await Promise.all([
    temp.select.sameTimesAs(cond.select.below(5)).add(1),
    cond.select.all().set(9),
    temp.select.all().multiply(10),
  ])
  expect(valuesOf(temp)).toEqual([20, 10])
})
