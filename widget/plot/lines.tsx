import type { JSX } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { Desk } from '../state/desk'
import type { Frame } from '../worker/frame-types'
import { figureOf } from './figure'
import type { Geometry } from './geometry'
import { loadPlotly } from './load-plotly'

type Plotly = Awaited<ReturnType<typeof loadPlotly>>

/** Plotly's part of the plot. It redraws only when a line or an axis has changed, so a new selection costs it nothing. */
export function Lines({
  desk,
  frame,
  geometry,
}: {
  desk: Desk
  frame: Frame
  geometry: Geometry
}): JSX.Element {
  const element = useRef<HTMLDivElement>(null)
  const [loaded, setLoaded] = useState<{ plotly: Plotly }>()

  useLayoutEffect(() => {
    const target = element.current!
    const loading = desk.track(loadPlotly().then((plotly) => (setLoaded({ plotly }), plotly)))
    loading.catch((error) =>
      desk.fail(`The plot could not be loaded (${error}). Reload the page to try again.`),
    )
    return () => void loading.then((plotly) => plotly.purge(target)).catch(() => undefined)
  }, [desk])

  const picture = JSON.stringify([frame.revision, geometry])
  useLayoutEffect(() => {
    const { data, layout } = figureOf(frame, geometry)
    // Static, because gestures are resolved against every point, and Plotly knows only the ones it draws.
    loaded?.plotly
      .react(element.current!, data, layout, { staticPlot: true })
      .catch((error) => desk.fail(error))
  }, [loaded, picture])

  return <div ref={element} class="gb-lines" aria-hidden="true" />
}
