import { cadenceOf } from '../../kernel/engine/plot'
import { quantile } from '../../kernel/engine/quantile'
import type { Workspace } from './workspace'

const SAMPLES = 2000
export const HOUR = 3_600_000

/** The usual time between points, in milliseconds. */
export const stepOf = ({ series }: Workspace): number => cadenceOf(series.columns.x).step || HOUR

/** A quantile of what `measure` gives for a sample of neighbouring values. */
export function sampledQuantile(
  { series }: Workspace,
  share: number,
  measure: (value: number, before: number) => number,
): number {
  const { y, length } = series.columns
  const measures: number[] = []
  for (let i = 1; i < length; i += Math.ceil(length / SAMPLES))
    if (!series.isMissing(y[i]) && !series.isMissing(y[i - 1])) measures.push(measure(y[i], y[i - 1]))
  const sorted = Float64Array.from(measures.filter(Number.isFinite)).sort()
  return sorted.length > 0 ? quantile(sorted, share, 'lower') : 0
}

export const twoDigits = (value: number): number => Number(value.toPrecision(2))
