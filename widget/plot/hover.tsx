import type { JSX, RefObject } from 'preact'
import { useLayoutEffect, useMemo, useState } from 'preact/hooks'
import type { Desk } from '../state/desk'
import { LatestOnly } from '../state/latest-only'
import { formatMoment, roundValue } from '../wording'
import type { Story } from '../worker/story'
import { AXIS_HEIGHT, type Geometry } from './geometry'
import { pointerAt, type Pixel } from './gestures'
import { clamp, LANE_HEIGHT } from './scale'

interface HoverProps {
  desk: Desk
  plot: RefObject<HTMLElement>
  geometry: Geometry
  zone: string
}

export function pixelOf(event: MouseEvent, element: Element): Pixel {
  const { left, top } = element.getBoundingClientRect()
  return [event.clientX - left, event.clientY - top]
}

/** The crosshair, and the story of the point under it. */
export function Hover({ desk, plot, geometry, zone }: HoverProps): JSX.Element | null {
  const [at, setAt] = useState<Pixel>()
  const [story, setStory] = useState<Story>()
  // A story that cannot be had, as while the series reloads, is simply not told.
  const stories = useMemo(() => new LatestOnly(() => setStory(undefined)), [])
  const { main } = geometry

  useLayoutEffect(() => {
    const listening = new AbortController()
    const element = plot.current!
    const onMove = (event: PointerEvent): void => setAt(event.buttons ? undefined : pixelOf(event, element))
    element.addEventListener('pointermove', onMove, listening)
    element.addEventListener('pointerleave', () => setAt(undefined), listening)
    return () => listening.abort()
  }, [])

  const inside = at && at[0] >= main.area.left && at[0] <= main.right && at[1] < geometry.height - AXIS_HEIGHT
  useLayoutEffect(() => {
    const wanted = inside && desk.state.outline
    void stories.run(async () => setStory(wanted ? await desk.ask('story', pointerAt(at, main)) : undefined))
  }, [at, geometry])
  if (!inside) return null

  const [x, y] = story ? [main.x(story.time), clamp(main.y(story.value), main.area.top, main.lane)] : at
  const pane = [main, ...geometry.context].find(({ area, bottom }) => y >= area.top && y <= bottom)
  const side = x > geometry.width * 0.55 ? { right: geometry.width - x + 14 } : { left: x + 14 }
  const level = y > geometry.height / 2 ? { bottom: geometry.height - y + 28 } : { top: y + 28 }
  const end = geometry.height - AXIS_HEIGHT
  return (
    <>
      <svg class="gb-overlay" aria-hidden="true">
        <path
          class="gb-crosshair"
          d={`M${x} ${main.area.top}V${end}${pane ? `M${main.area.left} ${y}H${main.right}` : ''}`}
        />
        {story && <circle class="gb-hovered" cx={x} cy={y} r={6} />}
      </svg>
      {story ? (
        <div
          class="gb-story"
          role="tooltip"
          style={{ ...side, ...level, maxWidth: Math.min(480, Math.max(x, geometry.width - x) - 20) }}
        >
          <b>{story.heading}</b> <span class="gb-quiet">{formatMoment(story.time, zone)}</span>
          {story.lines.map((line, k) => (
            <div key={k}>{line}</div>
          ))}
        </div>
      ) : (
        <div
          class="gb-readout"
          style={{ left: clamp(x, 110, geometry.width - 110), top: end + LANE_HEIGHT / 4 }}
        >
          {formatMoment(main.time(x), zone, main.msPerPixel)}
          {pane && ` · ${roundValue(pane.value(y), pane.valuePerPixel)}`}
        </div>
      )}
    </>
  )
}
