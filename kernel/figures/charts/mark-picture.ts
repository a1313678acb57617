import { type Content, markup } from '../markup'
import { type Cells, colourAt, cssColour, type Mark, type Numbers } from './chart'
import { pngAddress } from './png'

/** From data to pixels. */
export type Scale = (value: number) => number

const MOST_RECTANGLES = 1500

/** The stretches of a line between its missing values, as lists of indices. */
function stretches(y: Numbers): number[][] {
  const found: number[][] = []
  for (let i = 0; i < y.length; i++) {
    if (!Number.isFinite(y[i])) continue
    if (!Number.isFinite(y[i - 1])) found.push([])
    found[found.length - 1].push(i)
  }
  return found
}

function cellsPicture({ xRange, yRange, columns, values, scale }: Cells, toX: Scale, toY: Scale): Content {
  const rows = values.length / columns
  const [left, top] = [toX(xRange[0]), toY(yRange[1])]
  const [width, height] = [toX(xRange[1]) - left, toY(yRange[0]) - top]
  const colourOf = (value: number): ReturnType<typeof colourAt> =>
    colourAt(scale.stops, (value - scale.range[0]) / (scale.range[1] - scale.range[0]))
  if (values.length <= MOST_RECTANGLES) {
    const cells = Array.from(
      values,
      (value, i) =>
        !Number.isNaN(value) &&
        markup`<path d="M${i % columns} ${rows - 1 - Math.floor(i / columns)}h1v1h-1z" fill="${cssColour(colourOf(value))}"/>`,
    )
    return markup`<g transform="translate(${left} ${top}) scale(${width / columns} ${height / rows})" shape-rendering="crispEdges">${cells}</g>`
  }
  const address = pngAddress(columns, rows, (x, y) => {
    const value = values[(rows - 1 - y) * columns + x]
    return Number.isNaN(value) ? [0, 0, 0, 0] : colourOf(value).map((part, k) => (k < 3 ? part : part * 255))
  })
  return markup`<image x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="none" style="image-rendering:pixelated" href="${address}"/>`
}

/** One mark as SVG. */
export function markPicture(mark: Mark, toX: Scale, toY: Scale): Content {
  if (mark.kind === 'cells') return cellsPicture(mark, toX, toY)
  const { colour } = mark
  if (mark.kind === 'box') {
    const [low, q1, median, q3, high] = mark.levels.map(toY)
    const [left, middle, right] = [-0.25, 0, 0.25].map((offset) => toX(mark.x + offset))
    return markup`<path d="M${left} ${q1}H${right}V${q3}H${left}zM${left} ${median}H${right}M${middle} ${low}V${q1}M${middle} ${q3}V${high}" stroke="${colour}" stroke-width="1.5" fill="${colour}" fill-opacity=".4"/>`
  }
  const through = (indices: number[], y: Numbers): string =>
    indices.map((i) => `${toX(mark.x[i])} ${toY(y[i])}`).join(' ')
  switch (mark.kind) {
    case 'line': {
      const path = stretches(mark.y).map((indices) => `M${through(indices, mark.y)}`)
      return markup`<path d="${path}" fill="none" stroke="${colour}" stroke-width="${mark.width}"${mark.dashed && markup` stroke-dasharray="6 4"`}/>`
    }
    case 'band': {
      const path = stretches(mark.low).map(
        (indices) => `M${through(indices, mark.low)} ${through(indices.toReversed(), mark.high)}z`,
      )
      return markup`<path d="${path}" fill="${colour}"/>`
    }
    case 'points':
      return stretches(mark.y)
        .flat()
        .map(
          (i) =>
            markup`<circle cx="${toX(mark.x[i])}" cy="${toY(mark.y[i])}" r="3" stroke="${colour}" fill="${mark.hollow?.[i] ? '#fff' : colour}"/>`,
        )
    case 'bars':
      return Array.from(
        mark.x,
        (x, i) =>
          markup`<path d="M${toX(x - mark.width / 2)} ${toY(0)}V${toY(mark.y[i])}H${toX(x + mark.width / 2)}V${toY(0)}z" fill="${colour}"/>`,
      )
  }
}
