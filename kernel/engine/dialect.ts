import { timeUnitMultipliers } from './vocabulary'

/** Whose answers to give: ours, or bit for bit those of HydroServer's qc-utils. */
export type Dialect = 'default' | 'qc-utils'

/** Every way in which the dialects differ. */
export interface DialectRules {
  /** Values are rounded to float32 at every write. */
  readonly float32: boolean
  /** Steps treat the no-data value as missing, not as a number. */
  readonly knowsMissing: boolean
  /** Interpolation leans on the adjacent points, whatever they hold. */
  readonly adjacentNeighbours: boolean
  /** Drift correction leaves the last point of a group unchanged. */
  readonly driftSkipsLast: boolean
  readonly secondsInMonth: number
  /** 31 January plus a month runs into March. */
  readonly monthsOverflow: boolean
}

export const DIALECTS: Readonly<Record<Dialect, DialectRules>> = {
  default: {
    float32: false,
    knowsMissing: true,
    adjacentNeighbours: false,
    driftSkipsLast: false,
    secondsInMonth: timeUnitMultipliers.M,
    monthsOverflow: false,
  },
  'qc-utils': {
    float32: true,
    knowsMissing: false,
    adjacentNeighbours: true,
    driftSkipsLast: true,
    secondsInMonth: 30 * timeUnitMultipliers.h,
    monthsOverflow: true,
  },
}
