import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { applyScript, ObservationRecord, parseScript, serializeHistory } from '../../kernel/engine'
import { engineOf } from '../../kernel/engine/record'
import { formatScript } from '../../kernel/engine/script/text'
import { edits, filters } from './naive-model'
import { randomEdit, randomFilter, randomFrom, randomSeries } from './random-steps'
import { bytesOf, methodsOf } from './records'

const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), (seed) => check(randomFrom(seed))),
    { seed: 20_240_101, numRuns },
  )

/** Runs random filter and edit pairs, and calls `after` with each pair and its outcome. */
async function runRandomSteps(random, record, after = () => undefined) {
  for (let n = 0; n < 8; n++) {
    const filter = randomFilter(random, record.dataX)
    const selected = await record.dispatch(...filter)
    const edit = randomEdit(random, record.dataX, selected.length)
    const error = await record.dispatch(...edit).then(
      () => undefined,
      (reason) => reason,
    )
    if (error) expect(error.message).toMatch(/no neighbour/)
    after(filter, selected, edit, error)
  }
}

const sameNumbers = (a, b) => a.length === b.length && b.every((value, i) => Object.is(value, a[i]))

describe('for random steps', () => {
  it('selections and results are the naive model’s, and times stay sorted', () =>
    forSeeds(250, async (random) => {
      const data = randomSeries(random)
      const record = new ObservationRecord(data)
      let points = data.datetimes.map((time, i) => [time, data.dataValues[i]])
      await runRandomSteps(
        random,
        record,
        ([filter, ...filterArgs], selected, [edit, ...editArgs], error) => {
          expect(selected.join(), filter).toBe(filters[filter](points, ...filterArgs).join())
          const apply = () => edits[edit](points, selected, ...editArgs)
          if (error) expect(apply).toThrow('no neighbour')
          else points = apply()
          expect(
            sameNumbers(
              record.dataX,
              points.map(([x]) => x),
            ),
            `${edit} times`,
          ).toBe(true)
          expect(
            sameNumbers(
              record.dataY,
              points.map(([, y]) => y),
            ),
            `${edit} values`,
          ).toBe(true)
          expect(record.dataX.every((time, i, all) => i === 0 || all[i - 1] <= time)).toBe(true)
        },
      )
    }))

  for (const dialect of ['default', 'qc-utils']) {
    it(`undoing everything restores the raw bytes, and redoing it the edited ones (${dialect})`, () =>
      forSeeds(100, async (random) => {
        const record = new ObservationRecord(randomSeries(random), { dialect })
        const { series } = engineOf(record)
        const raw = [bytesOf(record), series.checksum()]
        await runRandomSteps(random, record)
        const result = [bytesOf(record), series.checksum()]
        while (record.history.length > 0) await record.undo()
        expect([bytesOf(record), series.checksum()]).toEqual(raw)
        while (record.redoStack.length > 0) await record.redo()
        expect([bytesOf(record), series.checksum()]).toEqual(result)
      }))

    it(`save, parse and replay gives the same bytes (${dialect})`, () =>
      forSeeds(100, async (random) => {
        const data = randomSeries(random)
        const record = new ObservationRecord(data, { dialect })
        await runRandomSteps(random, record)
        const fresh = new ObservationRecord(data, { dialect })
        const report = await applyScript(fresh, parseScript(formatScript(serializeHistory(record))))
        expect(report).toMatchObject({ failed: [], sourceMatches: true, resultMatches: true })
        expect(bytesOf(fresh)).toBe(bytesOf(record))
        expect(methodsOf(fresh)).toEqual(methodsOf(record))
      }))
  }

  it('the checksum kept up block by block equals one made afresh', () =>
    forSeeds(100, async (random) => {
      const record = new ObservationRecord(randomSeries(random))
      await runRandomSteps(random, record, () => {
        const copy = new ObservationRecord({
          datetimes: record.dataX,
          dataValues: record.dataY,
          quality: record.quality,
        })
        expect(engineOf(record).series.checksum()).toBe(engineOf(copy).series.sourceChecksum())
      })
    }))

  it('restoring every point gives back the raw times and values', () =>
    forSeeds(100, async (random) => {
      const data = randomSeries(random)
      const record = new ObservationRecord(data)
      await runRandomSteps(random, record)
      await record.addPoints([
        [0, 0],
        [4e12, 0],
      ])
      await record.select.all().restore()
      expect(sameNumbers(record.dataX, data.datetimes)).toBe(true)
      expect(sameNumbers(record.dataY, data.dataValues)).toBe(true)
    }))
})
