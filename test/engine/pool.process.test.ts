// Workers load compiled code, so these tests use the build.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { temporaryFolder } from '../temporary-folder'
import { FILTER_CALLS, noisyData } from './pool-data'

const require = createRequire(import.meta.url)
const built = (file) => require.resolve(`../../dist/kernel/engine/${file}.js`)
const engine = require(built('index'))
const { setCalibration } = require(built('pool/profile'))
const { platform } = require(built('pool/platform.node'))

const favour = (mode) =>
  setCalibration({
    ...engine.getCalibration(),
    spawnOverheadMs: 0,
    inlineThroughput: 1,
    workerThroughput: mode === 'worker' ? 1e9 : 0,
  })

/** Runs a program in a new process that shares this test's cache folder, and returns what it prints. */
const inNode = (program) =>
  execFileSync(
    process.execPath,
    ['-e', `const engine = require(${JSON.stringify(built('index'))}); ${program}`],
    {
      encoding: 'utf8',
      timeout: 50_000,
    },
  ).trim()

let cacheFile
beforeEach(() => {
  const folder = temporaryFolder()
  vi.stubEnv('XDG_CACHE_HOME', folder)
  cacheFile = path.join(folder, 'gaugebook', 'calibration.json')
  engine.clearCalibration()
})
afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

describe('the worker pool', () => {
  const record = new engine.ObservationRecord(noisyData(700_000))
  async function run(mode, call) {
    favour(mode)
    const indices = await record.dispatch(...call)
    return {
      indices: Buffer.from(Uint32Array.from(indices).buffer),
      mode: record.history.at(-1).execution.mode,
    }
  }

  it.each([2, 7])(
    'finds what inline finds, with runs and gaps across the borders of %i workers',
    async (cores) => {
      vi.spyOn(platform, 'cores').mockReturnValue(cores)
      for (const call of FILTER_CALLS) {
        const [inline, pooled] = [await run('inline', call), await run('worker', call)]
        expect([inline.mode, pooled.mode], call[0]).toEqual(['inline', 'worker'])
        expect(inline.indices.length).toBeGreaterThan(0)
        expect(pooled.indices.equals(inline.indices), call[0]).toBe(true)
      }
    },
  )

  it('finds a run that is long enough only if both sides of a border are counted', async () => {
    const data = noisyData(700_000)
    data.dataValues.forEach((_, i) => (data.dataValues[i] = Math.floor((i + 3) / 5)))
    favour('worker')
    expect(await new engine.ObservationRecord(data).select.stuck(5).count()).toBe(699_995)
  })

  it('keeps overlapping calls in order, and takes back a chain that fails after a pooled step', async () => {
    favour('worker')
    const fresh = new engine.ObservationRecord(noisyData(700_000))
    const above = ['VALUE_THRESHOLD', { 'Greater than': 0.5 }]
    const [failed, , after] = await Promise.allSettled([
      fresh.dispatch([
        above,
        ['CHANGE_VALUES', 'ASSIGN', 0],
        ['PERSISTENCE', 2],
        ['CHANGE_VALUES', 'DIV', 0],
      ]),
      fresh.dispatch([above, ['DELETE_POINTS']]),
      fresh.dispatch(...above),
    ])
    expect([failed.status, after.value]).toEqual(['rejected', []])
    expect(fresh.dataY.length).toBe(noisyData(700_000).dataValues.filter((value) => !(value > 0.5)).length)
  })

  it('loses nothing when a worker dies, and starts another', async () => {
    const expected = await run('inline', FILTER_CALLS[0])
    vi.spyOn(platform, 'cores').mockReturnValue(8)
    const { startThread } = platform
    vi.spyOn(platform, 'startThread').mockImplementationOnce((onDeath) => {
      const thread = startThread(onDeath)
      thread.stop()
      return thread
    })
    for (const mode of ['inline', 'worker']) {
      const result = await run('worker', FILTER_CALLS[0])
      expect([result.mode, result.indices.equals(expected.indices)]).toEqual([mode, true])
    }
  })

  const scanTwice = `
    const datetimes = Float64Array.from({ length: 6e5 }, (_, i) => i)
    const record = new engine.ObservationRecord({ datetimes, dataValues: datetimes.map((i) => i % 3) })
    const scan = () => record.dispatch('VALUE_THRESHOLD', { Equal: 1 })
    scan().then(scan).then(({ length }) => console.log(length, record.history[0].execution.mode))`

  it('keeps a process alive while it works, and not once it is idle', () => {
    setCalibration({ ...engine.getCalibration(), inlineThroughput: 1, measuredAt: Date.now() })
    expect(inNode(scanTwice)).toBe('200000 worker')
  })

  it('is not used without SharedArrayBuffer', () => {
    setCalibration({ ...engine.getCalibration(), inlineThroughput: 1, measuredAt: Date.now() })
    expect(inNode(`delete globalThis.SharedArrayBuffer; ${scanTwice}`)).toBe('200000 inline')
  })
})

describe('calibration', () => {
  it('measures once, tells listeners, and is cached for other processes until cleared', async () => {
    const heard = []
    const stop = engine.onCalibrationChange((profile) => heard.push(profile))
    const [profile, same] = await Promise.all([engine.ensureCalibration(), engine.ensureCalibration()])
    expect(Math.min(profile.inlineThroughput, profile.workerThroughput, profile.measuredAt)).toBeGreaterThan(
      0,
    )
    expect([same, await engine.ensureCalibration(), engine.getCalibration()]).toEqual([
      profile,
      profile,
      profile,
    ])
    expect(JSON.parse(inNode('console.log(JSON.stringify(engine.getCalibration()))'))).toEqual(profile)
    stop()
    expect((await engine.ensureCalibration({ force: true })).measuredAt).toBeGreaterThan(profile.measuredAt)
    engine.clearCalibration()
    expect([heard, engine.getCalibration().measuredAt]).toEqual([[profile], 0])
    expect(() => readFileSync(cacheFile)).toThrow('ENOENT')
  })

  it('ignores a cache that is over 30 days old or damaged', () => {
    const measuredAt = () => inNode('console.log(engine.getCalibration().measuredAt)')
    setCalibration({ ...engine.getCalibration(), measuredAt: Date.now() - 31 * 86_400_000 })
    expect(measuredAt()).toBe('0')
    writeFileSync(cacheFile, '{"inlineThr')
    expect(measuredAt()).toBe('0')
  })

  it('decides by the predicted times', () => {
    vi.spyOn(platform, 'cores').mockReturnValue(4)
    setCalibration({
      ...engine.getCalibration(),
      spawnOverheadMs: 2,
      inlineThroughput: 1e6,
      workerThroughput: 2e6,
    })
    const decide = (op, signals) => engine.shouldUseWorker(op, signals)
    expect(decide('CHANGE', { datasetSize: 1e7 })).toMatchObject({
      useWorker: true,
      predictedInlineMs: 10,
      predictedWorkerMs: 7,
    })
    expect(decide('CHANGE', { datasetSize: 1e6 }).useWorker).toBe(false)
    expect(decide('CHANGE', { datasetSize: 1e7, parallelism: 1 }).useWorker).toBe(false)
    expect(decide('INTERPOLATE', { datasetSize: 1e7, selectionSize: 5 })).toMatchObject({
      useWorker: false,
      reason: expect.stringMatching(/always runs inline/),
    })
  })
})
