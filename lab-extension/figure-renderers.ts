import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { IRenderMimeRegistry } from '@jupyterlab/rendermime'
import { MAP_MIME_TYPE, PLOTLY_MIME_TYPE } from '../kernel/figures/output-types'
import { type Draw, FigureOutput } from './figures/output'

const LOADERS: Record<string, () => Promise<Draw>> = {
  [PLOTLY_MIME_TYPE]: async () =>
    (await import(/* webpackChunkName: "figure" */ './figures/draw-plot')).drawPlot,
  [MAP_MIME_TYPE]: async () => (await import(/* webpackChunkName: "map" */ './figures/draw-map')).drawMap,
}

export const figureRenderers: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:figure-renderers',
  description: 'Draws Plotly figures and site maps, with code from this extension alone.',
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate(_, registry: IRenderMimeRegistry) {
    for (const [type, load] of Object.entries(LOADERS))
      // Plotly's own extension, where it is installed, keeps its type.
      if (!registry.getFactory(type))
        registry.addFactory(
          { safe: true, mimeTypes: [type], createRenderer: () => new FigureOutput(type, load) },
          1,
        )
  },
}
