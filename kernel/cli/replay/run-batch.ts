import { once } from 'node:events'
import path from 'node:path'
import { Worker } from 'node:worker_threads'
import { messageOf } from '../../engine/wording'
import { type Batch, failure, type Outcome } from './apply-to-file'
import type { Job } from './outputs'

/**
 * Works through the jobs on `threads` threads, and resolves to their outcomes in the order given. A thread holds
 * one file at a time, so memory depends on the largest files and not on how many there are.
 */
export async function runBatch(
  batch: Batch,
  jobs: readonly Job[],
  threads: number,
  onOutcome: (outcome: Outcome, job: Job) => void,
): Promise<Outcome[]> {
  const outcomes = new Array<Outcome>(jobs.length)
  const waiting = jobs.entries()
  async function lane(): Promise<void> {
    let worker: Worker | undefined
    for (const [index, job] of waiting) {
      try {
        worker ??= new Worker(path.join(__dirname, 'apply.worker.js'), { workerData: batch })
        worker.postMessage(job)
        outcomes[index] = (await once(worker, 'message'))[0]
      } catch (error) {
        // The thread has died, most likely out of memory. The next file gets a new one.
        worker = undefined
        outcomes[index] = failure(job.input, `${job.input}: ${messageOf(error)}`)
      }
      onOutcome(outcomes[index], job)
    }
    await worker?.terminate()
  }
  await Promise.all(Array.from({ length: Math.min(threads, jobs.length) }, lane))
  return outcomes
}
