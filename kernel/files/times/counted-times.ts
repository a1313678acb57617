import { DAY_MS } from './date-text'
import { statedZone } from './zone-names'

const UNITS: [RegExp, number][] = [
  [/^(d|days?)$/, DAY_MS],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(mins?|minutes?)$/, 60_000],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(us|microseconds?)$/, 1e-3],
  [/^(ns|nanoseconds?)$/, 1e-6],
]

const SINCE =
  /^(\w+)\s+since\s+(-?\d{1,4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?\s*(.*)$/i
const GREGORIAN_START = Date.UTC(1582, 9, 15)

/**
 * Times that are counted from a date, as in "hours since 1900-01-01 00:00 -6:00". With no zone they are in UTC.
 * Undefined for months, years and the calendars of climate models, which give no real instants.
 */
export function countedTimes(
  units: string,
  calendar = '',
): { instant(count: number): number; zone?: string } | undefined {
  const [, unit = '', ...fields] = SINCE.exec(units) ?? []
  const ms = UNITS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1]
  if (!ms || !/^(|standard|(proleptic_)?gregorian)$/i.test(calendar)) return undefined
  const [year, month, day, hour, minute, second] = fields.map((field) => Number(field ?? 0))
  const zone = fields[6] ? statedZone(fields[6]).zone : undefined
  if (fields[6] && !zone?.isUniversal) return undefined
  let start = new Date(0).setUTCFullYear(year, month - 1, day)
  // The standard calendar is Julian before October 1582.
  if (start < GREGORIAN_START && !/proleptic/i.test(calendar)) {
    const century = Math.floor((month > 2 ? year : year - 1) / 100)
    start += (century - Math.floor(century / 4) - 2) * DAY_MS
  }
  start += ((hour * 60 + minute - (zone?.offset(0) ?? 0)) * 60 + second) * 1000
  return {
    zone: zone?.offset(0) ? fields[6] : undefined,
    instant(count) {
      const instant = start + count * ms
      // A count of days or hours cannot hold most seconds exactly.
      const second = Math.round(instant / 1000) * 1000
      return ms > 60_000 && Math.abs(instant - second) < 50 ? second : Math.round(instant)
    },
  }
}
