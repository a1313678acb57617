import type { JSX } from 'preact'
import { useMemo, useRef } from 'preact/hooks'
import type { ViewState } from '../client/view-state'
import type { Frame } from '../worker/frame-types'
import { fittedLevels } from './geometry'
import { pixelOf } from './hover'
import { linePath } from './paths'
import { clamp, Scale, type Area, type Span } from './scale'
import { spansPath } from './station-layers'

const HEIGHT = 32
/** How near to an edge of the window a press takes hold of that edge. */
const GRIP = 6

/** The whole record in a strip, with a window on what is in view: drag it, drag its edges, or draw a new one. */
export function Overview({ view, frame, area }: { view: ViewState; frame: Frame; area?: Area }): JSX.Element {
  const { viewport } = view
  const grab = useRef<{ x: number; span: Span; part: 'from' | 'to' | 'window' | 'outside'; moved: boolean }>()
  const { pinOutliers } = view.state
  const levels = useMemo(() => fittedLevels(frame.overview, pinOutliers), [frame.revision, pinOutliers])
  const scale =
    area &&
    new Scale(frame.whole, levels, {
      ...area,
      top: 1,
      height: HEIGHT - 2,
    })
  const line = useMemo(() => scale && linePath(frame.overview, scale), [levels, area?.left, area?.width])
  const edited = useMemo(
    () =>
      scale &&
      frame.editedOverall
        ?.flatMap(({ x }) => Array.from(x, (time) => `M${scale.x(time).toFixed(1)} 0v2`))
        .join(''),
    [frame.revision, area?.left, area?.width],
  )
  if (!scale) return <svg class="gb-overview" height={HEIGHT} />

  const { span } = viewport
  const [left, right] = [span.from, span.to].map((time) => clamp(scale.x(time), area.left, scale.right))
  const selected = Array.from(
    frame.selectedOverall?.x ?? [],
    (time) => `M${scale.x(time).toFixed(1)} ${HEIGHT}v-5`,
  )

  const onPointerDown = (event: JSX.TargetedPointerEvent<SVGSVGElement>): void => {
    if (event.button !== 0) return
    const [x] = pixelOf(event, event.currentTarget)
    const inside = x > left - 2 && x < right + 2
    // A narrow window is moved from inside and resized from outside.
    const gripped = (edge: number): boolean =>
      Math.abs(x - edge) <= GRIP && (right - left > 4 * GRIP || !inside)
    const zoomed = viewport.state.zoom.span !== undefined
    const part =
      gripped(left) && x < right ? 'from' : gripped(right) ? 'to' : inside && zoomed ? 'window' : 'outside'
    grab.current = { x, span, part, moved: false }
    event.currentTarget.setPointerCapture(event.pointerId)
  }

  const onPointerMove = (event: JSX.TargetedPointerEvent<SVGSVGElement>): void => {
    const held = grab.current
    if (!held) return
    const [x] = pixelOf(event, event.currentTarget)
    held.moved ||= Math.abs(x - held.x) > 2
    if (!held.moved) return
    const { from, to } = held.span
    const by = (x - held.x) * scale.msPerPixel
    const time = scale.time(clamp(x, area.left, scale.right))
    const [a, b] = {
      window: [from + by, to + by],
      from: [time, to],
      to: [from, time],
      outside: [scale.time(held.x), time],
    }[held.part]
    viewport.show({ span: { from: Math.min(a, b), to: Math.max(a, b) } }, held)
  }

  const onPointerUp = (): void => {
    const held = grab.current
    grab.current = undefined
    if (held && !held.moved) viewport.centre(scale.time(held.x), held.span.to - held.span.from)
  }

  return (
    <svg
      class="gb-overview"
      height={HEIGHT}
      role="img"
      aria-label="Overview of the whole record"
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onPointerCancel={() => (grab.current = undefined)}
    >
      <rect class="gb-overview-ground" x={area.left} width={area.width} height={HEIGHT} />
      <path class="gb-approved" d={spansPath(frame.approvals, scale)} />
      <rect
        class="gb-overview-window"
        x={left}
        y={0.5}
        width={Math.max(1, right - left)}
        height={HEIGHT - 1}
        data-zoomed={!!viewport.state.zoom.span}
      />
      <path class="gb-overview-line" d={line} />
      <path class="gb-overview-edited" d={edited} />
      <path class="gb-overview-selected" d={selected.join('')} />
      <path class="gb-overview-grips" d={`M${left} 9v14M${right} 9v14`} />
    </svg>
  )
}
