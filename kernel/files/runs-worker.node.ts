/** The thread of runs-thread.node.ts. */
import fs from 'node:fs'
import { parentPort, workerData } from 'node:worker_threads'
import { CHUNK_BYTES } from './bytes/byte-source'
import { findRuns, roomForRuns, type RunPlan } from './bytes/plain-runs'
import { buffersOf, type RunsRequest } from './runs-thread.node'

const { descriptor, size, plan } = workerData as { descriptor: number; size: number; plan: RunPlan }
const scratch = new Uint8Array(CHUNK_BYTES)

parentPort!.on('message', ({ chunk, spare }: RunsRequest) => {
  const start = chunk * CHUNK_BYTES
  const bytes = scratch.subarray(
    0,
    fs.readSync(descriptor, scratch, 0, Math.min(CHUNK_BYTES, size - start), start),
  )
  const runs = findRuns(bytes, plan, roomForRuns(CHUNK_BYTES, plan, spare))
  parentPort!.postMessage(runs, buffersOf(runs))
})
parentPort!.postMessage('ready')
