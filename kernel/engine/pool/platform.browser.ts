import workerSource from '#scan-worker-source'
import type { Endpoint } from 'comlink'
import type { Platform } from './platform'

/** The little that is used of a page's or a worker's globals. The engine is compiled without the DOM's types. */
interface Browser {
  navigator: { hardwareConcurrency?: number; userAgent: string }
  localStorage: {
    getItem(key: string): string | null
    setItem(key: string, text: string): void
    removeItem(key: string): void
  }
  Worker: new (url: string) => Endpoint & { terminate(): void; onerror: () => void }
}

const browser = globalThis as unknown as Browser
const KEY = 'gaugebook.calibration'

let workerUrl: string | undefined

export const platform: Platform = {
  cores: () => browser.navigator.hardwareConcurrency ?? 1,
  userAgent: () => browser.navigator.userAgent,

  startThread(onDeath) {
    // The worker's code travels as text, so that any bundler will do and no second file has to be served.
    workerUrl ??= URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }))
    const worker = new browser.Worker(workerUrl)
    worker.onerror = onDeath
    return { endpoint: worker, hold: () => undefined, stop: () => worker.terminate() }
  },

  readProfile: () => browser.localStorage.getItem(KEY),
  writeProfile: (text) =>
    text === undefined ? browser.localStorage.removeItem(KEY) : browser.localStorage.setItem(KEY, text),
}
