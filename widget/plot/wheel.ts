import type { Viewport } from '../client/viewport'
import { clamp, type Scale } from './scale'

/** Turns of the wheel closer together than this are one gesture. */
const PAUSE_MS = 400
const PIXELS_TO_DOUBLE = 300
const PIXELS_PER_LINE = 30

/**
 * Zooms with the wheel, and pans with a sideways or shifted one; over the value axis it zooms the values. A scroll that
 * began elsewhere carries on through the plot, as does one that could zoom out no further. Returns its own undoing.
 */
export function followWheel(
  plot: HTMLElement,
  viewport: Viewport,
  currentScale: () => Scale | undefined,
): () => void {
  let last = { at: -Infinity, gesture: undefined as object | undefined }

  const onAnyWheel = (event: WheelEvent): void => {
    if (!event.composedPath().includes(plot)) last = { at: event.timeStamp, gesture: undefined }
  }

  const onWheel = (event: WheelEvent): void => {
    const scale = currentScale()
    if (!scale) return
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY)
    const turn = (sideways ? event.deltaX : event.deltaY) * unit
    const { left, top } = plot.getBoundingClientRect()
    const [x, y] = [event.clientX - left, event.clientY - top]
    const { span, levels } = viewport.state.zoom
    const onValues = x < scale.area.left
    const idle = turn > 0 && !event.ctrlKey && !(onValues ? levels : span)
    const continued = event.timeStamp - last.at < PAUSE_MS && (last.gesture || !event.ctrlKey)
    const gesture = continued ? last.gesture : idle ? undefined : {}
    last = { at: event.timeStamp, gesture }
    if (!gesture) return

    event.preventDefault()
    const factor = 2 ** clamp(turn / PIXELS_TO_DOUBLE, -2, 2)
    if (sideways || event.shiftKey) viewport.slide(turn / scale.area.width, gesture)
    else if (!onValues) viewport.scale(factor, clamp((x - scale.area.left) / scale.area.width, 0, 1), gesture)
    else {
      const { low, high } = levels ?? scale.levels
      const pivot = low + (high - low) * clamp((scale.bottom - y) / scale.area.height, 0, 1)
      const next = { low: pivot + (low - pivot) * factor, high: pivot + (high - pivot) * factor }
      if (next.high - next.low > Math.abs(pivot) * 1e-10) viewport.show({ span, levels: next }, gesture)
    }
  }

  document.addEventListener('wheel', onAnyWheel, { capture: true, passive: true })
  plot.addEventListener('wheel', onWheel, { passive: false })
  return () => {
    document.removeEventListener('wheel', onAnyWheel, { capture: true })
    plot.removeEventListener('wheel', onWheel)
  }
}
