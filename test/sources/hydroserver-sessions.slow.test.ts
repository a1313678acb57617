import fc from 'fast-check'
import { expect, it } from 'vitest'
import { applyScript, serializeHistory } from '../../kernel/engine'
import { CLEAN, RAW } from './hydroserver-server'
import { at, replayed, rowsOf, site } from './hydroserver-site'
import { T0 } from './replies'

it('splits an operation that is too large for a request, and refuses a note that is', async () => {
  const { read, plan, state } = await site([1, 2])
  const record = await read()
  await record.addPoints(Array.from({ length: 80_000 }, (_, k) => [T0 + k + 1, Math.sqrt(k + 0.5)]))
  const planned = await plan(record)
  // The values are another test's matter.
  state.fault = ({ path }) => path.endsWith('bulk-create') && { status: 400, json: { detail: 'Far enough' } }
  await expect(planned.confirm(planned.code)).rejects.toThrow('Far enough')
  expect(state.sessions[0].operations.length).toBeGreaterThan(1)
  expect((await replayed(state)).length).toBe(80_002)
  await record.reload()
  await record.select.at([0]).add(1, { note: 'é'.repeat(1_300_000) })
  await expect(plan(record)).rejects.toThrow('too large')
})

it('keeps a history that replays to the datastream, through new data, new steps and undoing', async () => {
  const { read, write, state } = await site([])
  const edits = [
    (record, i) => record.select.at([i]).delete(),
    (record, i) => record.select.at([i]).add(0.1),
    (record, i) => record.select.at([i]).set(-999),
    (record) => record.select.above(50).interpolate(),
    (record) => record.select.all().multiply(1.5),
    (record) => record.fillGaps([1, 'h']),
    (record) => record.select.all().correctDrift(2),
    (record, i, k) => record.select.at([i]).shift(k + 1, 's'),
    (record, i) => record.select.at([i]).addQualifiers('ICE'),
    (record) => record.approve(record.dataX[0], record.dataX[0]),
    (record, i) => record.select.at([i]).restore(),
    (record) => record.history.length > 0 && record.undo(),
  ]
  const month = fc.record({
    values: fc.array(fc.constantFrom(1, 2.5, 7, 99, -999), { maxLength: 4 }),
    steps: fc.array(fc.tuple(fc.nat(edits.length - 1), fc.nat(20)), { maxLength: 3 }),
  })
  const check = async (months) => {
    Object.assign(state, { rows: { [RAW]: rowsOf([1, 2, 99, 4, 5, 6]), [CLEAN]: [] }, sessions: [] })
    let [script, count] = [undefined, 0]
    for (const { values, steps } of months) {
      state.rows[RAW].push(...rowsOf(values, state.rows[RAW].length))
      const record = await read()
      if (script) await applyScript(record, script)
      // The last point stays within the raw data's span.
      for (const [kind, place] of steps)
        if (record.dataX.length > 2) await edits[kind](record, place % (record.dataX.length - 1), count++)
      script = serializeHistory(record)
      await write(record)
    }
  }
  await fc.assert(fc.asyncProperty(fc.array(month, { minLength: 3, maxLength: 3 }), check), {
    seed: 19,
    numRuns: 40,
  })
})

it('keeps a true history, or refuses, when windows are published apart and points cross between them', async () => {
  const { read, write, state } = await site([])
  const edits = [
    (points) => points.delete(),
    (points) => points.add(0.5),
    (points) => points.shift(1, 'h'),
    (points) => points.shift(-150, 'm'),
    (points) => points.snap(3, 'h'),
    (points) => points.correctClock(80, 'm'),
  ]
  const window = fc.record({
    first: fc.nat(7),
    length: fc.integer({ min: 2, max: 4 }),
    steps: fc.array(fc.tuple(fc.nat(edits.length - 1), fc.nat(4)), { maxLength: 2 }),
  })
  let written = 0
  const check = async (windows) => {
    const hours = Array.from({ length: 12 }, (_, hour) => hour)
    Object.assign(state, { rows: { [RAW]: rowsOf(hours), [CLEAN]: rowsOf(hours) }, sessions: [] })
    for (const { first, length, steps } of windows) {
      const record = await read({ start: at(first), end: at(first + length) })
      for (const [kind, place] of steps) {
        const i = place % record.dataX.length
        if (record.dataX.length > 2)
          await edits[kind](record.select.at([i, (i + 1) % record.dataX.length])).catch((error) =>
            expect(error.message).toContain('all at one time'),
          )
      }
      await write(record).then(
        () => written++,
        (error) => expect(error.message).toMatch(/two points|where a session cannot reach it/),
      )
    }
  }
  await fc.assert(fc.asyncProperty(fc.array(window, { minLength: 3, maxLength: 3 }), check), {
    seed: 19,
    numRuns: 40,
  })
  expect(written).toBeGreaterThan(60)
})
