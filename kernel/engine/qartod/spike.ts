import type { SpikeTest } from './config'
import { FAIL, GOOD, isUsable, MISSING, type Readings, SUSPECT, UNKNOWN } from './flags'

export function spike({ y, noDataValue }: Readings, test: SpikeTest): Uint8Array {
  const { length } = y
  const flags = new Uint8Array(length).fill(GOOD)
  const fail = test.fail_threshold || Infinity
  const least = Math.min(fail, test.suspect_threshold || Infinity)
  const differential = test.method === 'differential'
  const atEdge = (i: number): number => (isUsable(y[i], noDataValue) ? UNKNOWN : MISSING)
  for (let i = 0; i < length; i++) {
    const value = y[i]
    if (!isUsable(value, noDataValue)) {
      flags[i] = MISSING
      if (i > 0) flags[i - 1] = atEdge(i - 1)
      if (i + 1 < length) flags[i + 1] = UNKNOWN
    } else if (i === 0 || i === length - 1) flags[i] = UNKNOWN
    else {
      const before = y[i - 1]
      const after = y[i + 1]
      let size = Math.abs(differential ? value - before : value - (before + after) / 2)
      if (!(size > least) || flags[i] === UNKNOWN) continue
      if (differential)
        size = (value - before) * (after - value) < 0 ? Math.min(size, Math.abs(after - value)) : 0
      if (size > least) flags[i] = size > fail ? FAIL : SUSPECT
    }
  }
  return flags
}
