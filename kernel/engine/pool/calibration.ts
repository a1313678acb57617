import { quantileInPlace } from '../quantile'
import { PIECE_SIZE, type Pieces, type Scan, scanPieces } from '../scan/scans'
import { measureEllapsedTime } from '../timing'
import { poolObstacle, scanOnPool } from './pool'
import { device, type DeviceProfile, getCalibration, isFresh, setCalibration } from './profile'
import { allocateScannable } from './shared-memory'

/** Enough to outgrow the processor's nearer caches, as a scan worth sharing does. */
const POINTS = 512 * PIECE_SIZE
const REPEATS = 7

const SCAN: Scan = {
  kind: 'value',
  below: NaN,
  above: 0.999,
  equal: NaN,
  sentinel: -9999,
  selectsMissing: false,
}

let measuring: Promise<DeviceProfile> | undefined

/**
 * Measures this device once, so that filters choose well between scanning inline and on workers. The profile is
 * cached for 30 days, in `localStorage` or the user's cache folder. `force` measures again.
 */
export async function ensureCalibration({ force = false }: { force?: boolean } = {}): Promise<DeviceProfile> {
  const profile = getCalibration()
  return force || !isFresh(profile) ? runBenchmarks() : profile
}

/** Measures this device now, and uses and caches the result. It takes a fraction of a second. */
export function runBenchmarks(): Promise<DeviceProfile> {
  return (measuring ??= measure()
    .then((profile) => {
      setCalibration(profile)
      return profile
    })
    .finally(() => (measuring = undefined)))
}

async function measure(): Promise<DeviceProfile> {
  const y = allocateScannable(POINTS)
  for (let i = 0; i < POINTS; i++) y[i] = (Math.imul(i, 0x9e3779b1) >>> 0) / 2 ** 32
  const columns = { x: y, y }
  const pieces: Pieces = new Uint32Array((POINTS / PIECE_SIZE) * 3)
  for (let p = 0; p < pieces.length / 3; p++) pieces.set([p * PIECE_SIZE, (p + 1) * PIECE_SIZE, 1], p * 3)

  const inlineThroughput = POINTS / (await typicalMs(() => scanPieces(SCAN, columns, pieces)))
  const profile = {
    spawnOverheadMs: 0,
    inlineThroughput,
    workerThroughput: 0,
    measuredAt: Date.now(),
    ...device(),
  }
  if (poolObstacle()) return profile
  try {
    const whole = await typicalMs(() => scanOnPool(SCAN, columns, pieces))
    const spawnOverheadMs = await typicalMs(() => scanOnPool(SCAN, columns, new Uint32Array(0)))
    return {
      ...profile,
      spawnOverheadMs,
      workerThroughput: POINTS / Math.max(whole - spawnOverheadMs, whole / 2),
    }
  } catch {
    // Workers do not run here, which the profile says by its throughput of 0.
    return profile
  }
}

/** The median, which leaves out the first runs, when workers start and code is compiled. */
async function typicalMs(work: () => unknown): Promise<number> {
  const times: number[] = []
  for (let k = 0; k < REPEATS; k++) times.push((await measureEllapsedTime(work)).duration)
  // A browser may round its clock down to nothing.
  return Math.max(0.01, quantileInPlace(Float64Array.from(times), 0.5))
}
