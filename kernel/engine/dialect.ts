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
  /** Days and months go by the record's calendar, not by UTC's. */
  readonly localCalendar: boolean
  /** A difference that misses its limit only by the rounding of binary numbers is at that limit. */
  readonly decimalDifferences: boolean
  /** Filling a gap adds no point within this share of a step before the reading that ends it. */
  readonly fillMargin: number
}

export const DIALECTS: Readonly<Record<Dialect, DialectRules>> = {
  default: {
    float32: false,
    knowsMissing: true,
    adjacentNeighbours: false,
    driftSkipsLast: false,
    secondsInMonth: timeUnitMultipliers.M,
    monthsOverflow: false,
    localCalendar: true,
    decimalDifferences: true,
    fillMargin: 0.1,
  },
  'qc-utils': {
    float32: true,
    knowsMissing: false,
    adjacentNeighbours: true,
    driftSkipsLast: true,
    secondsInMonth: 30 * timeUnitMultipliers.h,
    monthsOverflow: true,
    localCalendar: false,
    decimalDifferences: false,
    fillMargin: 0,
  },
}
