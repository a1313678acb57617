import { cellSignal, startProgress, throwIfInterrupted, type Progress } from '../engine/host'

/** Told how far a read or a write has come. It throws if the user has interrupted it. */
export type Pace = (done: number, total: number) => void

/** Work that ends sooner than this shows no bar. */
const QUIET_MS = 300

/** Runs work on a file under the running cell's progress bar and stop button. */
export async function paced<T>(verb: string, file: string, work: (pace: Pace) => Promise<T>): Promise<T> {
  const signal = cellSignal()
  const started = performance.now()
  let progress: Progress | undefined
  try {
    return await work((done, total) => {
      signal?.throwIfAborted()
      throwIfInterrupted()
      if (performance.now() - started < QUIET_MS) return
      progress ??= startProgress(`${verb} ${file.replace(/^.*[\\/]/, '')}`)
      progress.update(done, total)
    })
  } finally {
    progress?.close()
  }
}
