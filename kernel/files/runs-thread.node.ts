import { availableParallelism } from 'node:os'
import path from 'node:path'
import { Worker } from 'node:worker_threads'
import { CHUNK_BYTES, type RunsThread } from './bytes/byte-source'
import type { RunPlan, Runs } from './bytes/plain-runs'

/** A smaller file is read in the time that a thread takes to start. */
const LEAST_BYTES = 24 * CHUNK_BYTES
/** How many chunks the thread may be asked for at once, which bounds the memory that waits. */
const AHEAD = 4

export interface RunsRequest {
  chunk: number
  /** Arrays that have been read, to be filled again. */
  spare?: Runs
}

export const buffersOf = (runs: Runs | undefined): ArrayBuffer[] =>
  runs ? [runs.clocks, runs.values, runs.decimals].map(({ buffer }) => buffer as ArrayBuffer) : []

/** A thread that finds the runs in a large file's chunks, ahead of the reader. Until it starts, or if it fails, it gives none. */
export function startRunsThread(descriptor: number, size: number, plan: RunPlan): RunsThread | undefined {
  if (size < LEAST_BYTES || availableParallelism() < 2) return undefined
  const worker = new Worker(path.join(__dirname, 'runs-worker.node.js'), {
    execArgv: [],
    workerData: { descriptor, size, plan },
  })
  const asked = new Map<number, Promise<Runs | undefined>>()
  const waiting: ((runs: Runs | undefined) => void)[] = []
  let isWorking = false
  let spare: Runs | undefined
  const fail = (): void => {
    isWorking = false
    for (const resolve of waiting.splice(0)) resolve(undefined)
  }
  worker.on('error', fail).on('exit', fail)
  worker.on('message', (runs: Runs | 'ready') =>
    runs === 'ready' ? (isWorking = true) : waiting.shift()?.(runs),
  )
  return {
    async runsOf(chunk) {
      for (let next = chunk + 1; isWorking && next <= chunk + AHEAD && next * CHUNK_BYTES < size; next++) {
        if (asked.has(next)) continue
        asked.set(next, new Promise((resolve) => waiting.push(resolve)))
        worker.postMessage({ chunk: next, spare } satisfies RunsRequest, buffersOf(spare))
        spare = undefined
      }
      spare = await asked.get(chunk)
      asked.delete(chunk)
      return spare
    },
    stop: () => void worker.terminate(),
  }
}
