/** HydroServer's corrected series is the raw one after every committed session, in order. */
import { History } from '../../history/history'
import { newStep } from '../../history/step'
import { isMethod, type Method } from '../../operations'
import { QualifierSets } from '../../series/qualifier-sets'
import { Series, type TimeSpan } from '../../series/series'
import { TimeUnit, timeUnitMultipliers } from '../../vocabulary'

/** A time in epoch milliseconds, and its value. */
export type TimedValue = readonly [time: number, value: number]

/** A session's operations run on the points within its span, and their indices count from the first of those. */
export interface Session {
  /** For an error. */
  name: string
  span: TimeSpan
  operations: readonly { method: string; args: readonly unknown[] }[]
}

/** Why a session's operations cannot be run here. */
export class CannotReplay extends Error {}

export const isWithin = ([from, to]: TimeSpan, time: number): boolean => time >= from && time <= to

export const timedValues = ({ x, y }: { x: Float64Array; y: Float64Array }): TimedValue[] =>
  Array.from(x, (time, i) => [time, y[i]])

export const columnsOf = (points: readonly TimedValue[]): { x: Float64Array; y: Float64Array } => ({
  x: Float64Array.from(points, ([time]) => time),
  y: Float64Array.from(points, ([, value]) => value),
})

/** Calendar months and years can be longer than their nominal length, by less than this factor. */
const CALENDAR_SLACK = 1.2

/** The span that holds every point that a session leaves. It is wider than its own if it adds or moves points beyond that. */
function reachOf({ span, operations }: Session): TimeSpan {
  let [from, to] = span
  for (const { method, args } of operations) {
    const [first, unit] = args as [unknown, TimeUnit]
    if (method === 'SHIFT_DATETIMES') {
      const slack = unit === TimeUnit.MONTH || unit === TimeUnit.YEAR ? CALENDAR_SLACK : 1
      const ms = Number(first) * timeUnitMultipliers[unit] * 1000 * slack
      if (ms < 0) from += ms
      if (ms > 0) to += ms
    } else if (['ADD_POINTS', 'ASSIGN_DATETIMES_BULK'].includes(method) && Array.isArray(first))
      for (const item of first) {
        const time = Number(Array.isArray(item) ? item[0] : item)
        if (time < from) from = time
        if (time > to) to = time
      }
  }
  return [from, to]
}

/** Of sessions in the order of their commits, those that can leave a point in the span, and those that they in turn build on. */
export function sessionsBehind<S extends Session>(span: TimeSpan, sessions: readonly S[]): S[] {
  let [from, to] = span
  const behind: S[] = []
  for (const session of [...sessions].reverse()) {
    const [start, end] = reachOf(session)
    if (start > to || end < from) continue
    behind.unshift(session)
    from = Math.min(from, session.span[0])
    to = Math.max(to, session.span[1])
  }
  return behind
}

/** The points after a session, computed as qc-utils does. */
export async function replaySession(
  points: readonly TimedValue[],
  { name, span, operations }: Session,
  noDataValue: number,
): Promise<TimedValue[]> {
  const inside = columnsOf(points.filter(([time]) => isWithin(span, time)))
  const series = new Series(inside, new QualifierSets(), {
    timeZone: 'UTC',
    noDataValue,
    dialect: 'qc-utils',
  })
  const unknown = operations.find(({ method }) => !isMethod(method))
  if (unknown)
    throw new CannotReplay(`${name} cannot be replayed: ${unknown.method} is not a known operation.`)
  const steps = operations.map(({ method, args }) => newStep(method as Method, args, { origin: 'code' }))
  const [failure] = (await new History(series).reload(undefined, steps)).failed
  if (failure)
    throw new CannotReplay(
      `${name} cannot be replayed. Operation ${failure.index + 1} (${failure.method}): ${failure.error}`,
    )
  const outside = points.filter(([time]) => !isWithin(span, time))
  return [...outside, ...timedValues(series.columns)].sort(([a], [b]) => a - b)
}
