import type { Config, Data, Layout } from 'plotly.js-dist'
import { loadPlotly } from '../../widget/hosts/jupyterlab/bundles'
import type { Drawing } from './output'

interface PlotlyFigure {
  data?: Data[]
  layout?: Partial<Layout> & { meta?: { gaugebook?: boolean } }
  config?: Partial<Config>
}

const THEME = 'data-jp-theme-light'

function template(dark: boolean): object {
  const [paper, text, grid] = dark ? ['#111111', '#dddddd', '#363636'] : ['#ffffff', '#333333', '#e8e8e8']
  const axis = { gridcolor: grid, zerolinecolor: grid }
  const family = getComputedStyle(document.body).getPropertyValue('--jp-ui-font-family') || 'sans-serif'
  return {
    layout: {
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      font: { color: text, family },
      xaxis: axis,
      yaxis: axis,
    },
  }
}

/** A copy in the colours of the theme. Plotly writes to what it is given, and the original belongs to the notebook. */
function themed(figure: PlotlyFigure): { data: Data[]; layout: Partial<Layout> } {
  const dark = document.body.getAttribute(THEME) === 'false'
  const flipsInk = dark && figure.layout?.meta?.gaugebook
  const { data = [], layout } = JSON.parse(JSON.stringify(figure), (_, value) =>
    flipsInk && typeof value === 'string'
      ? value.replace(/^rgba\(0,0,0,(?=[\d.]+\)$)/, 'rgba(255,255,255,')
      : value,
  )
  return { data, layout: { template: template(dark), uirevision: 'kept', ...layout } }
}

/** Draws a figure of Plotly's standard form, whichever library made it. */
export async function drawPlot(element: HTMLElement, figure: PlotlyFigure): Promise<Drawing> {
  const plotly = await loadPlotly()
  const config = { displaylogo: false, showSendToCloud: false, typesetMath: false, ...figure.config }
  const draw = (): Promise<unknown> => {
    const { data, layout } = themed(figure)
    return plotly.react(element, data, layout, config)
  }
  element.style.height = `${figure.layout?.height ?? 450}px`
  await draw()
  let width = element.clientWidth
  const theme = new MutationObserver(() => void draw())
  theme.observe(document.body, { attributeFilter: [THEME] })
  return {
    resize() {
      if (width === element.clientWidth || figure.layout?.width) return
      width = element.clientWidth
      void plotly.Plots.resize(element)
    },
    remove() {
      theme.disconnect()
      plotly.purge(element)
    },
  }
}
