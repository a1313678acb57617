import { formatTime, offsetIfRepeated } from '../kernel/engine/time'
import { zoneOf } from '../kernel/engine/time-zone'
import { withUnit } from '../kernel/engine/wording'

/**
 * A time as it can be typed back: in the hour that daylight saving repeats, it carries its offset. With a `precision`
 * in milliseconds, what is finer is left out.
 */
export function formatMoment(time: number, timeZone: string, precision = 0): string {
  const rounded = precision ? roundTime(time, precision) : time
  return formatTime(rounded, timeZone) + offsetIfRepeated(rounded, timeZone)
}

/** To the minute, second or millisecond, whichever `precision` milliseconds allows. */
export function roundTime(time: number, precision: number): number {
  const unit = precision >= 10_000 ? 60_000 : precision >= 200 ? 1000 : 1
  return Math.round(time / unit) * unit
}

/** To the power of ten at or under `precision`. */
export function roundValue(value: number, precision: number): number {
  const unit = 10 ** Math.floor(Math.log10(precision))
  return unit > 0 ? Number((Math.round(value / unit) * unit).toPrecision(15)) : value
}

/** A value for reading, without the tail that arithmetic leaves. */
export const formatValue = (value: number): string => String(Number(value.toPrecision(10)))

/** A correction for reading, with its sign: '+12.3'. */
export const formatOffset = (offset: number): string =>
  (offset > 0 ? '+' : '') + String(Number(offset.toPrecision(3)))

export const nameOfSeries = ({ name }: { name?: string }, index: number): string =>
  name || `Series ${index + 1}`

export const titleOfSeries = (info: { name?: string; unit?: string }, index: number): string =>
  withUnit(nameOfSeries(info, index), info.unit)

/** 'America/Denver', 'UTC' or 'UTC-7'. */
export const nameOfZone = (timeZone: string): string => zoneOf(timeZone).name

export const STILL_LOADING = 'The series is still loading. Try again in a moment.'
