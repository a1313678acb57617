import type { JSX } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { ViewState } from '../client/view-state'
import type { Plotly } from '../host'
import type { Frame } from '../worker/frame-types'
import { figureOf } from './figure'
import type { Geometry } from './geometry'

type LinesProps = { view: ViewState; frame: Frame; geometry: Geometry }

/** Plotly's part of the plot. It redraws only when a line or an axis has changed, so a new selection costs it nothing. */
export function Lines({ view, frame, geometry }: LinesProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null)
  const [loaded, setLoaded] = useState<{ plotly: Plotly }>()

  useLayoutEffect(() => {
    const target = element.current!
    const loading = view.track(
      view.client.host.loadPlotly().then((plotly) => (setLoaded({ plotly }), plotly)),
    )
    loading.catch((error) =>
      view.fail(`The plot could not be loaded (${error}). Reload the page to try again.`),
    )
    return () => void loading.then((plotly) => plotly.purge(target)).catch(() => undefined)
  }, [view])

  const picture = JSON.stringify([frame.revision, geometry])
  useLayoutEffect(() => {
    const { data, layout } = figureOf(frame, geometry)
    // Static, because gestures are resolved against every point, and Plotly knows only the ones it draws.
    loaded?.plotly
      .react(element.current!, data, layout, { staticPlot: true })
      .catch((error) => view.fail(error))
  }, [loaded, picture])

  return <div ref={element} class="gb-lines" aria-hidden="true" />
}
