import { zoneOf } from '../../engine/time-zone'
import type { Pace } from '../pace'
import { DAY_MS } from '../times/date-text'
import { ZoneOffsets } from '../times/zone-offsets'

const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'))

export function offsetText(ms: number): string {
  const minutes = Math.abs(ms) / 60_000
  return `${ms < 0 ? '-' : '+'}${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}`
}

/**
 * Writes times in ISO 8601, on the zone's clock and with its offset. Either all have milliseconds or none,
 * because pandas takes one format from the first row.
 */
export function isoWriter(times: Float64Array, timeZone: string): (row: number) => string {
  const offsets = new ZoneOffsets(zoneOf(timeZone))
  const fine = times.some((time) => Math.round(time) % 1000)
  let [day, offset, dayText, zoneText] = [NaN, NaN, '', '']
  return (row) => {
    const time = Math.round(times[row])
    if (Number.isNaN(time)) return ''
    // Before standard time, offsets had seconds, which ISO 8601 cannot write.
    const ahead = Math.round(offsets.at(time) / 60_000) * 60_000
    if (ahead !== offset) [offset, zoneText] = [ahead, timeZone === 'UTC' ? 'Z' : offsetText(ahead)]
    const today = Math.floor((time + offset) / DAY_MS) * DAY_MS
    if (today !== day) [day, dayText] = [today, new Date(today).toISOString().slice(0, -13)]
    const ms = time + offset - day
    const seconds = Math.floor(ms / 1000)
    const clock = `${TWO_DIGITS[Math.floor(seconds / 3600)]}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}`
    return dayText + clock + (fine ? `.${String(ms % 1000).padStart(3, '0')}` : '') + zoneText
  }
}

/** The shortest text that reads back as the same number, with zeros added up to the `decimals` it was read with. */
export function numberText(value: number, decimals = 0): string {
  const text = value === 0 && 1 / value < 0 ? '-0' : String(value)
  if (decimals === 0) return text
  if (text.includes('e')) return Number(value.toFixed(decimals)) === value ? value.toFixed(decimals) : text
  const point = text.indexOf('.')
  return point < 0 ? `${text}.${'0'.repeat(decimals)}` : text.padEnd(point + 1 + decimals, '0')
}

const ROWS_A_PIECE = 10_000

/** The lines of a text file, in pieces. */
export function* inPieces(length: number, line: (row: number) => string, pace: Pace): Generator<string> {
  for (let start = 0; start < length; start += ROWS_A_PIECE) {
    pace(start, length)
    let piece = ''
    for (let row = start; row < Math.min(length, start + ROWS_A_PIECE); row++) piece += line(row)
    yield piece
  }
}
