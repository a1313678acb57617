import { describe, expect, it } from 'vitest'
import { applyScript, exportForHydroServer, serializeHistory } from '../../../kernel/engine'
import { recordOf, valuesOf } from '../records'

async function replayed(made, record) {
  const report = await applyScript(record, JSON.stringify(serializeHistory(made)))
  return { values: valuesOf(record), failed: report.failed.length, warnings: report.warnings.join('\n') }
}

describe('a drift made by hand keeps its ramps', () => {
  it('when a missing value that it crossed is filled', async () => {
    const made = recordOf([10, 10, -9999, 10, 10])
    await made.select.at([0, 1, 3, 4]).correctDrift(4)
    expect((await replayed(made, recordOf([10, 10, -9999, 10, 10]))).values).toEqual(valuesOf(made))
    expect(await replayed(made, recordOf([10, 10, 10, 10, 10]))).toMatchObject({
      values: [10, 11, 12, 13, 14],
      warnings: expect.stringContaining('also corrected 1 point'),
    })
  })

  it('when the row between two of them is removed or blanked', async () => {
    const made = recordOf([10, 10, 10, 10, 10])
    await made.select.at([0, 1, 3, 4]).correctDrift(4)
    expect((await replayed(made, recordOf([10, 10, 10, 10], { minutes: [0, 1, 3, 4] }))).values).toEqual([
      10, 14, 10, 14,
    ])
    expect((await replayed(made, recordOf([10, 10, -9999, 10, 10]))).values).toEqual([10, 14, -9999, 10, 14])
  })

  it('or goes by the data, if its anchors do not say', async () => {
    const record = recordOf([10, 10, -9999, 10, 10])
    await record.select.at([0, 1, 3, 4]).correctDrift(4)
    const script = serializeHistory(record)
    delete script.operations[0].anchors.joined
    await applyScript(record, script)
    expect(valuesOf(record)).toEqual([10, 11, -9999, 13, 14])
  })

  it('and a script that joins runs which it lacks is refused', async () => {
    const made = recordOf([10, 10])
    await made.select.at([0, 1]).correctDrift(4)
    const script = serializeHistory(made)
    script.operations[0].anchors.joined = [1]
    await expect(applyScript(made, script)).rejects.toThrow('joined must name runs after the first')
  })
})

it('deleting a repeat by hand does not take the only reading once the repeat has gone', async () => {
  const made = recordOf([1, 2, 2, 3], { minutes: [0, 1, 1, 2] })
  await made.select.at([1]).delete()
  expect(await replayed(made, recordOf([1, 2, 3]))).toMatchObject({ values: [1, 2, 3], failed: 2 })
  expect(await replayed(made, recordOf([1, 2, 2, 3], { minutes: [0, 1, 1, 2] }))).toMatchObject({
    values: [1, 2, 3],
    failed: 0,
  })
})

it('a script of bare indices warns on a download that starts later', async () => {
  const made = recordOf([0, 1, 2, 999, 4, 5, 6])
  await made.select.at([3]).delete()
  const { script } = await exportForHydroServer(made)
  const { warnings } = await applyScript(recordOf([2, 999, 4, 5, 6], { minutes: [2, 3, 4, 5, 6] }), script)
  expect(warnings.join()).toContain("starts later than the script's window")
})

describe('restoring after a clock shift returns the points deleted from among those selected', () => {
  it.each([
    [[0, 1, 2], false],
    [[3, 4], true],
  ])('%j', async (indices, returns) => {
    const record = recordOf([0, 1, 2, 3, 999, 5, 6, 7])
    await record.select.all().shift(3, 'm')
    await record.select.above(100).delete()
    await record.select.at(indices).restore()
    expect(valuesOf(record).includes(999)).toBe(returns)
  })

  it('where the shift begins, and under points that fill their gap', async () => {
    const record = recordOf([0, 1, 999, 3, 4, 998, 6])
    await record.select.above(100).delete()
    await record.select.at([2, 3, 4]).shift(10, 'm')
    await record.addPoints([[record.dataX[3] + 60_000, 5]])
    await record.select.at([4]).restore()
    expect(valuesOf(record)).toEqual([0, 1, 998, 3, 4, 6])
    await record.select.all().restore()
    expect(valuesOf(record)).toEqual([0, 1, 999, 3, 4, 998, 6])
  })
})
