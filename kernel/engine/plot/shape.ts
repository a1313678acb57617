import { oneRun, type Runs, RunsBuilder } from '../series/runs'
import { between, eachPiece, type Points } from './points'

/** A lasso or a box, in times and values. */
export interface Polygon {
  kind: 'polygon'
  corners: readonly (readonly [time: number, value: number])[]
  /** Values under this are out of sight, and so are not selected. */
  floor: number
  /** The value at which missing points are drawn. */
  missingAt: number
  /** Values beyond these are drawn at them, and are selected there. */
  pinned?: { low: number; high: number }
}

/** Every point from one time to another, missing or not. */
export interface Band {
  kind: 'band'
  from: number
  to: number
}

export type Shape = Polygon | Band

/** A side of a polygon, from its earlier end. `turn` is 1 if the outline runs forward in time along it, else -1. */
interface Edge {
  x0: number
  y0: number
  x1: number
  y1: number
  turn: number
}

function edgesOf({ corners }: Polygon): Edge[] {
  const edges = corners.map((a, k): Edge => {
    const b = corners[(k + 1) % corners.length]
    const [[x0, y0], [x1, y1]] = a[0] <= b[0] ? [a, b] : [b, a]
    return { x0, y0, x1, y1, turn: a[0] <= b[0] ? 1 : -1 }
  })
  return edges.sort((a, b) => a.x0 - b.x0)
}

const heightAt = ({ x0, y0, x1, y1 }: Edge, x: number): number => y0 + (y1 - y0) * ((x - x0) / (x1 - x0))

/** By winding, so that where a lasso overshoots its start, the part circled twice is still inside. */
function encloses(edges: readonly Edge[], x: number, y: number): boolean {
  let winding = 0
  for (const edge of edges) if (edge.x0 <= x && x < edge.x1 && heightAt(edge, x) > y) winding += edge.turn
  return winding !== 0
}

/** Whether an edge that overlaps a box's times also reaches its values. */
function crosses(edge: Edge, from: number, to: number, low: number, high: number): boolean {
  const a = from <= edge.x0 ? edge.y0 : heightAt(edge, from)
  const b = to >= edge.x1 ? edge.y1 : heightAt(edge, to)
  return Math.min(a, b) <= high && Math.max(a, b) >= low
}

/** Every point inside a shape. A block that no edge crosses is taken or left whole, by its summary. */
export function pointsInside(points: Points, shape: Shape): Runs {
  if (shape.kind === 'band') return oneRun(...between(points, shape.from, shape.to))
  const { x, y, noDataValue, blocks } = points
  const { floor, missingAt, pinned } = shape
  const drawnAt = (value: number): number =>
    pinned ? Math.min(pinned.high, Math.max(pinned.low, value)) : value
  const edges = edgesOf(shape)
  const inside = new RunsBuilder()
  if (edges.length < 3) return inside.finish()

  const last = edges.reduce((latest, { x1 }) => Math.max(latest, x1), -Infinity)
  // The edges that overlap the times of the piece in hand.
  let near: Edge[] = []
  let next = 0
  eachPiece(points, ...between(points, edges[0].x0, last), (start, end, block) => {
    const [from, to] = [x[start], x[end - 1]]
    while (next < edges.length && edges[next].x0 <= to) near.push(edges[next++])
    if (near.some(({ x1 }) => x1 < from)) near = near.filter(({ x1 }) => x1 >= from)
    if (block >= 0 && blocks!.missing[block] === 0) {
      const [low, high] = [drawnAt(blocks!.low[block]), drawnAt(blocks!.high[block])]
      if (high < floor) return
      if (low >= floor && !near.some((edge) => crosses(edge, from, to, low, high))) {
        if (encloses(near, from, low)) inside.add(start, end)
        return
      }
    }
    for (let i = start; i < end; i++) {
      const missing = y[i] !== y[i] || y[i] === noDataValue
      const level = missing ? missingAt : drawnAt(y[i])
      if ((missing || level >= floor) && encloses(near, x[i], level)) inside.add(i, i + 1)
    }
  })
  return inside.finish()
}
