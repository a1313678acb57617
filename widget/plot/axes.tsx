import type { JSX } from 'preact'
import { useMemo } from 'preact/hooks'
import { timeTicks, valueTicks } from '../../kernel/engine/plot'
import { AXIS_HEIGHT } from './geometry'
import type { LayerProps } from './layer'
import type { Scale } from './scale'

const TIME_SPACING = 85
const VALUE_SPACING = 30
const LABEL_HEIGHT = 13
/** Round numbers may be fewer than half of those asked for, and an axis needs two. */
const FEWEST_ASKED = 5
/** Half the width of a letter, in pixels. */
const HALF_LETTER = 3.2

function valueLabel(value: number): string {
  const [plain, short] = [String(value), value.toExponential()]
  return (plain.length > 8 && short.length < plain.length ? short : plain).replace(/^-/, '−')
}

function valuesOn({ levels, area }: Scale): number[] {
  const values = valueTicks(
    levels.low,
    levels.high,
    Math.max(FEWEST_ASKED, Math.round(area.height / VALUE_SPACING)),
  )
  // In a low pane, labels that would touch give way to every other one.
  const apart = ((values[1] - values[0]) / (levels.high - levels.low)) * area.height
  return apart < LABEL_HEIGHT ? values.filter((_, k) => k % 2 === 0) : values
}

/** The middle of a pixel, where a thin line is sharp. */
const sharp = (position: number): number => Math.floor(position) + 0.5

/**
 * The grid and its labels. Plotly's own date axis follows the browser's zone, and measuring its labels takes as long as
 * drawing the line.
 */
export function Axes({ frame: { span, zone }, geometry }: LayerProps): JSX.Element {
  const { main, context, width, height } = geometry
  const { left } = main.area
  const times = useMemo(
    () => timeTicks(span.from, span.to, zone, main.area.width / TIME_SPACING),
    [span.from, span.to, zone, main.area.width],
  )
  const panes = [main, ...context].map((scale) => ({ scale, values: valuesOn(scale) }))
  const grid = panes.flatMap(({ scale, values }) => [
    ...times.map(({ time }) => `M${sharp(scale.x(time))} ${scale.area.top}V${scale.bottom}`),
    ...values.map((value) => `M${left} ${sharp(scale.y(value))}H${scale.right}`),
  ])
  return (
    <g class="gb-axes">
      <path class="gb-gridlines" d={grid.join('')} />
      {panes.map(({ scale, values }) =>
        values.map((value) => (
          <text class="gb-value-tick" x={left - 5} y={scale.y(value) + 4}>
            {valueLabel(value)}
          </text>
        )),
      )}
      {times.map(({ time, label, context: larger }) => {
        const room = HALF_LETTER * Math.max(label.length, larger?.length ?? 0)
        const x = main.x(time)
        return (
          x >= room &&
          x + room <= width && (
            <text class="gb-time-tick" x={x} y={height - AXIS_HEIGHT + 15}>
              {label}
              {larger && (
                <tspan x={x} dy="14">
                  {larger}
                </tspan>
              )}
            </text>
          )
        )
      })}
    </g>
  )
}
