import type { FunctionComponent } from 'preact'
import type { Marks } from '../../kernel/engine/plot'
import type { Frame } from '../worker/frame-types'
import type { Geometry } from './geometry'
import { marksPath, type MarkStyle } from './paths'
import type { Scale } from './scale'

export interface LayerProps {
  frame: Frame
  /** Of the series being edited. */
  scale: Scale
  geometry: Geometry
}

/** One entry of the legend: a glyph of `paths.ts`, drawn with a CSS class. */
export interface LegendEntry {
  label: string
  glyph: string
  className: string
}

/** SVG drawn with the plot. What it needs from the worker comes from an entry of `FRAME_LAYERS`, in `frame.layers`. */
export interface PlotLayer {
  place: 'under' | 'over'
  Draw: FunctionComponent<LayerProps>
  legend?(frame: Frame, geometry: Geometry): LegendEntry[]
}

/** A layer of one glyph, which is in the legend while any is in view. */
export function marksLayer(
  label: string,
  className: string,
  style: MarkStyle,
  marksOf: (frame: Frame) => Marks | undefined,
): PlotLayer {
  return {
    place: 'over',
    Draw({ frame, scale, geometry: { pinned } }) {
      const marks = marksOf(frame)
      return marks?.x.length ? (
        <path class={className} d={marksPath(marks, scale, { pinned, ...style })} />
      ) : null
    },
    legend: (frame) => (marksOf(frame)?.x.length ? [{ label, className, glyph: style.glyph }] : []),
  }
}
