import type { JSX } from 'preact'
import type { SeriesInfo } from '../../kernel/session/messages'
import type { Frame } from '../worker/frame-types'
import type { Geometry } from './geometry'
import type { LayerProps, PlotLayer } from './layer'
import { GLYPHS, marksPath, outliersPath } from './paths'
import { clamp, type Scale, type Span } from './scale'

const isInView = ({ from, to }: Span, view: Span): boolean => to >= view.from && from <= view.to

/** A rectangle as high as the pane over each span. */
export function spansPath(spans: readonly Span[], scale: Scale): string {
  const { left, top, height } = scale.area
  const rectangle = ({ from, to }: Span): string => {
    const [a, b] = [from, to].map((time) => clamp(scale.x(time), left, scale.right))
    return `M${a} ${top}H${Math.max(b, a + 1)}v${height}H${a}Z`
  }
  return spans
    .filter((span) => isInView(span, scale.span))
    .map(rectangle)
    .join('')
}

/** Of one pane, as a previewed edit would leave them. */
const approvalsOf = (frame: Frame, pane: Pick<Frame, 'series' | 'approvals'> = frame): readonly Span[] =>
  frame.preview?.approvals?.[pane.series] ?? pane.approvals

export const APPROVALS_LAYER: PlotLayer = {
  place: 'under',
  Draw: ({ frame, scale, geometry }) => {
    const others = frame.context.map((pane, k) => spansPath(approvalsOf(frame, pane), geometry.context[k]))
    return <path class="gb-approved" d={spansPath(approvalsOf(frame), scale) + others.join('')} />
  },
  legend: (frame) =>
    approvalsOf(frame).some((span) => isInView(span, frame.span))
      ? [{ label: 'approved', className: 'gb-approved', glyph: 'm-6-5h12v10h-12z' }]
      : [],
}

/** The points of other panes that an edit of the selection would take too. */
export const SHARED_SELECTION_LAYER: PlotLayer = {
  place: 'under',
  Draw: ({ frame, geometry }) => {
    const style = { glyph: GLYPHS.dot, joined: true, pinned: true }
    const paths = frame.context.map(({ selected }, k) =>
      selected ? marksPath(selected, geometry.context[k], style) : '',
    )
    return <path class="gb-shared" d={paths.join('')} />
  },
}

const outliersIn = ({ line, context }: Frame, geometry: Geometry): string =>
  (geometry.pinned ? outliersPath(line, geometry.main) : '') +
  context.map(({ line }, k) => outliersPath(line, geometry.context[k])).join('')

export const OUTLIERS_LAYER: PlotLayer = {
  place: 'over',
  Draw: ({ frame, geometry }) => <path class="gb-outlier" d={outliersIn(frame, geometry)} />,
  legend: (frame, geometry) =>
    outliersIn(frame, geometry)
      ? [{ label: 'off the axis', className: 'gb-outlier', glyph: GLYPHS.above }]
      : [],
}

/** With more downloads than this in view, each is only a tick on the time axis. */
const MOST_LINES = 15
/** About the width of a letter of a file's name, in pixels. */
const LETTER = 5.8

export function downloadsInView({ layers, span }: Frame): NonNullable<SeriesInfo['downloads']> {
  const downloads = (layers.downloads as SeriesInfo['downloads']) ?? []
  return downloads.length > 1 ? downloads.filter(({ start }) => start >= span.from && start <= span.to) : []
}

function Downloads({ frame, scale, geometry: { top, bottom } }: LayerProps): JSX.Element {
  const marks = downloadsInView(frame).map(({ file, start }) => ({
    name: file.split(/[\\/]/).pop()!,
    x: scale.x(start),
  }))
  const from = marks.length > MOST_LINES ? bottom - 6 : top
  return (
    <>
      <path class="gb-download" d={marks.map(({ x }) => `M${x} ${from}V${bottom}`).join('')} />
      {marks.map(
        ({ name, x }, k) =>
          x + name.length * LETTER + 8 < (marks[k + 1]?.x ?? scale.right) && (
            <text key={k} class="gb-download-name" x={x + 4} y={scale.bottom - 4}>
              {name}
            </text>
          ),
      )}
    </>
  )
}

export const DOWNLOADS_LAYER: PlotLayer = {
  place: 'under',
  Draw: Downloads,
  legend: (frame) =>
    downloadsInView(frame).length > 0
      ? [{ label: 'download', className: 'gb-download', glyph: 'm0-6v12' }]
      : [],
}
