import type { JSX, RefObject } from 'preact'
import { useLayoutEffect, useMemo, useState } from 'preact/hooks'
import type { ViewState } from '../client/view-state'
import { LatestOnly } from '../client/latest-only'
import { formatMoment, roundValue } from '../wording'
import type { Frame } from '../worker/frame-types'
import type { Tooltip } from '../worker/tooltip'
import { contextAt, type Geometry } from './geometry'
import { pointerAt, type Pixel } from './gestures'
import { clamp, LANE_HEIGHT } from './scale'
import { downloadsInView } from './station-layers'

interface HoverProps {
  view: ViewState
  plot: RefObject<HTMLElement>
  geometry: Geometry
  frame: Frame
}

export function pixelOf(event: MouseEvent, element: Element): Pixel {
  const { left, top } = element.getBoundingClientRect()
  return [event.clientX - left, event.clientY - top]
}

/** The crosshair, and the tooltip of the point under it. */
export function Hover({ view, plot, geometry, frame }: HoverProps): JSX.Element | null {
  const [at, setAt] = useState<Pixel>()
  const [tooltip, setTooltip] = useState<Tooltip>()
  // A tooltip that cannot be had, as while the series reloads, is simply not told.
  const tooltips = useMemo(() => new LatestOnly(() => setTooltip(undefined)), [])
  const { main } = geometry
  const { zone } = frame

  useLayoutEffect(() => {
    const listening = new AbortController()
    const element = plot.current!
    const onMove = (event: PointerEvent): void => setAt(event.buttons ? undefined : pixelOf(event, element))
    element.addEventListener('pointermove', onMove, listening)
    element.addEventListener('pointerleave', () => setAt(undefined), listening)
    return () => listening.abort()
  }, [])

  const inside = at && at[0] >= main.area.left && at[0] <= main.right && at[1] < geometry.bottom
  const other = at && frame.context[contextAt(geometry, at[1])]
  useLayoutEffect(() => {
    const wanted = inside && !other && view.state.outline
    void tooltips.run(async () =>
      setTooltip(wanted ? await view.ask('tooltip', pointerAt(at, geometry)) : undefined),
    )
  }, [at, geometry])
  if (!inside) return null

  const [x, y] = tooltip ? [main.x(tooltip.time), clamp(main.y(tooltip.value), main.area.top, main.lane)] : at
  const pane = [main, ...geometry.context].find(({ area, bottom }) => y >= area.top && y <= bottom)
  const side = x > geometry.width * 0.55 ? { right: geometry.width - x + 14 } : { left: x + 14 }
  const level = y > geometry.height / 2 ? { bottom: geometry.height - y + 28 } : { top: y + 28 }
  const end = geometry.bottom
  const download = downloadsInView(frame).find(({ start }) => Math.abs(main.x(start) - x) < 4)
  return (
    <>
      <svg class="gb-overlay" aria-hidden="true">
        <path
          class="gb-crosshair"
          d={`M${x} ${geometry.top}V${end}${pane ? `M${main.area.left} ${y}H${main.right}` : ''}`}
        />
        {tooltip && <circle class="gb-hovered" cx={x} cy={y} r={6} />}
      </svg>
      {tooltip ? (
        <div
          class="gb-tooltip"
          role="tooltip"
          style={{ ...side, ...level, maxWidth: Math.min(480, Math.max(x, geometry.width - x) - 20) }}
        >
          <b>{tooltip.heading}</b> <span class="gb-quiet">{formatMoment(tooltip.time, zone)}</span>
          {tooltip.lines.map((line, k) => (
            <div key={k}>{line}</div>
          ))}
        </div>
      ) : (
        <div
          class="gb-readout"
          style={{ left: x, translate: `${-100 * (x / geometry.width)}%`, top: end + LANE_HEIGHT / 4 }}
        >
          {formatMoment(main.time(x), zone, main.msPerPixel)}
          {pane && ` · ${roundValue(pane.value(y), pane.valuePerPixel)}`}
          {download && ` · ${download.file} starts here`}
          {other && ` · Click to edit ${other.title}`}
        </div>
      )}
    </>
  )
}
