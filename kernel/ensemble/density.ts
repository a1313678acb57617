import * as v from 'valibot'
import { quantile } from '../engine/quantile'
import { ascending, extent, standardDeviation } from '../figures/statistics'

/** How the curves are estimated, cut and scaled. */
export interface DensityOptions {
  /** Drops each curve's tails while they are under this fraction of its peak: one number, or [low end, high end]. Default: 0. */
  trim?: number | readonly [number, number]
  /** Multiplies the bandwidth: above 1 is smoother. Default: 1. */
  adjust?: number
  /** What a curve covers: the values of 'all' groups (default), its own 'group', or that 'padded' by three bandwidths. */
  range?: 'all' | 'group' | 'padded'
  /** 'all' (default) lets only the sharpest curve reach the height, so areas compare. With 'group' every curve does. */
  scale?: 'all' | 'group'
}

export const positive = v.message(v.pipe(v.number(), v.gtValue(0), v.finite()), 'a number above 0')
const isFraction = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value < 1

export const DENSITY_OPTIONS = {
  trim: v.custom(
    (trim) => isFraction(trim) || (Array.isArray(trim) && trim.length === 2 && trim.every(isFraction)),
    'a fraction from 0 up to but not 1, or a pair of them',
  ),
  adjust: positive,
  range: v.picklist(['all', 'group', 'padded'], "'all', 'group' or 'padded'"),
  scale: v.picklist(['all', 'group'], "'all' or 'group'"),
}

/** One group's density, in order of value. `position` is where it is drawn on the horizontal axis. */
export interface Curve {
  group: number
  bandwidth: number
  value: number[]
  pdf: number[]
  position: number[]
}

const GRID = 512

/** Silverman's rule of thumb, with the fall-backs of R's bw.nrd0. */
function bandwidthOf(values: number[]): number {
  const sorted = ascending(values)
  const deviation = standardDeviation(values)
  const spread = Math.min(deviation, (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 1.34)
  return 0.9 * (spread || deviation || Math.abs(values[0]) || 1) * values.length ** -0.2
}

function gaussianDensity(values: number[], bandwidth: number, at: number): number {
  let sum = 0
  for (const value of values) sum += Math.exp(-0.5 * ((at - value) / bandwidth) ** 2)
  return sum / (values.length * bandwidth * Math.sqrt(2 * Math.PI))
}

/** A curve for each group that has two values or more, by ascending group. `nameOf` words a group for a warning. */
export function densityCurves(
  groups: Map<number, number[]>,
  height: number,
  { trim = 0, adjust = 1, range = 'all', scale = 'all' }: DensityOptions,
  nameOf: (group: number) => string,
): { curves: Curve[]; warnings: string[] } {
  const warnings: string[] = []
  const finite = [...groups].map(([group, values]) => ({ group, values: values.filter(Number.isFinite) }))
  const whole = extent(finite.map(({ values }) => values))
  const estimates = finite
    .sort((a, b) => a.group - b.group)
    .flatMap(({ group, values }) => {
      if (values.length < 2) {
        warnings.push(`There are fewer than two values at ${nameOf(group)}, so it has no density curve.`)
        return []
      }
      const bandwidth = adjust * bandwidthOf(values)
      const [low, high] = range === 'all' ? whole : extent([values])
      const padding = range === 'padded' ? 3 * bandwidth : 0
      const step = (high - low + 2 * padding) / (GRID - 1)
      if (step > 2 * bandwidth)
        warnings.push(
          `The values at ${nameOf(group)} are bunched too tightly for a curve of ${GRID} points over this range, so its peak may be missed.${range === 'all' ? " Try range: 'padded'." : ''}`,
        )
      const value = Array.from({ length: GRID }, (_, i) =>
        i < GRID - 1 ? low - padding + i * step : high + padding,
      )
      const pdf = value.map((at) => gaussianDensity(values, bandwidth, at))
      return { group, bandwidth, value, pdf, peak: Math.max(...pdf) }
    })
  const largest = extent([estimates.map(({ peak }) => peak)])[1]
  const [left, right] = typeof trim === 'number' ? [trim, trim] : trim
  const curves = estimates.map(({ group, bandwidth, value, pdf, peak }) => {
    const start = pdf.findIndex((density) => density >= left * peak)
    const end = pdf.findLastIndex((density) => density >= right * peak) + 1
    const kept = pdf.slice(start, end)
    const full = (scale === 'all' ? largest : peak) || 1
    return {
      group,
      bandwidth,
      value: value.slice(start, end),
      pdf: kept,
      position: kept.map((density) => group + (height * density) / full),
    }
  })
  return { curves, warnings }
}
