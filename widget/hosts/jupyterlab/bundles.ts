// webpack copies these files into the extension, and gives their addresses under any base URL.
import type { Plotly } from '../../host'

const WORKER = new URL('../../../dist/browser/worker.js', import.meta.url)
const PLOTLY = new URL('../../../dist/browser/plotly.js', import.meta.url)

export const startWorker = (): Worker => new Worker(WORKER.href, { name: 'gaugebook-worker' })

export const loadPlotly = async (): Promise<Plotly> =>
  (await import(/* webpackIgnore: true */ PLOTLY.href)).default
