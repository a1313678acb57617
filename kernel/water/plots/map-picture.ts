import { type Markup, markup } from '../../figures/markup'
import type { MapData } from '../../figures/output-types'
import { extent } from '../../figures/statistics'
import { valueTicks } from '../../engine/plot/value-ticks'

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [760, 420, 64, 14, 392]

/** The sites on a grid of degrees, true to scale at their middle latitude, for viewers that run no scripts. */
export function mapPicture({ sites, legend }: MapData): Markup {
  const right = WIDTH - (legend ? 190 : 20)
  const [west, east] = extent([sites.map(({ longitude }) => longitude)])
  const [south, north] = extent([sites.map(({ latitude }) => latitude)])
  const squeeze = Math.max(0.05, Math.cos((((south + north) / 2) * Math.PI) / 180))
  const degreesPerPixel =
    1.3 * Math.max(((east - west) * squeeze) / (right - LEFT), (north - south) / (BOTTOM - TOP), 2e-5)
  const toX = (longitude: number): number =>
    Math.round((LEFT + right) / 2 + ((longitude - (west + east) / 2) * squeeze) / degreesPerPixel)
  const toY = (latitude: number): number =>
    Math.round((TOP + BOTTOM) / 2 - (latitude - (south + north) / 2) / degreesPerPixel)
  const around = (low: number, high: number, span: number): number[] =>
    valueTicks((low + high - span) / 2, (low + high + span) / 2, 7)
  const grid = [
    around(west, east, ((right - LEFT) * degreesPerPixel) / squeeze).map(
      (at) =>
        markup`<path d="M${toX(at)} ${TOP}V${BOTTOM}" stroke="#e8e8e8"/><text x="${toX(at)}" y="${BOTTOM + 16}" text-anchor="middle">${at}°</text>`,
    ),
    around(south, north, (BOTTOM - TOP) * degreesPerPixel).map(
      (at) =>
        markup`<path d="M${LEFT} ${toY(at)}H${right}" stroke="#e8e8e8"/><text x="${LEFT - 6}" y="${toY(at) + 4}" text-anchor="end">${at}°</text>`,
    ),
  ]
  const dot = (x: number, y: number, colour: string, label: string, onLeft = false): Markup =>
    markup`<circle cx="${x}" cy="${y}" r="6" fill="${colour}" stroke="#333"/><text x="${x + (onLeft ? -10 : 10)}" y="${y + 4}" text-anchor="${onLeft ? 'end' : 'start'}">${label}</text>`
  const places = sites.map((site) => ({ ...site, x: toX(site.longitude), y: toY(site.latitude) }))
  const dots = places.map(({ x, y, colour, name }) => {
    const blocked = places.some(
      (other) => other.x > x && other.x < x + 16 + 7 * name.length && Math.abs(other.y - y) < 12,
    )
    return dot(x, y, colour, name, blocked)
  })
  const key = legend && [
    markup`<text x="${right + 12}" y="${TOP + 12}" font-weight="600">${legend.title}</text>`,
    legend.entries.map(({ colour, label }, k) => dot(right + 18, TOP + 30 + 18 * k, colour, label)),
  ]
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="system-ui,sans-serif" font-size="11" fill="#444">
<rect width="100%" height="100%" fill="#fff"/>${grid}<path d="M${LEFT} ${TOP}H${right}V${BOTTOM}H${LEFT}z" fill="none" stroke="#bbb"/>
${dots}${key}</svg>`
}
