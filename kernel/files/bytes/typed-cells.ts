/** What Parquet and Arrow have in common: numbers that are not doubles, and pandas' note about its columns. */
import { DAY_MS } from '../times/date-text'
import { Stamp } from './sheet'

/** The shortest decimal that a 32-bit float stands for: 10.01, not 10.010000228881836. */
export function float32Decimal(value: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return Number(value.toPrecision(9))
}

/** The libraries scale a decimal in floating point, which leaves 12.340000000000002. Fifteen digits are sound. */
export const exactDecimal = (value: unknown): number => Number(Number(value).toPrecision(15))

/** What pandas says of a column, which the container's own types cannot. */
export interface PandasColumn {
  zone?: string
  /** For a column of periods, the start of the one with this number. */
  period?(ordinal: unknown): Stamp
}

const PERIOD_MS: Record<string, number> = {
  ...{ D: DAY_MS, h: 3_600_000, H: 3_600_000, min: 60_000, T: 60_000, s: 1000, S: 1000 },
  ...{ ms: 1, L: 1, us: 1e-3, U: 1e-3, ns: 1e-6, N: 1e-6 },
}
const PERIOD_MONTHS: Record<string, number> = { M: 1, Q: 3, Y: 12, A: 12 }

/** Periods are numbered from the one that 1970 begins in. `end` is the month or weekday that each ends with. */
function periodStart(ordinal: number, unit: string, end: string | undefined): number {
  if (Object.hasOwn(PERIOD_MS, unit)) return Math.round(ordinal * PERIOD_MS[unit])
  if (unit === 'W') return (7 * ordinal - 10 + 'SUNMONTUEWEDTHUFRISAT'.indexOf(end ?? 'SUN') / 3) * DAY_MS
  if (unit === 'B') return (Math.floor((ordinal + 3) / 5) * 2 + ordinal) * DAY_MS
  const early = 11 - 'JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC'.indexOf(end ?? 'DEC') / 3
  return Date.UTC(1970, ordinal * PERIOD_MONTHS[unit] - early)
}

export function pandasColumns(note: string | undefined, names: string[]): PandasColumn[] {
  let columns: { field_name: string; numpy_type?: string; metadata?: { timezone?: string } }[] = []
  try {
    columns = [...JSON.parse(note ?? '').columns]
  } catch {
    // Other programs write no such note.
  }
  return names.map((name) => {
    const column = columns.find((column) => column?.field_name === name)
    const [, unit, end] = /^period\[\d*([a-z]+)(?:-(\w+))?\]$/i.exec(column?.numpy_type ?? '') ?? []
    return {
      zone: column?.metadata?.timezone ?? undefined,
      period: unit ? (ordinal) => new Stamp(periodStart(Number(ordinal), unit, end), false) : undefined,
    }
  })
}

export const PERIODS_CORRECTION = "pandas' periods are now read as the dates that they stand for"
export const DIGITS_CORRECTION = '32-bit and decimal numbers no longer gain digits'
