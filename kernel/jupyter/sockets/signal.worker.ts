// Hears SIGINT while the cell thread is busy. Node gives signals to the main thread's event loop, which a busy
// loop blocks; the one exception is `breakOnSigint`, so this thread sleeps inside it.
import { runInThisContext } from 'node:vm'
import { parentPort } from 'node:worker_threads'

function untilSignal(task: () => void): void {
  for (;;) {
    try {
      Object.assign(globalThis, { task })
      runInThisContext('task()', { breakOnSigint: true })
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error
      parentPort!.postMessage('SIGINT')
    }
  }
}

// The outer level keeps the handler installed while the inner one starts again.
untilSignal(() => untilSignal(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)))
