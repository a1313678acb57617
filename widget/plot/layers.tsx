import type { JSX } from 'preact'
import type { Frame } from '../worker/frame-types'
import { Axes } from './axes'
import { DOUBT_LAYERS } from './doubt-layers'
import { FLAG_LAYERS } from './flag-layers'
import { type LayerProps, marksLayer, type PlotLayer } from './layer'
import { dotsPath, GLYPHS, linePath, missingPath } from './paths'
import type { Scale } from './scale'
import { APPROVALS_LAYER, DOWNLOADS_LAYER, OUTLIERS_LAYER, SHARED_SELECTION_LAYER } from './station-layers'
import { VISIT_LAYER } from './visit-layer'

function Line({
  className,
  line,
  scale,
}: {
  className: string
  line?: Frame['raw']
  scale: Scale
}): JSX.Element {
  const { left, top, width, height } = scale.area
  // A nested svg clips to the pane.
  return (
    <svg x={left} y={top} width={width} height={height} viewBox={`${left} ${top} ${width} ${height}`}>
      {line && <path class={className} d={linePath(line, scale)} />}
    </svg>
  )
}

function Dots({ frame, scale, geometry }: LayerProps): JSX.Element {
  return (
    <>
      <path class="gb-dots" d={dotsPath(frame.line, scale)} />
      <path class="gb-missing" d={missingPath(frame.line, scale)} />
      {frame.context.map(({ line }, k) => (
        <path key={k} class="gb-dots gb-dots-context" d={dotsPath(line, geometry.context[k])} />
      ))}
    </>
  )
}

/** In the order they are drawn. */
export const PLOT_LAYERS: PlotLayer[] = [
  { place: 'under', Draw: Axes },
  APPROVALS_LAYER,
  DOWNLOADS_LAYER,
  SHARED_SELECTION_LAYER,
  VISIT_LAYER,
  {
    place: 'under',
    Draw: ({ frame, scale }) => <Line className="gb-raw" line={frame.raw} scale={scale} />,
    legend: ({ raw }) => (raw?.x.length ? [{ label: 'raw', className: 'gb-raw', glyph: 'm-6 0h12' }] : []),
  },
  {
    ...marksLayer(
      'selected',
      'gb-selected',
      { glyph: GLYPHS.dot, joined: true, pinned: true },
      (f) => f.selected,
    ),
    place: 'under',
  },
  {
    place: 'over',
    Draw: ({ frame, scale }) => <Line className="gb-changed-line" line={frame.changedLine} scale={scale} />,
  },
  { place: 'over', Draw: Dots },
  OUTLIERS_LAYER,
  marksLayer('changed', 'gb-changed', { glyph: GLYPHS.diamond }, (frame) => frame.changed),
  marksLayer('added', 'gb-added', { glyph: GLYPHS.plus }, (frame) => frame.added),
  marksLayer('deleted', 'gb-deleted', { glyph: GLYPHS.cross, pinned: true }, (frame) => frame.deleted),
  ...FLAG_LAYERS,
  ...DOUBT_LAYERS,
  {
    place: 'over',
    Draw: ({ frame, scale }) => <Line className="gb-preview-line" line={frame.preview?.line} scale={scale} />,
  },
  marksLayer('would go', 'gb-preview', { glyph: GLYPHS.cross }, (frame) => frame.preview?.removed),
  marksLayer('preview', 'gb-preview', { glyph: GLYPHS.ring }, (frame) => frame.preview?.after),
]
