import { parentPort, workerData } from 'node:worker_threads'
import { applyToFile, type Batch } from './apply-to-file'
import type { Job } from './outputs'

parentPort?.on('message', async (job: Job) =>
  parentPort?.postMessage(await applyToFile(workerData as Batch, job)),
)
