import { throwIfInterrupted } from '../../host'
import { Cause, editedCode, isProtected, type Provenance, Replacement } from '../../quality-code'
import { countOf, filterRuns, type Runs, RunsBuilder, subtract } from '../../series/runs'
import type { Series } from '../../series/series'
import { formatTime } from '../../time'
import { counted } from '../../wording'
import type { EditResult, Origin } from '../operation'
import { withoutLocked } from './locks'

/** A person gave the number. */
export const ENTERED: Provenance = { cause: Cause.MANUAL, replacement: Replacement.EXPLICIT }

export const causeOf = (origin: Origin): number => (origin === 'editor' ? Cause.INTERACTIVE : Cause.AUTOMATIC)

export const interpolated = (origin: Origin): Provenance => ({
  cause: causeOf(origin),
  replacement: Replacement.INTERPOLATED,
})

/** The number was worked out from the one that it replaces. Missing points have none, and are left alone. */
export const corrected = (origin: Origin): Provenance => ({
  cause: causeOf(origin),
  replacement: Replacement.EXPLICIT,
  keepsVerdict: true,
})

/**
 * Plans new values for the points of `runs`, with their quality codes. `valueAt` gets a point's index, the number of
 * its run, and its place among all the points. Locked points are skipped.
 */
export function rewriteValues(
  series: Series,
  runs: Runs,
  provenance: Provenance,
  valueAt: (index: number, run: number, place: number) => number,
): EditResult {
  const { x, y: values, quality: codes, qualityBits } = series.columns
  const {
    noDataValue,
    sentinel,
    rules: { float32, knowsMissing },
  } = series
  const isCorrection = provenance.keepsVerdict === true
  const y = new Float64Array(countOf(runs))
  const quality = new Uint32Array(y.length)
  const skipped = new RunsBuilder()
  let count = 0
  let lost = 0
  const approved = series.approvedRuns()
  let bound = 0
  let touches = false
  for (let r = 0, place = 0; r < runs.length; r += 2) {
    if (r > 0 && runs[r] === runs[r - 1]) touches = true
    for (let i = runs[r], end = runs[r + 1]; i < end; i++, place++) {
      if ((place & 0xffff) === 0) throwIfInterrupted()
      while (bound < approved.length && approved[bound] <= i) bound++
      const before = isCorrection ? values[i] : 0
      const code = qualityBits === 0 ? 0 : codes[i]
      if (
        bound % 2 === 1 ||
        isProtected(code) ||
        (isCorrection && (before !== before || before === sentinel))
      ) {
        skipped.add(i, i + 1)
        continue
      }
      let value = valueAt(i, r >> 1, place)
      if (float32 || value !== value) value = series.stored(value)
      if (knowsMissing && !Number.isFinite(value)) throw notFinite(series, x[i], value)
      const nowMissing = value !== value || value === noDataValue
      if (nowMissing && isCorrection && !series.isMissing(before)) lost++
      y[count] = value
      quality[count++] = isCorrection && value === before ? code : editedCode(code, provenance, nowMissing)
    }
  }
  // A drift's groups may touch, which a patch's runs must not.
  const all = touches ? filterRuns(runs, () => true) : runs
  const { warnings } = withoutLocked(series, all)
  if (lost > 0) warnings.push(`${counted(lost)} came out as the no-data value, and so became missing.`)
  return {
    patch: {
      kind: 'rewrite',
      runs: count === y.length ? all : subtract(all, skipped.finish()),
      y: y.subarray(0, count),
      quality: quality.subarray(0, count),
    },
    warnings,
  }
}

export const notFinite = (series: Series, time: number, value: number): Error =>
  new RangeError(`The value at ${formatTime(time, series.settings.timeZone)} would become ${value}.`)
