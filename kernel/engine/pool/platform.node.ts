import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { availableParallelism, homedir } from 'node:os'
import path from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Endpoint } from 'comlink'
import type { Platform } from './platform'

function profileFile(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env
  const cache =
    XDG_CACHE_HOME ||
    (process.platform === 'win32' && LOCALAPPDATA) ||
    path.join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache')
  return path.join(cache, 'gaugebook', 'calibration.json')
}

export const platform: Platform = {
  cores: availableParallelism,
  userAgent: () => `Node ${process.versions.node} ${process.platform} ${process.arch}`,

  startThread(onDeath) {
    // No execArgv: the parent's flags, such as --input-type, need not suit a worker.
    const worker = new Worker(path.join(__dirname, 'worker.node.js'), { execArgv: [] })
    worker.on('error', onDeath).on('exit', onDeath)
    const endpoint = {
      postMessage: (message: unknown) => worker.postMessage(message),
      addEventListener: (_: string, listener: (event: { data: unknown }) => void) =>
        worker.on('message', (data) => listener({ data })),
      // Comlink keeps its one listener for as long as the worker is in use.
      removeEventListener: () => undefined,
    }
    return {
      endpoint: endpoint as unknown as Endpoint,
      hold: (held) => (held ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    }
  },

  readProfile: () => readFileSync(profileFile(), 'utf8'),

  writeProfile(text) {
    const file = profileFile()
    if (text === undefined) return rmSync(file, { force: true })
    mkdirSync(path.dirname(file), { recursive: true })
    writeFileSync(file, text)
  },
}
