import type { QartodTests } from '../qartod/config'
import type { Series } from '../series/series'

/**
 * Warns a step that compares a point with its neighbours, if most values have a missing point on both sides. That is
 * how a column looks when a file's sensors read at different times.
 */
export function loneValuesWarning(series: Series): string[] {
  const { y, length } = series.columns
  const missing = series.blocks.missing.reduce((sum, count) => sum + count, 0)
  if (!series.rules.knowsMissing || 4 * missing < length) return []
  let lone = 0
  for (let i = 1; i < length - 1; i++)
    if (series.isMissing(y[i - 1]) && !series.isMissing(y[i]) && series.isMissing(y[i + 1])) lone++
  if (lone < 2 || 2 * lone < length - missing) return []
  return [
    'Most values have a missing point on both sides, so nothing could be compared with them. If those rows belong to another sensor, delete them first: await record.select.missing().delete().',
  ]
}

/** The same for the QARTOD tests that compare neighbours. */
export const loneValuesWarningFor = (series: Series, tests: QartodTests): string[] =>
  tests.spike_test || tests.rate_of_change_test ? loneValuesWarning(series) : []
