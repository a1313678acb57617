import path from 'node:path'
import { Worker, type MessagePort } from 'node:worker_threads'
import { wrap, type Endpoint, type Remote } from 'comlink'
import type { Compiler } from './compiled'

export type RemoteCompiler = Remote<Compiler>

// eslint-disable-next-line @typescript-eslint/no-require-imports -- comlink's adapter has no CommonJS types
export const endpointOf: (port: Worker | MessagePort) => Endpoint = require('comlink/dist/umd/node-adapter')

/** Starts the compiler's thread for a notebook in `folder`. Requests made meanwhile wait for it. */
export function startCompiler(folder: string, onFailure: (error: Error) => void): RemoteCompiler {
  const thread = new Worker(path.join(__dirname, 'compiler.worker.js'), { workerData: folder })
  thread.on('error', onFailure)
  return wrap<Compiler>(endpointOf(thread))
}
