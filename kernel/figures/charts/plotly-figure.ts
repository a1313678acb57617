import { formatTime } from '../../engine/time'
import {
  type Axis,
  categoryTicks,
  type Cells,
  type Chart,
  cssColour,
  type Mark,
  type Numbers,
  panelHeightOf,
  type Range,
  rangeOf,
} from './chart'

type Json = Record<string, unknown>

/** Plotly reads tags and entities in every label, and TeX between dollar signs. */
const plain = (text: string): string => text.replace(/[&<>$%]/g, (mark) => `&#${mark.charCodeAt(0)};`)

const hoverText = (lines: string[]): string => lines.map(plain).join('<br>')

const packed = (values: Float32Array | Float64Array): Json => ({
  dtype: `f${values.BYTES_PER_ELEMENT}`,
  bdata: Buffer.from(values.buffer).toString('base64'),
})

/** A notebook file gives each item of a list a line of its own, so long lists go in Plotly's binary form. */
const numbers = (values: Numbers): unknown =>
  values.length > 200
    ? packed(Float64Array.from(values))
    : Array.from(values, (value) => (Number.isFinite(value) ? value : null))

/** Times go as clock text: Plotly would shift a number by the browser's zone. */
const place = ({ timeZone }: Axis, x: number): number | string =>
  timeZone ? formatTime(Math.round(x), timeZone) : x

function across(axis: Axis, x: Numbers): Json {
  const { timeZone } = axis
  const all = Array.from(x)
  const dx = all[1] - all[0]
  const clockSpan = (): number =>
    Date.parse(`${place(axis, all.at(-1)!)}Z`) - Date.parse(`${place(axis, all[0])}Z`)
  const even =
    all.length > 12 &&
    dx > 0 &&
    all.every((value, i) => value === all[0] + i * dx) &&
    (!timeZone || clockSpan() === dx * (all.length - 1))
  if (even) return { x0: place(axis, all[0]), dx }
  return { x: timeZone ? all.map((time) => place(axis, time)) : numbers(x) }
}

function heatmap({ xRange, yRange, columns, values, scale, hover }: Cells, axis: Axis): Json {
  const rows = values.length / columns
  const [dx, dy] = [(xRange[1] - xRange[0]) / columns, (yRange[1] - yRange[0]) / rows]
  return {
    type: 'heatmap',
    z: { ...packed(Float32Array.from(values)), shape: `${rows},${columns}` },
    x0: place(axis, xRange[0] + dx / 2),
    dx,
    y0: yRange[0] + dy / 2,
    dy,
    zmin: scale.range[0],
    zmax: scale.range[1],
    colorscale: scale.stops.map(([at, colour]) => [at, cssColour(colour)]),
    colorbar: { title: { text: plain(scale.title), side: 'right' }, thickness: 12, outlinewidth: 0 },
    hoverongaps: false,
    hoverinfo: hover ? 'text' : 'skip',
    text:
      hover &&
      Array.from({ length: rows }, (_, row) =>
        hover.slice(row * columns, (row + 1) * columns).map(hoverText),
      ),
  }
}

function tracesOf(mark: Exclude<Mark, Cells>, axis: Axis): Json[] {
  const { colour: color, hover } = mark
  const pointed = Array.isArray(hover)
    ? { hoverinfo: 'text', hovertext: hover.map(hoverText) }
    : { hoverinfo: hover ? 'x+y' : 'skip' }
  if (mark.kind === 'box') {
    const [lowerfence, q1, median, q3, upperfence] = mark.levels.map((level) => [level])
    return [
      {
        type: 'box',
        x: [mark.x],
        lowerfence,
        q1,
        median,
        q3,
        upperfence,
        width: 0.5,
        line: { color },
        hoverinfo: 'y',
      },
    ]
  }
  const scatter = { type: 'scatter', ...across(axis, mark.x), ...pointed }
  switch (mark.kind) {
    case 'line':
      return [
        {
          ...scatter,
          mode: 'lines',
          y: numbers(mark.y),
          line: { color, width: mark.width, dash: mark.dashed ? 'dash' : undefined },
        },
      ]
    case 'points': {
      const symbol = mark.hollow?.map((hollow) => (hollow ? 'circle-open' : 'circle'))
      return [{ ...scatter, mode: 'markers', y: numbers(mark.y), marker: { color, size: 7, symbol } }]
    }
    case 'bars':
      return [{ ...scatter, type: 'bar', y: numbers(mark.y), width: mark.width, marker: { color } }]
    case 'band': {
      const edge = { ...scatter, mode: 'lines', line: { width: 0 } }
      return [
        { ...edge, y: numbers(mark.low) },
        { ...edge, y: numbers(mark.high), fill: 'tonexty', fillcolor: color },
      ]
    }
  }
}

