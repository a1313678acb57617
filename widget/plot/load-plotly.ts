export type Plotly = typeof import('plotly.js-dist')

/** Fetches Plotly from our own extension. It is large, so this waits until a plot is first drawn. */
export async function loadPlotly(): Promise<Plotly> {
  return import('plotly.js-dist')
}
