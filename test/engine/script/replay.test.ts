import { describe, expect, it } from 'vitest'
import { applyScript, parseScript, serializeHistory } from '../../../kernel/engine'
import { describeShared, readSharedJson } from '../../shared-data'
import { bytesOf, MINUTE, minutesOf, recordOf, START, valuesOf } from '../records'

/** A script that sets the points at minutes 1 and 2 to 0, then adds 100 to what is above 3. */
async function handEdit() {
  const record = recordOf([1, 2, 3, 4])
  await record.select.at([1, 2]).set(0)
  await record.select.above(3).add(100)
  return JSON.parse(JSON.stringify(serializeHistory(record)))
}

const foreign = (...operations) => ({
  version: '1',
  createdAt: '2024-01-02T00:00:00Z',
  window: { startDate: '2024-01-01T00:00:00Z', endDate: '2024-01-01T00:03:00Z' },
  operations: operations.map(([method, ...args]) => ({ method, args })),
})

describe('selections are anchored to times', () => {
  it('so rows added before or after do not move an edit', async () => {
    const revised = recordOf([0.5, 1, 2, 3, 4, 5], { minutes: [-1, 0, 1, 2, 3, 4] })
    const report = await applyScript(revised, await handEdit())
    expect(valuesOf(revised)).toEqual([0.5, 1, 0, 0, 104, 105])
    expect(report).toMatchObject({ applied: 4, failed: [], sourceMatches: false, resultMatches: false })
    expect(report.warnings).toEqual([expect.stringMatching(/raw data is not.*4 points then, 6 points now/)])
  })

  it.each([
    ['added', [1, 2, 2, 3, 4], [0, 1, 1.5, 2, 3], /now holds 3 points/],
    ['removed', [1, 2, 4], [0, 1, 3], /now holds 1 point\./],
    ['revised', [1, 2, 2.9, 4], [0, 1, 2, 3], /raw values have changed/],
  ])('and a row %s inside one fails that step, naming the span', async (_, values, minutes, why) => {
    const revised = recordOf(values, { minutes })
    const { applied, failed } = await applyScript(revised, await handEdit())
    expect(failed.map(({ index, method }) => [index, method])).toEqual([
      [0, 'SELECTION'],
      [1, 'CHANGE_VALUES'],
    ])
    expect(failed[0].error).toMatch('1 Jan 2024 00:01 to 00:02 (UTC) held 2 points')
    expect(failed[0].error).toMatch(why)
    expect([applied, valuesOf(revised)]).toEqual([2, [...values.slice(0, -1), 104]])

    const original = recordOf([1, 2, 3, 4])
    await applyScript(original, serializeHistory(revised))
    expect(valuesOf(original), 'the failed steps were kept').toEqual([1, 0, 0, 104])
  })

  it('but not to the values that earlier steps made', async () => {
    const script = await handEdit()
    script.operations.unshift(...foreign(['DATETIME_RANGE'], ['CHANGE_VALUES', 'ADD', 1]).operations)
    const record = recordOf([1, 2, 3, 4])
    await applyScript(record, script)
    expect(valuesOf(record)).toEqual([2, 0, 0, 105])
  })

  it('with repeated times told apart by their order', async () => {
    const record = recordOf([1, 2, 3], { minutes: [1, 1, 1] })
    await record.select.at([2, 1]).apply(['ASSIGN_VALUES_BULK', [30, 20]])
    const longer = recordOf([0, 1, 2, 3], { minutes: [0, 1, 1, 1] })
    await applyScript(longer, JSON.stringify(serializeHistory(record)))
    expect(valuesOf(longer)).toEqual([0, 1, 20, 30])
  })

  it('and a huge one is written by its times alone, packed, as version 1.1', async () => {
    const values = Array.from({ length: 200_004 }, (_, i) => i)
    const record = recordOf(values)
    const odd = values.filter((i) => i % 2)
    await record.select.at(odd).delete()
    expect(record.history[0].args[0].join()).toBe(odd.join())
    const script = serializeHistory(record)
    expect(script).toMatchObject({
      version: '1.1',
      operations: [{ args: [[]], anchors: { runs: expect.any(String) } }, {}],
    })
    expect(JSON.stringify(script).length).toBeLessThan(20 * odd.length)
    const fresh = recordOf(values)
    await applyScript(fresh, JSON.stringify(script))
    expect(bytesOf(fresh) === bytesOf(record)).toBe(true)
  })
})