function axisOf(axis: Axis, range: Range): Json {
  const ticks = axis.categories && categoryTicks(axis.categories, 40)
  return {
    type: axis.timeZone ? 'date' : 'linear',
    title: { text: plain(axis.title ?? ''), standoff: 8 },
    range: range.map((end) => place(axis, end)),
    automargin: true,
    zeroline: false,
    ticks: '',
    ticklabelstandoff: 4,
    showgrid: !ticks,
    exponentformat: 'e',
    minexponent: 7,
    tickvals: ticks?.map(({ at }) => at),
    ticktext: ticks?.map(({ label }) => plain(label)),
  }
}

const caption = (text: string, y: number, yshift: number): Json => ({
  text: plain(text),
  xref: 'paper',
  yref: 'paper',
  x: 0,
  y,
  yshift,
  xanchor: 'left',
  yanchor: 'bottom',
  borderpad: 0,
  showarrow: false,
})

/** A chart as the `data` and `layout` that any Plotly renderer takes. */
export function plotlyFigure(chart: Chart): { data: Json[]; layout: Json } {
  const { panels, x } = chart
  const gap = 28
  const pitch = panelHeightOf(chart) + gap
  const inner = pitch * panels.length - gap
  const top = (chart.note ? 64 : 44) + (panels[0].title ? 18 : 0)
  const suffix = (panel: number): string => (panel ? String(panel + 1) : '')
  const named = new Set<string>()
  const data = panels.flatMap(({ marks }, panel) =>
    marks.flatMap((mark): Json[] => {
      const yaxis = `y${suffix(panel)}`
      if (mark.kind === 'cells') return [{ ...heatmap(mark, x), yaxis }]
      const name = mark.name === undefined ? undefined : plain(mark.name)
      const first = name !== undefined && !named.has(name)
      if (first) named.add(name)
      return tracesOf(mark, x).map((trace, k, all) => ({
        ...trace,
        yaxis,
        name,
        legendgroup: name,
        showlegend: first && k === all.length - 1,
      }))
    }),
  )
  const topOf = (panel: number): number => 1 - (panel * pitch) / inner
  const layout = {
    title: {
      text: plain(chart.title),
      x: 0,
      xref: 'paper',
      y: 1,
      yanchor: 'top',
      pad: { t: 14 },
      font: { size: 15 },
    },
    height: inner + top + 90,
    margin: { l: 64, r: 24, t: top, b: 50 },
    showlegend: named.size > 0,
    legend: { orientation: 'h', x: 0, yref: 'container', y: 0, yanchor: 'bottom', traceorder: 'normal' },
    hovermode: 'closest',
    barmode: 'overlay',
    meta: { gaugebook: true },
    xaxis: {
      ...axisOf(
        x,
        rangeOf(
          x,
          panels.flatMap(({ marks }) => marks),
          'x',
        ),
      ),
      anchor: `y${suffix(panels.length - 1)}`,
    },
    ...Object.fromEntries(
      panels.map(({ y, marks }, panel) => [
        `yaxis${suffix(panel)}`,
        {
          ...axisOf(y, rangeOf(y, marks, 'y')),
          domain: [Math.max(0, topOf(panel) - (pitch - gap) / inner), topOf(panel)],
        },
      ]),
    ),
    annotations: [
      ...panels.flatMap(({ title }, panel) => (title ? caption(title, topOf(panel), 0) : [])),
      // Not a subtitle, which Plotly puts on top of the title if it draws while the cell is out of view.
      ...(chart.note ? [caption(chart.note, 1, top - 54)] : []),
    ],
  }
  // Plotly takes a key that is present but undefined for a value.
  return JSON.parse(JSON.stringify({ data, layout }))
}
