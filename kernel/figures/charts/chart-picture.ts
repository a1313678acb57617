import { timeTicks } from '../../engine/plot'
import { type Content, type Markup, markup } from '../markup'
import { valueTicks } from '../../engine/plot/value-ticks'
import {
  type Axis,
  categoryTicks,
  type Cells,
  type Chart,
  colourAt,
  cssColour,
  panelHeightOf,
  type Range,
  rangeOf,
} from './chart'
import { markPicture, type Scale } from './mark-picture'

const WIDTH = 760
const GAP = 28
/** A generous width for one letter of the 11-pixel type, since nothing here can measure text. */
const LETTER = 6.3

interface Tick {
  at: number
  label: string
  context?: string
}

const scale =
  ([from, to]: Range, start: number, end: number): Scale =>
  (value) =>
    Math.round((start + ((value - from) / (to - from)) * (end - start)) * 10) / 10

function ticksOf({ categories, timeZone }: Axis, [from, to]: Range, most: number, mostNames: number): Tick[] {
  if (categories) return categoryTicks(categories, mostNames)
  if (timeZone) return timeTicks(from, to, timeZone, most).map((tick) => ({ ...tick, at: tick.time }))
  return valueTicks(from, to, most).map((at) => ({ at, label: String(at) }))
}

const widest = (ticks: Tick[]): number => Math.max(0, ...ticks.map(({ label }) => label.length * LETTER))

const upright = (x: number, y: number, text = ''): Markup =>
  markup`<text transform="translate(${x} ${y}) rotate(-90)" text-anchor="middle">${text}</text>`

function colourBar({ title, range, stops }: Cells['scale'], x: number, top: number, bottom: number): Content {
  const steps = 40
  const height = (bottom - top) / steps
  const toY = scale(range, bottom, top)
  return [
    Array.from(
      { length: steps },
      (_, k) =>
        markup`<rect x="${x}" y="${bottom - (k + 1) * height}" width="12" height="${height}" shape-rendering="crispEdges" fill="${cssColour(colourAt(stops, (k + 0.5) / steps))}"/>`,
    ),
    valueTicks(...range, 6).map((value) => markup`<text x="${x + 16}" y="${toY(value) + 4}">${value}</text>`),
    upright(WIDTH - 6, (top + bottom) / 2, title),
  ]
}

/** Entries in rows from `top`, and where they end. */
function legendOf(chart: Chart, left: number, top: number): { legend: Content; end: number } {
  const colours = new Map<string, string>()
  for (const mark of chart.panels.flatMap(({ marks }) => marks))
    if (mark.kind !== 'cells' && mark.name !== undefined && !colours.has(mark.name))
      colours.set(mark.name, mark.colour)
  let [x, y] = [left, top]
  const legend = [...colours].map(([name, colour]) => {
    const width = 34 + name.length * LETTER
    if (x > left && x + width > WIDTH) [x, y] = [left, y + 16]
    x += width
    return markup`<rect x="${x - width}" y="${y + 3}" width="14" height="10" fill="${colour}"/><text x="${x - width + 18}" y="${y + 12}">${name}</text>`
  })
  return { legend, end: colours.size > 0 ? y + 22 : top }
}

/** A chart as a static SVG, for reports, and for viewers that run no scripts. */
export function chartPicture(chart: Chart): Markup {
  const height = panelHeightOf(chart)
  const marks = chart.panels.flatMap((panel) => panel.marks)
  const panels = chart.panels.map((panel, k) => {
    const range = rangeOf(panel.y, panel.marks, 'y')
    const top = (chart.note ? 50 : 34) + (chart.panels[0].title ? 18 : 0) + k * (height + GAP)
    return {
      ...panel,
      top,
      toY: scale(range, top + height, top),
      ticks: ticksOf(panel.y, range, Math.floor(height / 26), height / 13),
    }
  })
  const cells = marks.find((mark) => mark.kind === 'cells')
  const left = Math.round(30 + widest(panels.flatMap(({ ticks }) => ticks)))
  const right = WIDTH - (cells ? 84 : 20)
  const bottom = panels[panels.length - 1].top + height
  const range = rangeOf(chart.x, marks, 'x')
  const toX = scale(range, left, right)
  const ticks = ticksOf(chart.x, range, 10, 40)
  const turned = !!chart.x.categories && (widest(ticks) + 6) * ticks.length > right - left
  const labels = ticks.map(({ at, label, context }) =>
    turned
      ? markup`<text transform="translate(${toX(at) + 4} ${bottom + 6}) rotate(-90)" text-anchor="end">${label}</text>`
      : markup`<text x="${toX(at)}" y="${bottom + 15}" text-anchor="middle">${label}<tspan x="${toX(at)}" dy="13">${context}</tspan></text>`,
  )
  const titleAt = bottom + (turned ? Math.round(widest(ticks)) + 20 : chart.x.timeZone ? 44 : 32)
  const { legend, end } = legendOf(chart, left, titleAt + 6)
  const drawn = panels.map(({ title, y, top, toY, marks, ticks: levels }) => {
    const grid = [
      y.categories ? [] : levels.map(({ at }) => `M${left} ${toY(at)}H${right}`),
      chart.x.categories ? [] : ticks.map(({ at }) => `M${toX(at)} ${top}v${height}`),
    ]
    return markup`<path d="${grid}" stroke="#e8e8e8"/><text x="${left}" y="${top - 5}">${title}</text>${upright(13, top + height / 2, y.title)}
${levels.map(({ at, label }) => markup`<text x="${left - 6}" y="${toY(at) + 4}" text-anchor="end">${label}</text>`)}
<svg x="${left}" y="${top}" width="${right - left}" height="${height}" viewBox="${left} ${top} ${right - left} ${height}" stroke-linejoin="round">${marks.map((mark) => markPicture(mark, toX, toY))}</svg>`
  })
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${end}" viewBox="0 0 ${WIDTH} ${end}" font-family="system-ui,sans-serif" font-size="11" fill="#444" role="img" aria-label="${chart.title}">
<rect width="100%" height="100%" fill="#fff"/><text x="${left}" y="20" font-size="15">${chart.title}</text><text x="${left}" y="38">${chart.note}</text>
${drawn}${labels}<text x="${(left + right) / 2}" y="${titleAt}" text-anchor="middle">${chart.x.title}</text>${legend}${cells && colourBar(cells.scale, right + 12, panels[0].top, bottom)}</svg>`
}
