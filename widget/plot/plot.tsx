import type { JSX } from 'preact'
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks'
import type { ViewState } from '../client/view-state'
import { useStore } from '../controls/use-store'
import type { Frame } from '../worker/frame-types'
import { DriftHandle } from './drift-handle'
import { layOut, type Geometry } from './geometry'
import { Drag } from './gestures'
import { Hover, pixelOf } from './hover'
import type { PlotLayer } from './layer'
import { PLOT_LAYERS } from './layers'
import { Lines } from './lines'
import { Mask } from './mask'
import { Overview } from './overview'
import { LANE_HEIGHT, type Levels } from './scale'
import { followWheel } from './wheel'

function Labels({ frame, geometry }: { frame: Frame; geometry: Geometry }): JSX.Element {
  const { main, context } = geometry
  const { line, overview } = frame
  const emptiness = !overview.count
    ? 'This series has no points.'
    : !line.count
      ? 'No points in this span.'
      : !(line.lowest <= line.highest) && 'Every point here is missing.'
  return (
    <>
      <div
        class="gb-pane-title"
        data-edited={context.length > 0}
        style={{ left: main.area.left, top: main.area.top - 21 }}
      >
        <span class="gb-pane-name">{frame.title}</span>
        {PLOT_LAYERS.flatMap((layer) => layer.legend?.(frame, geometry) ?? []).map(
          ({ label, glyph, className }) => (
            <span key={label} class="gb-legend">
              <svg viewBox="-7 -7 14 14" aria-hidden="true">
                <path class={className} d={`M0 0${glyph}`} />
              </svg>
              {label}
            </span>
          ),
        )}
      </div>
      {frame.context.map(({ series, title }, k) => (
        <div
          key={series}
          class="gb-pane-title"
          style={{ left: main.area.left, top: context[k].area.top - 17 }}
        >
          <span class="gb-pane-name">{title}</span>
        </div>
      ))}
      {line.missing.length > 0 && (
        <div
          class="gb-lane-label"
          style={{ top: main.bottom, width: main.area.left - 5, height: LANE_HEIGHT }}
        >
          missing
        </div>
      )}
      {emptiness && (
        <div class="gb-emptiness" style={{ top: main.area.top + main.area.height / 2 - 12 }}>
          <span>{emptiness}</span>
        </div>
      )}
    </>
  )
}

function layersAt(place: PlotLayer['place'], frame: Frame, geometry: Geometry): JSX.Element {
  return (
    <svg class="gb-overlay" aria-hidden="true">
      {PLOT_LAYERS.map(
        ({ Draw, ...layer }, k) =>
          layer.place === place && <Draw key={k} frame={frame} scale={geometry.main} geometry={geometry} />,
      )}
    </svg>
  )
}

/** The plot and its overview strip. */
export function Plot({ view }: { view: ViewState }): JSX.Element {
  const { frame, size, tool, form, outline, pinOutliers } = view.state
  const { zoom } = useStore(view.viewport)
  const element = useRef<HTMLDivElement>(null)
  const drag = useRef<Drag>()
  const [outlinePath, setOutlinePath] = useState('')
  const [heldLevels, setHeldLevels] = useState<Levels>()

  // New levels wait for the frame that goes with them, so that one gesture is one redraw.
  const geometry = useMemo(
    () => size && layOut(frame, size, heldLevels ?? zoom.levels, pinOutliers),
    [
      frame,
      size?.height,
      heldLevels,
      pinOutliers,
      outline ? undefined : size,
      outline ? undefined : zoom.levels,
    ],
  )
  const latest = useRef(geometry)
  latest.current = geometry
  const [under, over] = useMemo(
    () => (geometry ? [layersAt('under', frame, geometry), layersAt('over', frame, geometry)] : []),
    [geometry],
  )

  useLayoutEffect(() => {
    const plot = element.current!
    const observer = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = plot
      const { size } = view.state
      // A hidden tab or a cell scrolled far away has no size: keep the picture for when it comes back.
      if (width && height && (width !== size?.width || height !== size.height))
        view.change({ size: { width, height } })
    })
    observer.observe(plot)
    const leaveWheel = followWheel(plot, view.viewport, () => latest.current?.main)
    return () => (observer.disconnect(), leaveWheel())
  }, [view])

  const endDrag = (): void => {
    drag.current = undefined
    setOutlinePath('')
  }

  return (
    <>
      <div
        ref={element}
        class="gb-plot"
        role="application"
        aria-label={`Plot of ${frame.title}. Press question mark for the keys.`}
        tabIndex={0}
        data-tool={tool}
        data-previewing={frame.preview?.line !== undefined}
        style={{ '--gb-panes': String(view.shown.length - 1) }}
        onPointerDown={(event) => {
          if (!geometry || !outline || event.button > 1) return
          event.preventDefault()
          event.currentTarget.focus({ preventScroll: true })
          event.currentTarget.setPointerCapture(event.pointerId)
          drag.current = new Drag(view, geometry, pixelOf(event, event.currentTarget), event)
        }}
        onPointerMove={(event) => {
          drag.current?.move(pixelOf(event, event.currentTarget))
          setOutlinePath(drag.current?.outline ?? '')
        }}
        onPointerUp={() => (drag.current?.end(), endDrag())}
        onPointerCancel={endDrag}
        onKeyDown={(event) => {
          if (event.key !== 'Escape' || !drag.current) return
          event.stopPropagation()
          endDrag()
        }}
      >
        {geometry && (
          <>
            {under}
            <Lines view={view} frame={frame} geometry={geometry} />
            {over}
            <svg class="gb-overlay">
              {form && <Mask form={form} zone={frame.zone} scale={geometry.main} />}
              <path class="gb-drawn-shape" d={outlinePath} />
              {form && <DriftHandle view={view} form={form} scale={geometry.main} hold={setHeldLevels} />}
            </svg>
            <Labels frame={frame} geometry={geometry} />
            <Hover view={view} plot={element} geometry={geometry} frame={frame} />
          </>
        )}
      </div>
      <Overview view={view} frame={frame} area={geometry?.main.area} />
    </>
  )
}
