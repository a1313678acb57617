import type { Marks } from '../../kernel/engine/plot'
import type { Frame } from '../worker/frame-types'
import type { PlotLayer } from './layers'
import { marksPath, type MarkStyle } from './paths'

/** A layer of one glyph, which is in the legend while any is in view. */
export function marksLayer(
  label: string,
  className: string,
  style: MarkStyle,
  marksOf: (frame: Frame) => Marks | undefined,
): PlotLayer {
  return {
    place: 'over',
    Draw({ frame, scale }) {
      const marks = marksOf(frame)
      return marks?.x.length ? <path class={className} d={marksPath(marks, scale, style)} /> : null
    },
    legend: (frame) => (marksOf(frame)?.x.length ? [{ label, className, glyph: style.glyph }] : []),
  }
}
