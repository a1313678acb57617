import { summarize, summarizeRuns, type Summary, timeTicks, valueTicks, type View } from '../engine/plot'
import { engineOf, type ObservationRecord } from '../engine/record'
import { oneRun } from '../engine/series/runs'
import type { Series } from '../engine/series/series'
import { withUnit } from '../engine/wording'
import { type Markup, markup } from './markup'

export interface PictureOptions {
  width?: number
  height?: number
  /** Draw the raw values behind the current ones. The default is to, once there has been an edit. */
  raw?: boolean
  /** The times to show. The default is all of them. */
  span?: { from: number; to: number }
}

const MARGIN = { left: 58, right: 12, top: 22, bottom: 36 }
const COLOURS = { line: '#1565c0', raw: '#e0a070', missing: '#c62828', grid: '#e8e8e8', text: '#555' }

type Scale = (value: number) => number

/**
 * A record as a static SVG, whose size depends on its width and not on the number of points. The value axis fits the
 * current points, so a removed spike runs off the top instead of flattening them.
 */
export function recordPicture(record: ObservationRecord, options: PictureOptions = {}): Markup {
  const { series, history } = engineOf(record)
  const { width = 720, height = 220, raw = history.entries.some(({ patch }) => patch) } = options
  const right = width - MARGIN.right
  const bottom = height - MARGIN.bottom
  const view = { ...(options.span ?? spanOf(series, raw)), width: right - MARGIN.left }
  const line = summarize(series, view)
  const rawLine = raw ? summarizeRaw(series, view) : undefined
  const [low, high] = valueRange(line.lowest <= line.highest || !rawLine ? line : rawLine)
  const toX = scale(view.from, view.to, MARGIN.left, right)
  const toY = scale(low, high, bottom, MARGIN.top)
  const key = [
    rawLine &&
      markup`<tspan fill="${COLOURS.line}">▬ edited</tspan> <tspan fill="${COLOURS.raw}">— raw</tspan> `,
    line.missing.length > 0 && markup`<tspan fill="${COLOURS.missing}">▏missing</tspan> `,
  ]
  const missing = Array.from(line.missing, (time) => `M${toX(time)} ${bottom}v-6`).join('')
  const values = valueTicks(low, high, Math.floor((bottom - MARGIN.top) / 26)).map(
    (value) =>
      markup`<path d="M${MARGIN.left} ${toY(value)}H${right}" stroke="${COLOURS.grid}"/><text x="${MARGIN.left - 6}" y="${toY(value) + 4}" text-anchor="end">${value}</text>`,
  )
  const times = (
    line.count + (rawLine?.count ?? 0) > 0 ? timeTicks(view.from, view.to, record.timeZone, width / 80) : []
  ).map(
    ({ time, label, context }) =>
      markup`<path d="M${toX(time)} ${MARGIN.top}V${bottom + 4}" stroke="${COLOURS.grid}"/><text x="${toX(time)}" y="${bottom + 16}" text-anchor="middle">${label}<tspan x="${toX(time)}" dy="13">${context}</tspan></text>`,
  )
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="system-ui,sans-serif" font-size="11" fill="${COLOURS.text}">
<rect width="100%" height="100%" fill="#fff"/>${values}${times}
<text x="${MARGIN.left}" y="14">${titleOf(record)}</text>
<text x="${right}" y="14" text-anchor="end" xml:space="preserve">${key} Time zone: ${record.timeZone}</text>
<svg x="${MARGIN.left}" y="${MARGIN.top}" width="${view.width}" height="${bottom - MARGIN.top}" viewBox="${MARGIN.left} ${MARGIN.top} ${view.width} ${bottom - MARGIN.top}">
<g fill="none" stroke-linejoin="round" stroke-linecap="round">${rawLine && markup`<path d="${pathOf(rawLine, toX, toY)}" stroke="${COLOURS.raw}"/>`}
<path d="${pathOf(line, toX, toY)}" stroke="${COLOURS.line}" stroke-width="1.3"/><path d="${missing}" stroke="${COLOURS.missing}"/></g>
</svg></svg>`
}

/** "temp (°C)". */
export const titleOf = ({ name = 'Series', unit }: ObservationRecord): string => withUnit(name, unit)

function summarizeRaw({ raw, rawSpan, settings }: Series, view: View): Summary {
  return summarizeRuns({ x: raw.x, y: raw.y, noDataValue: settings.noDataValue }, oneRun(...rawSpan), view)
}

function spanOf(
  { columns, raw, rawSpan: [start, end] }: Series,
  withRaw: boolean,
): { from: number; to: number } {
  const ends = [columns.x, ...(withRaw ? [raw.x.subarray(start, end)] : [])].flatMap((x) =>
    x.length > 0 ? [x[0], x[x.length - 1]] : [],
  )
  const [first, last] = ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 0]
  const room = last > first ? (last - first) * 0.01 : 3_600_000
  return { from: first - room, to: last + room }
}

function valueRange({ lowest, highest }: Summary): [number, number] {
  if (lowest > highest) return [0, 1]
  const room = (highest - lowest) * 0.06 || Math.abs(highest) * 0.1 || 1
  return [lowest - room, highest + room]
}

/** To tenths of a pixel, and no further off the picture than a renderer can cope with. */
const scale =
  (from: number, to: number, start: number, end: number): Scale =>
  (value) =>
    Math.round(Math.max(-1e5, Math.min(1e5, start + ((value - from) / (to - from)) * (end - start))) * 10) /
    10

function pathOf({ x, y }: Summary, toX: Scale, toY: Scale): string {
  let path = ''
  for (let k = 0; k < x.length; k++) {
    if (Number.isNaN(y[k])) continue
    const starts = k === 0 || Number.isNaN(y[k - 1])
    // A lone point is a dot only if its line has some length.
    path += starts ? `M${toX(x[k])} ${toY(y[k])}h.1` : `L${toX(x[k])} ${toY(y[k])}`
  }
  return path
}
