import type { DoubtedPoints } from '../worker/doubted-points'
import type { Frame } from '../worker/frame-types'
import { marksLayer, type PlotLayer } from './layer'
import { spansPath } from './station-layers'

const doubtedIn = (frame: Frame): DoubtedPoints | undefined =>
  frame.layers.doubts as DoubtedPoints | undefined

export const DOUBT_LAYERS: PlotLayer[] = [
  {
    place: 'under',
    Draw: ({ frame, scale }) => (
      <path class="gb-doubted-span" d={spansPath(doubtedIn(frame)?.spans ?? [], scale)} />
    ),
  },
  marksLayer(
    'to check',
    'gb-doubted',
    { glyph: 'm-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0', pinned: true },
    (frame) => doubtedIn(frame)?.marks,
  ),
]
