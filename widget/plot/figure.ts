import { timeTicks, type Summary } from '../../kernel/engine/plot'
import type { Frame } from '../worker/frame-types'
import { AXIS_HEIGHT, type Geometry } from './geometry'
import type { Scale } from './scale'

export interface Figure {
  data: object[]
  layout: object
}

const TICK_SPACING = 85

/**
 * The lines and axes that Plotly draws. Time is a plain number axis with our own ticks, because Plotly's date axis
 * follows the browser's zone. No text of the user's goes in, because Plotly reads labels as markup. Colours come from
 * the style sheet, so a change of theme needs no redraw.
 */
export function figureOf(frame: Frame, { width, height, main, context }: Geometry): Figure {
  const { top, left } = main.area
  const inner = height - top - AXIS_HEIGHT
  const fraction = (y: number): number => Math.max(0, 1 - (y - top) / inner)
  const suffix = (pane: number): string => (pane ? String(pane + 1) : '')
  const axis = { type: 'linear', fixedrange: true, zeroline: false, showgrid: true, automargin: false }
  const valueAxis = (scale: Scale, pane: number): [string, object] => [
    `yaxis${suffix(pane)}`,
    {
      ...axis,
      range: [scale.levels.low, scale.levels.high],
      domain: [fraction(scale.bottom), fraction(scale.area.top)],
      nticks: Math.max(4, Math.round(scale.area.height / 30)),
      exponentformat: 'e',
      minexponent: 7,
      ticklabelstandoff: 4,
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
  const ticks = timeTicks(frame.span.from, frame.span.to, frame.zone, main.area.width / TICK_SPACING)
  return {
    data: [frame.line, ...frame.context.map(({ line }) => line)].map(trace),
    layout: {
      width,
      height,
      margin: { l: left, r: width - main.right, t: top, b: AXIS_HEIGHT, autoexpand: false },
      showlegend: false,
      paper_bgcolor: 'rgba(0,0,0,0)',
      plot_bgcolor: 'rgba(0,0,0,0)',
      font: { size: 11 },
      xaxis: {
        ...axis,
        range: [frame.span.from, frame.span.to],
        anchor: 'free',
        position: 0,
        tickangle: 0,
        ticklabeloverflow: 'hide past div',
        ticklabelstandoff: 3,
        tickvals: ticks.map(({ time }) => time),
        ticktext: ticks.map(({ label, context }) => (context ? `${label}<br>${context}` : label)),
      },
      ...Object.fromEntries([main, ...context].map(valueAxis)),
    },
  }
}
