// main.ts imports this first, so that the thread starts while the engine loads.
import Module from 'node:module'
import path from 'node:path'
import { Worker } from 'node:worker_threads'
import type { InputThreadData } from './messages'

// Only frames may reach the pipe, and Node's own stream would make it non-blocking. A worker would open it.
Object.defineProperty(process, 'stdout', { value: process.stderr })

const slots = (): Int32Array => new Int32Array(new SharedArrayBuffer(8))

export const shared: InputThreadData = { interrupt: slots(), signals: slots(), calls: slots() }

export const input: Worker = new Worker(path.join(__dirname, 'input.worker.js'), {
  workerData: shared,
  execArgv: [],
})

// Node 22 and later can keep compiled code from one start to the next.
const { enableCompileCache } = Module as { enableCompileCache?: () => unknown }
enableCompileCache?.()
