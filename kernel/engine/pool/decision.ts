import { quoted } from '../wording'
import { poolObstacle, poolSize } from './pool'
import { getCalibration } from './profile'
import { FEWEST_SHARED } from './shared-memory'

/** How much work a step is. */
export interface DispatchSignals {
  /** The points that it must read. */
  datasetSize: number
  selectionSize?: number
  /** The most workers that it could use. */
  parallelism?: number
}

export interface DispatchDecision {
  useWorker: boolean
  predictedInlineMs: number
  predictedWorkerMs: number
  reason: string
}

const SCANS: readonly string[] = ['VALUE_THRESHOLD', 'CHANGE', 'RATE_OF_CHANGE', 'FIND_GAPS', 'PERSISTENCE']

/** Whether a step of this size would run on workers, by the device's profile, and why. */
export function shouldUseWorker(op: string, signals: DispatchSignals): DispatchDecision {
  const { datasetSize, selectionSize, parallelism = poolSize() } = signals
  if (!(datasetSize >= 0)) throw new RangeError(`datasetSize must be 0 or more, not ${quoted(datasetSize)}.`)
  const { inlineThroughput, workerThroughput, spawnOverheadMs } = getCalibration()
  const isScan = SCANS.includes(op)
  const points = isScan ? datasetSize : (selectionSize ?? datasetSize)
  const workers = Math.max(1, Math.min(parallelism, poolSize()))
  const predictedInlineMs = points / inlineThroughput
  const predictedWorkerMs =
    workerThroughput > 0 ? spawnOverheadMs + points / ((workerThroughput * workers) / poolSize()) : Infinity

  const obstacle = !isScan
    ? `${op} always runs inline: workers only read, so that none can die with an edit half made.`
    : (poolObstacle() ??
      (points < FEWEST_SHARED
        ? 'There are too few points to share out.'
        : predictedInlineMs <= predictedWorkerMs
          ? 'Inline is predicted to be quicker.'
          : undefined))
  const reason = obstacle ?? 'Workers are predicted to be quicker.'
  return { useWorker: obstacle === undefined, predictedInlineMs, predictedWorkerMs, reason }
}
