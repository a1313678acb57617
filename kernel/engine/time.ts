import { DateTime } from 'luxon'
import { zoneOf } from './time-zone'
import { quoted } from './wording'

/** Epoch milliseconds, a Date, or text such as '2024-08-19 13:15', which is read in the record's time zone. */
export type TimeInput = number | Date | string

/** The furthest from 1970 that a Date reaches, in milliseconds. */
export const MAX_TIME = 8.64e15

export const isTime = (value: unknown): value is number =>
  typeof value === 'number' && Math.abs(value) <= MAX_TIME

const TEXT_TIME =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::\d\d(?:\.\d+)?)?\s*(Z|[+-](?:0\d|1[0-5])(?::?[0-5]\d)?)?)?$/

/** Epoch milliseconds for any `TimeInput`. The error completes a sentence that starts with the argument's name. */
export function toEpoch(value: unknown, timeZone: string): number {
  const time =
    typeof value === 'string' ? parseTime(value, timeZone) : isDate(value) ? value.getTime() : value
  if (!isTime(time))
    throw new RangeError(
      `must be a time (epoch milliseconds, a Date, or text such as "2024-08-19 13:15"), not ${quoted(value)}.`,
    )
  return time + 0
}

const isDate = (value: unknown): value is Date => Object.prototype.toString.call(value) === '[object Date]'

function parseTime(text: string, timeZone: string): number {
  const [whole, , clock, offset] = TEXT_TIME.exec(text.trim()) ?? []
  if (!whole) return NaN
  const time = DateTime.fromISO(whole.replace(/(?<=^.{10}) /, 'T').replace(/\s/g, ''), {
    zone: zoneOf(timeZone),
  })
  if (time.isValid && clock && !offset) {
    const offsets = time.getPossibleOffsets().map((choice) => choice.toFormat('ZZ'))
    if (offsets.length > 1)
      throw new RangeError(`${quoted(text)} happens twice in ${timeZone}. Add ${offsets.join(' or ')} to it.`)
    if (clock !== '24:00' && time.toFormat('HH:mm') !== clock)
      throw new RangeError(`${quoted(text)} does not exist in ${timeZone}: the clocks skipped it.`)
  }
  return time.toMillis()
}

const inZone = (time: number, timeZone: string): DateTime =>
  DateTime.fromMillis(time, { zone: zoneOf(timeZone), locale: 'en-US' })

const clockFormat = (time: DateTime): string =>
  time.millisecond ? 'HH:mm:ss.SSS' : time.second ? 'HH:mm:ss' : 'HH:mm'

/** ' -06:00' in the hour that daylight saving repeats, and otherwise nothing. */
export function offsetIfRepeated(time: number, timeZone: string): string {
  const local = inZone(time, timeZone)
  return local.isValid && local.getPossibleOffsets().length > 1 ? local.toFormat(' ZZ') : ''
}

/** '2019-08-19 13:15', with seconds only when there are some. */
export function formatTime(time: number, timeZone: string): string {
  const local = inZone(time, timeZone)
  return local.toFormat(`yyyy-MM-dd ${clockFormat(local)}`)
}

/** '19 Aug 2019 13:15 to 16:30': the end repeats nothing that the start has said. */
export function formatSpan(from: number, to: number, timeZone: string): string {
  const start = inZone(from, timeZone)
  const end = inZone(to, timeZone)
  const startText = start.toFormat(`d MMM yyyy ${clockFormat(start)}`) + offsetIfRepeated(from, timeZone)
  if (from === to) return startText
  const day = end.hasSame(start, 'day') ? '' : end.hasSame(start, 'year') ? 'd MMM ' : 'd MMM yyyy '
  return `${startText} to ${end.toFormat(day + clockFormat(end))}${offsetIfRepeated(to, timeZone)}`
}

/** A date as text, such as 'Aug 19, 2019, 13:15:00', in UTC. */
export function formatDate(date: Date): string {
  return inZone(date.getTime(), 'UTC').toFormat('MMM dd, yyyy, HH:mm:ss')
}
