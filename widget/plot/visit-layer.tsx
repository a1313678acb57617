import type { JSX } from 'preact'
import type { DrawnPeriod, Frame } from '../worker/frame-types'
import type { LayerProps, PlotLayer } from './layer'
import { clamp, type Scale } from './scale'

const BAND_HEIGHT = 15
/** About the width of a letter of the band's text, in pixels. */
const LETTER = 5.8

const periodsIn = (frame: Frame): DrawnPeriod[] => [
  ...((frame.layers.visits as DrawnPeriod[] | undefined) ?? []),
  ...(frame.preview?.periods ?? []),
]

/** The rating is always in words, as many as there is room for; its tint only repeats it. */
function Band({ period, scale }: { period: DrawnPeriod; scale: Scale }): JSX.Element {
  const { rating, corrections } = period
  const { top } = scale.area
  const [left, right] = [period.from, period.to].map((time) =>
    clamp(scale.x(time), scale.area.left, scale.right),
  )
  const labels = rating ? [`${rating}: ${corrections}`, rating, rating[0].toUpperCase()] : [corrections]
  return (
    <g class="gb-period" data-rating={rating}>
      <rect x={left} y={top} width={right - left} height={BAND_HEIGHT} />
      <text x={(left + right) / 2} y={top + 11}>
        {labels.find((label) => label.length * LETTER + 3 <= right - left)}
      </text>
    </g>
  )
}

function Visits({ frame, scale }: LayerProps): JSX.Element | null {
  const periods = periodsIn(frame)
  if (periods.length === 0) return null
  const lines = [...new Set(periods.flatMap(({ from, to }) => [from, to]))]
    .filter((time) => time >= scale.span.from && time <= scale.span.to)
    .map((time) => `M${scale.x(time)} ${scale.area.top}V${scale.bottom}`)
  return (
    <>
      {periods.map((period, k) => (
        <Band key={k} period={period} scale={scale} />
      ))}
      <path class="gb-visit" d={lines.join('')} />
    </>
  )
}

export const VISIT_LAYER: PlotLayer = {
  place: 'under',
  Draw: Visits,
  legend: (frame) =>
    periodsIn(frame).length > 0 ? [{ label: 'field visit', className: 'gb-visit', glyph: 'm0-6v12' }] : [],
}
