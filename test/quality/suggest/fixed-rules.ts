import { runsOf } from './score'

/** Round figures of the kind that a QC plan lists. They were not tuned. */
const RULES = {
  temperature: { range: [-2, 30], spike: 1 },
  conductance: { range: [50, 3000], spike: 20 },
  ph: { range: [6, 10], spike: 0.1 },
  oxygen: { range: [2, 20], spike: 0.5 },
}
const FLAT_READINGS = 30

/** The baseline: each run of readings that fail a fixed range, spike or flat-line rule. */
export function fixedRules({ record: { dataX: x, dataY, noDataValue }, parameter }) {
  const { range, spike } = RULES[parameter]
  const y = Float64Array.from(dataY, (value) => (value === noDataValue ? NaN : value))
  const fails = Array.from(
    y,
    (value, i) => value < range[0] || value > range[1] || Math.abs(value - (y[i - 1] + y[i + 1]) / 2) > spike,
  )
  for (const [first, last] of runsOf(y.length, (i) => y[i] === y[i - 1]))
    if (last - first + 2 >= FLAT_READINGS) fails.fill(true, first - 1, last + 1)
  return runsOf(y.length, (i) => fails[i]).map(([first, last]) => ({ start: x[first], end: x[last] }))
}
