import type { EditorHost, Plotly } from '../host'

const urlOf = (code: string): string => URL.createObjectURL(new Blob([code], { type: 'text/javascript' }))

/** Loads an ES module from its text. */
export function importText<Module>(code: string): Promise<Module> {
  const url = urlOf(code)
  return import(/* webpackIgnore: true */ url).finally(() => URL.revokeObjectURL(url))
}

/** The worker and Plotly, for a host with no server. Make one for a page, and share it between its editors. */
export function hostFromTexts(texts: {
  worker: string
  plotly(): Promise<string> | string
}): Pick<EditorHost, 'startWorker' | 'loadPlotly'> {
  const worker = urlOf(texts.worker)
  let plotly: Promise<Plotly> | undefined
  const load = async (): Promise<Plotly> =>
    (await importText<{ default: Plotly }>(await texts.plotly())).default
  return {
    startWorker: () => new Worker(worker, { name: 'gaugebook-worker' }),
    loadPlotly: () => (plotly ??= load().catch((error) => ((plotly = undefined), Promise.reject(error)))),
  }
}
