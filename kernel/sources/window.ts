import { within } from '../engine/operations/parameters'
import { toEpoch } from '../engine/time'
import { quoted } from '../engine/wording'
import type { FetchOptions } from './options'

/** Epoch milliseconds, both included. */
export interface Window {
  start: number
  end: number
}

export const DAY_MS = 86_400_000
const UNIT_MS = { m: 60_000, h: 3_600_000, d: DAY_MS, w: 7 * DAY_MS, M: 30 * DAY_MS, y: 365 * DAY_MS }
export const EARLIEST = Date.parse('0001-01-01T00:00Z')
const LATEST = Date.parse('9999-12-31T23:59:59Z')

/** A class of its own, because nwd-dq's exit code for it is not that of other bad windows. */
export class FutureStart extends RangeError {}

/** '2026-04-10T00:00:00Z', with milliseconds only when there are some. */
export const isoText = (time: number): string => new Date(time).toISOString().replace('.000Z', 'Z')

function lookbackMs(text: string): number {
  const [, amount, unit] = /^\s*(\d+)\s*([mhdwMy])\s*$/.exec(text) ?? []
  if (!unit)
    throw new RangeError(
      `lookback must be a whole number and one of m, h, d, w, M or y, such as "7d", not ${quoted(text)}.`,
    )
  return Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS]
}

/** The window that the options ask for. With `readsWhole`, the default lookback has no limit. */
export function windowOf(options: FetchOptions, readsWhole = false): Window | undefined {
  const { lookback, timeZone = 'UTC' } = options
  const isUnlimited = readsWhole && lookback === undefined
  if (isUnlimited && (options.start ?? options.end) === undefined) return undefined
  const [from, to] = (['start', 'end'] as const).map((name) =>
    options[name] === undefined ? undefined : within(name, () => toEpoch(options[name], timeZone)),
  )
  const length = lookbackMs(lookback ?? '7d')
  if (from !== undefined && to !== undefined && lookback !== undefined)
    throw new RangeError('Give at most two of start, end and lookback.')
  const end = to ?? Math.floor(Date.now() / 1000) * 1000
  const start = from ?? (isUnlimited ? EARLIEST : end - length)
  if (start > end)
    throw to === undefined
      ? new FutureStart(`The start, ${isoText(start)}, is in the future. Give an end too.`)
      : new RangeError(`The start, ${isoText(start)}, is after the end, ${isoText(end)}.`)
  if (start < EARLIEST || end > LATEST)
    throw new RangeError('The window must lie within the years 1 to 9999.')
  return { start, end }
}

/** ' from … to …', to end a sentence with. */
export const during = (window: Window | undefined): string =>
  window
    ? ` ${window.start > EARLIEST ? `from ${isoText(window.start)}` : 'up'} to ${isoText(window.end)}`
    : ''
