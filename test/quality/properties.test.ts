import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { applyScript, ObservationRecord, parseScript, serializeHistory } from '../../kernel/engine'
import { engineOf } from '../../kernel/engine/record'
import { formatScript } from '../../kernel/engine/script/text'
import { readSeries, writeSeries } from '../../kernel/files'
import { accuracyRatings, runQartod, validateQuality } from '../../kernel/quality'
import { randomFrom, randomSeries } from '../engine/random-steps'
import { bytesOf } from '../engine/records'
import { temporaryFolder } from '../temporary-folder'
import { naiveFlags } from './naive-qartod'
import { randomFlagPair, randomTests } from './random-flag-steps'

const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.asyncProperty(fc.noShrink(fc.integer()), (seed) => check(randomFrom(seed))),
    { seed: 20_240_707, numRuns },
  )

/** Half of the series come with codes of their own. */
function randomData(random) {
  const data = randomSeries(random)
  const codes = [0, 0, 1, 3, 9, 99, 2435, 32785, -2147483645]
  return random.next() < 0.5 ? data : { ...data, quality: data.datetimes.map(() => random.pick(codes)) }
}

/** Runs random steps. `before` sees each edit coming, and may return what to check after it. */
async function runSteps(random, record, before = () => undefined) {
  for (let n = 0; n < 10; n++) {
    try {
      const pair = await randomFlagPair(random, record)
      const after = before(pair[1][0])
      await record.dispatch(pair)
      after?.()
    } catch (error) {
      if (!/no neighbour|no usual step/.test(error.message)) throw error
    }
  }
}

const qualifiersOf = (record) =>
  Array.from(record.dataX, (_, i) => record.qualifiersAt(i).join('|')).join('\n')
const stateOf = (record) => [bytesOf(record), qualifiersOf(record), accuracyRatings(record)]

const plainly = ({ datetimes, dataValues }) => [
  datetimes.map((time) => time / 1000),
  dataValues.map((value) => (Number.isNaN(value) || value === -9999 ? null : value)),
]

it('QARTOD gives the flags of its rules written out plainly', () =>
  forSeeds(150, async (random) => {
    const data = randomSeries(random)
    const tests = randomTests(random)
    const [seconds, values] = plainly(data)
    const flags = runQartod(new ObservationRecord(data), tests)
    for (const [name, test] of Object.entries(tests))
      expect(flags[name].join(''), `${name} ${JSON.stringify(test)}`).toBe(
        naiveFlags(name, seconds, values, test).join(''),
      )
    const strongest = (i) =>
      [4, 3, 1, 2, 9].find((flag) => Object.keys(tests).some((name) => flags[name][i] === flag))
    expect(flags.aggregate.join('')).toBe(values.map((_, i) => strongest(i)).join(''))
  }))

it('a rolling deviation is the same where a few rows prove that it passes', () =>
  forSeeds(100, async (random) => {
    const { int, next, pick } = random
    const data = randomSeries(random)
    const test_period = int(700, 6000)
    const test = {
      suspect_threshold: next() / 10,
      fail_threshold: next() / 20,
      test_period,
      min_period: test_period * pick([0, 0.5, 0.9, 1]),
    }
    const flags = runQartod(new ObservationRecord(data), { attenuated_signal_test: test })
    expect(flags.aggregate.join('')).toBe(
      naiveFlags('attenuated_signal_test', ...plainly(data), test).join(''),
    )
  }))

describe.each(['default', 'qc-utils'])('for random steps with flags (%s)', (dialect) => {
  it('every code is valid, and a protected point changes only when it is unprotected', () =>
    forSeeds(80, async (random) => {
      const record = new ObservationRecord(randomData(random), { dialect })
      const protectedPoints = () =>
        [...record.quality.keys()]
          .filter((i) => record.quality[i] >= 2 ** 31)
          .map((i) => [record.dataX[i], record.dataY[i], record.quality[i], record.qualifiersAt(i)].join())
          .join('\n')
      await runSteps(random, record, (method) => {
        const before = protectedPoints()
        return () => {
          expect(
            [...new Set(record.quality)].flatMap((code) => validateQuality(code)),
            method,
          ).toEqual([])
          if (!method.endsWith('PROTECT')) expect(protectedPoints(), method).toBe(before)
        }
      })
    }))

  it('flags, qualifiers and ratings survive undo, redo and the script', () =>
    forSeeds(60, async (random) => {
      const data = randomData(random)
      const [record, fresh] = [0, 1].map(() => new ObservationRecord(data, { dialect }))
      const raw = stateOf(record)
      await runSteps(random, record)
      const result = stateOf(record)
      const report = await applyScript(fresh, parseScript(formatScript(serializeHistory(record))))
      expect(report).toMatchObject({ failed: [], sourceMatches: true, resultMatches: true })
      expect(stateOf(fresh)).toEqual(result)
      while (record.history.length > 0) await record.undo()
      expect(stateOf(record)).toEqual(raw)
      while (record.redoStack.length > 0) await record.redo()
      expect(stateOf(record)).toEqual(result)
      expect(engineOf(record).series.checksum()).toBe(engineOf(fresh).series.checksum())
    }))
})

it.each(['csv', 'json', 'parquet', 'arrow'])('flags and qualifiers survive export as %s', (format) => {
  const file = path.join(temporaryFolder(), `flags.${format}`)
  return forSeeds(15, async (random) => {
    const record = new ObservationRecord(randomData(random))
    await runSteps(random, record)
    await record.addPoints([[0, 1]])
    await writeSeries(record, file, { decimals: 'exact' })
    const read = await readSeries(file)
    expect([bytesOf(read), qualifiersOf(read)]).toEqual([bytesOf(record), qualifiersOf(record)])
    // By default, text loses rounding error and nothing more.
    await writeSeries(record, file)
    const { dataY } = await readSeries(file)
    expect([...dataY]).toEqual([...read.dataY].map((y) => (Number.isNaN(y) ? y : expect.closeTo(y, 11))))
  })
})