describe('a script', () => {
  it('is version 1 until it uses a step of ours', async () => {
    const record = recordOf([1, 2, 3, 4])
    await applyScript(record, await handEdit())
    expect(serializeHistory(record)).toMatchObject({
      version: '1',
      window: { startDate: '2024-01-01T00:00:00.000Z', endDate: '2024-01-01T00:03:00.000Z' },
    })
    await record.select.all().restore()
    expect(serializeHistory(record).version).toBe('1.1')
  })

  it('keeps ids, origins and notes through a replay, and applying it twice repeats nothing', async () => {
    const script = await handEdit()
    Object.assign(script.operations[1], { origin: 'editor', note: 'Out of water' })
    const record = recordOf([1, 2, 3, 4])
    await applyScript(record, script)
    await applyScript(record, script)
    const identity = ({ id, origin, note, createdAt }) => ({ id, origin, note, createdAt })
    expect(serializeHistory(record).operations.map(identity)).toEqual(script.operations.map(identity))
    expect(valuesOf(record)).toEqual([1, 0, 0, 104])
  })

  it('carries the window that it was made in', async () => {
    const record = recordOf([1, 2, 3, 4])
    await record.applyWindow(START + MINUTE, START + 2 * MINUTE)
    await record.select.all().add(1)
    const fresh = recordOf([1, 2, 3, 4])
    expect(await applyScript(fresh, serializeHistory(record))).toMatchObject({ resultMatches: true })
    expect([minutesOf(fresh), valuesOf(fresh)]).toEqual([
      [1, 2],
      [3, 4],
    ])
  })

  it('warns of another dialect or no-data value', async () => {
    const { warnings } = await applyScript(
      recordOf([1, 2, 3, 4], { dialect: 'qc-utils', noDataValue: 0 }),
      await handEdit(),
    )
    expect(warnings.slice(0, 2)).toEqual([
      expect.stringMatching(/dialect: 'default'/),
      expect.stringMatching(/-9999/),
    ])
  })

  it.each([
    [(s) => (s.version = '2'), /version "2".*upgrade/],
    [(s) => (s.gaugebook.format = 3), /format 3, which is newer/],
    [(s) => delete s.window, /window is missing/],
    [(s) => (s.window.endDate = 'soon'), /window.endDate must be a time/],
    [(s) => (s.operations[1].method = 'EVAL'), /Step 2: method "EVAL" is not an operation/],
    [(s) => (s.operations[1].args = 3), /Step 1 \(CHANGE_VALUES\): args must be Array, not 3/],
    [(s) => (s.operations[2] = null), /Step 2: the step must be Object/],
    [
      (s) => (s.operations[0].anchors.runs[0].count = 'x'),
      /Step 1 \(SELECTION\): anchors.runs.0.count must be number/,
    ],
    [
      (s) => (s.operations[0].anchors.runs[0].to = '2024-01-01 00:02'),
      /Step 1 \(SELECTION\): anchors run 1: to must be a time with its offset/,
    ],
    [(s) => (s.operations[0].anchors.runs = 'gA=='), /damaged or cut short/],
    [(s) => (s.operations[0].anchors.order = [0, 0]), /order must name each/],
  ])('is refused whole when damaged by %s', async (damage, message) => {
    const script = await handEdit()
    damage(script)
    const record = recordOf([1, 2, 3, 4])
    await record.select.all().add(1)
    await expect(applyScript(record, script)).rejects.toThrow(message)
    expect(valuesOf(record)).toEqual([2, 3, 4, 5])
  })

  it('is refused when it is not JSON', () => {
    expect(() => parseScript('{"version": "1", ')).toThrow(/not valid JSON, or is cut short/)
    expect(() => parseScript('[]')).toThrow(/must be a JSON object/)
  })
})

describe('a script of filters alone', () => {
  async function template(window) {
    const record = recordOf([1, 99, 3, 4], { unit: '°C' })
    if (window) await record.applyWindow(...window)
    await record.select.above(35).interpolate()
    await record.select.stuck(3).delete()
    return JSON.stringify(serializeHistory(record))
  }

  it('is a template for another station and another year', async () => {
    const other = recordOf([5, 5, 5, 6, 70, 8], { minutes: [0, 1, 2, 3, 4, 5].map((m) => m + 1e6) })
    expect(await applyScript(other, await template())).toEqual({
      applied: 4,
      failed: [],
      sourceMatches: false,
      resultMatches: false,
      warnings: [expect.stringMatching(/served as a template/)],
    })
    expect(valuesOf(other)).toEqual([6, 7, 8])
  })

  it('warns of another unit', async () => {
    const { warnings } = await applyScript(recordOf([33, 40, 34], { unit: '°F' }), await template())
    expect(warnings[0]).toMatch(/values in "°C", and this record is in "°F"/)
  })

  it('does not leave its window to the next script, as applyWindow does', async () => {
    const record = recordOf([1, 2, 3, 4])
    const script = JSON.parse(await template([START, START + MINUTE]))
    await applyScript(record, script)
    expect(record.dataX).toHaveLength(2)
    delete script.gaugebook.window
    await applyScript(record, script)
    expect(record.dataX).toHaveLength(4)
    await record.applyWindow(START, START + 2 * MINUTE)
    await applyScript(record, script)
    expect(record.dataX).toHaveLength(3)
  })

  it('warns when its window cuts the other station short', async () => {
    const { warnings } = await applyScript(
      recordOf([1, 2, 3, 4, 5]),
      await template([START, START + 2 * MINUTE]),
    )
    expect(warnings[1]).toMatch(/works on 1 Jan 2024 00:00 to 00:02 \(UTC\) only, which leaves out 2 points/)
  })
})

