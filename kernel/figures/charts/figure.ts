import { warnInCell } from '../../engine/host'
import { PLOTLY_MIME_TYPE } from '../output-types'
import type { Chart } from './chart'
import { chartPicture } from './chart-picture'
import { plotlyFigure } from './plotly-figure'

/** A plot. It shows itself as a cell's last value, or through `display`. */
export interface Figure {
  readonly title: string
  /** Plotly's traces. Changes to them, and to `layout`, show in the interactive plot but not in `svg`. */
  readonly data: Record<string, unknown>[]
  readonly layout: Record<string, unknown>
  /** The static picture, ready to be written to an .svg file. */
  readonly svg: string
  /** What had to be assumed or left out. */
  readonly warnings: readonly string[]
}

/** Gives a picture its outputs: interactive where there is a renderer, and static everywhere else. */
export function withOutputs<T extends { svg: string }>(
  picture: T,
  text: string,
  interactive: () => Record<string, unknown>,
): T {
  return Object.defineProperties(picture, {
    [Symbol.for('Jupyter.display')]: {
      value: () => ({ ...interactive(), 'image/svg+xml': picture.svg, 'text/plain': text }),
    },
    [Symbol.for('nodejs.util.inspect.custom')]: { value: () => text },
  })
}

export function figureOf(chart: Chart, warnings: string[] = []): Figure {
  for (const warning of warnings) warnInCell(warning)
  const { data, layout } = plotlyFigure(chart)
  const figure = { title: chart.title, data, layout, svg: chartPicture(chart).toString(), warnings }
  const text = `Figure: ${[chart.title, chart.note].filter(Boolean).join('. ')}`
  return withOutputs(figure, text, () => ({ [PLOTLY_MIME_TYPE]: { data, layout } }))
}
