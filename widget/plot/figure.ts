import type { Summary } from '../../kernel/engine/plot'
import type { Frame } from '../worker/frame-types'
import { AXIS_HEIGHT, type Geometry } from './geometry'
import type { Scale } from './scale'

export interface Figure {
  data: object[]
  layout: object
}

/**
 * The lines that Plotly draws, on hidden number axes. No text of the user's goes in, because Plotly reads labels as
 * markup. Colours come from the style sheet, so a change of theme needs no redraw.
 */
export function figureOf(frame: Frame, { width, height, top, main, context }: Geometry): Figure {
  const { left } = main.area
  const inner = height - top - AXIS_HEIGHT
  const fraction = (y: number): number => Math.max(0, 1 - (y - top) / inner)
  const suffix = (pane: number): string => (pane ? String(pane + 1) : '')
  const axis = { type: 'linear', fixedrange: true, visible: false }
  const valueAxis = (scale: Scale, pane: number): [string, object] => [
    `yaxis${suffix(pane)}`,
    {
      ...axis,
      range: [scale.levels.low, scale.levels.high],
      domain: [fraction(scale.bottom), fraction(scale.area.top)],
    },
  ]
  const trace = ({ x, y }: Summary, pane: number): object => ({
    type: 'scatter',
    mode: 'lines',
    x,
    y,
    yaxis: `y${suffix(pane)}`,
    line: { width: 1 },
    hoverinfo: 'skip',
  })
  return {
    data: [frame.line, ...frame.context.map(({ line }) => line)].map(trace),
    layout: {
      width,
      height,
      margin: { l: left, r: width - main.right, t: top, b: AXIS_HEIGHT, autoexpand: false },
      showlegend: false,
      paper_bgcolor: 'rgba(0,0,0,0)',
      plot_bgcolor: 'rgba(0,0,0,0)',
      xaxis: { ...axis, range: [frame.span.from, frame.span.to] },
      ...Object.fromEntries([main, ...context].map(valueAxis)),
    },
  }
}