describe('a script changed by hand', () => {
  it.each([[[0, 1]], [[1, 2, 3]], [[2, 1]], [[]]])(
    'warns that indices changed to %j are ignored',
    async (indices) => {
      const script = await handEdit()
      script.operations[0].args = [indices]
      const record = recordOf([1, 2, 3, 4])
      expect((await applyScript(record, script)).warnings).toEqual([
        expect.stringMatching(
          /^Step 1 \(SELECTION\): Its indices were changed by hand.*delete its "anchors"/,
        ),
      ])
      expect(valuesOf(record)).toEqual([1, 0, 0, 104])
    },
  )

  it('follows the indices once the anchors are deleted', async () => {
    const script = await handEdit()
    script.operations[0].args = [[0]]
    delete script.operations[0].anchors
    const record = recordOf([1, 2, 3, 4])
    await applyScript(record, script)
    expect(valuesOf(record)).toEqual([0, 2, 3, 104])
  })

  it('does not take indices that moved with the data for a change by hand', async () => {
    const revised = recordOf([0, 1, 2, 3, 4], { minutes: [-1, 0, 1, 2, 3] })
    await applyScript(revised, await handEdit())
    expect((await applyScript(revised, serializeHistory(revised))).warnings).toEqual([])
  })

  it('runs pasted steps as steps of their own, with the same new ids every time', async () => {
    const script = await handEdit()
    const pair = script.operations.slice(2)
    script.operations.push(...pair, ...pair)
    script.operations[0].id = `${pair[0].id}-2`
    const record = recordOf([1, 2, 3, 4])
    const { warnings } = await applyScript(record, script)
    const ids = record.history.map(({ id }) => id)
    expect([new Set(ids).size, valuesOf(record)]).toEqual([8, [1, 0, 0, 304]])
    expect(warnings).toContainEqual(
      expect.stringMatching(/^Step 3 \(VALUE_THRESHOLD\): It has the same id as step 2/),
    )
    await applyScript(record, script)
    expect(record.history.map(({ id }) => id)).toEqual(ids)
  })
})

describe('a script from another tool', () => {
  it('goes on past a failed step, but fails the edit of a failed filter', async () => {
    const record = recordOf([1, 2, 3, 4])
    const { applied, failed } = await applyScript(
      record,
      foreign(
        ['SELECTION', [0]],
        ['PERSISTENCE', -1],
        ['DELETE_POINTS'],
        ['SELECTION', [3]],
        ['DELETE_POINTS'],
      ),
    )
    expect([applied, failed.map(({ index }) => index), valuesOf(record)]).toEqual([3, [1, 2], [1, 2, 3]])
  })

  it('warns when its indices may count from another point', async () => {
    const script = foreign(['SELECTION', [0]], ['DELETE_POINTS'])
    expect((await applyScript(recordOf([1, 2, 3, 4]), script)).warnings).toEqual([])
    const { warnings } = await applyScript(recordOf([0, 1, 2], { minutes: [-1, 0, 1] }), script)
    expect(warnings).toEqual([expect.stringMatching(/reaches outside the script's window/)])
  })

  it('warns of a step that qc-utils computes differently, but not of rounding', async () => {
    const apply = (edit, options) =>
      applyScript(recordOf([0.1, 0.7, 0.3, 0.4], options), foreign(['SELECTION', [1, 2]], edit))
    expect((await apply(['INTERPOLATE'])).warnings).toEqual([])
    expect((await apply(['DRIFT_CORRECTION', 1])).warnings).toEqual([
      expect.stringMatching(/^Step 1 \(DRIFT.*'qc-utils'/),
    ])
    expect((await apply(['DRIFT_CORRECTION', 1], { dialect: 'qc-utils' })).warnings).toEqual([])
  })
})

describeShared('a script that qc-utils wrote', () => {
  it('loads and replays', async () => {
    const record = recordOf([1, 2, 999, 4, 7, 8], { minutes: [0, 15, 30, 45, 90, 105] })
    const report = await applyScript(record, readSharedJson('cases', 'qc-utils-script.json'))
    expect(report).toEqual({ applied: 5, failed: [], warnings: [] })
    expect(valuesOf(record)).toEqual([1, 2, 3, 4, 5, 6, 7])
  })
})
