/** What a record's history adds to the sessions that a HydroServer has already. */
import { throwIfInterrupted } from '../../host'
import type { Patch } from '../../series/patch'
import { toIndices } from '../../series/runs'
import type { Series, TimeSpan } from '../../series/series'
import { formatTime } from '../../time'
import type { QcScriptOperation } from '../format'
import { type RewoundHistory, translateEdits } from './export'
import { Mirror } from './mirror'
import {
  CannotReplay,
  columnsOf,
  isWithin,
  replaySession,
  type Session,
  type TimedValue,
  timedValues,
} from './sessions'
import { type PastEdit, Translator } from './translator'

/** What the server has, and takes. */
export interface Published {
  /** The new session's span. */
  span: TimeSpan
  /** The raw datastream over that span, the record's and the sessions'. */
  source: readonly TimedValue[]
  noDataValue: number
  /** The committed sessions that the new one builds on, in order. */
  sessions: readonly Session[]
  /** Of one operation, as JSON. */
  mostBytes: number
}

export interface NextSession {
  operations: QcScriptOperation[]
  /** Times at which the record no longer has what the earlier sessions left, and no new step is the reason. */
  revised: number[]
  /** Times beyond the span at which earlier sessions on the same data left a point that the record lacks. */
  stranded: number[]
  notCarried: string[]
}

const REVISION_NOTE = 'Takes back or alters what earlier sessions did, to match the present steps.'

/** The points that an edit took out and put in. A new value is one of each. */
interface Effect {
  removed: TimedValue[]
  added: TimedValue[]
}

function effectOf({ columns: { x, y } }: Series, patch: Patch): Effect {
  if (patch.kind === 'splice')
    return { removed: toIndices(patch.remove).map((i) => [x[i], y[i]]), added: timedValues(patch.rows) }
  const effect: Effect = { removed: [], added: [] }
  const values = patch.y
  if (values)
    for (const [k, i] of toIndices(patch.runs).entries()) {
      if (Object.is(y[i], values[k])) continue
      effect.removed.push([x[i], y[i]])
      effect.added.push([x[i], values[k]])
    }
  return effect
}

/** Each edit's effect. The series ends as it began. */
function effectsOf(ours: Series, edits: readonly PastEdit[]): Effect[] {
  const inverses: Patch[] = []
  const effects = edits.map(({ patch }) => {
    throwIfInterrupted()
    const effect = effectOf(ours, patch)
    inverses.push(ours.apply(patch))
    return effect
  })
  for (const inverse of inverses.reverse()) ours.apply(inverse)
  return effects
}

/**
 * How many of the edits the earlier sessions hold: the point in the history at which the record comes nearest to what
 * they left. Effects are compared and not steps, since a session may be another program's, or give a step as its results.
 */
function countRecorded(
  effects: readonly Effect[],
  isCovered: (time: number) => boolean,
  isPublished: (point: TimedValue) => boolean,
): number {
  let [distance, least, count] = [0, 0, 0]
  for (const [k, effect] of effects.entries()) {
    const [removed, added] = [effect.removed, effect.added].map((points) =>
      points.filter(([time]) => isCovered(time)),
    )
    for (const point of removed) distance += isPublished(point) ? 1 : -1
    for (const point of added) distance += isPublished(point) ? -1 : 1
    if (removed.length + added.length > 0 && distance <= least) [least, count] = [distance, k + 1]
  }
  return count
}

/**
 * The operations that lead from the series as the earlier sessions left it to the record. New steps are given as they
 * are, and old ones only for data that those sessions did not cover. The result is replayed before it is returned.
 */
export async function nextSession(
  { ours, edits }: RewoundHistory,
  published: Published,
): Promise<NextSession> {
  const { span, source, noDataValue, sessions, mostBytes } = published
  let before = source
  for (const session of sessions) before = await replaySession(before, session, noDataValue)
  const startingFrom = (points: readonly TimedValue[]): Translator =>
    new Translator(ours, new Mirror(ours, { ...columnsOf(points), noDataValue }), mostBytes)

  const rawTimes = new Set(source.map(([time]) => time))
  const outOfReach = (time: number): CannotReplay =>
    new CannotReplay(
      `The point at ${formatTime(time, ours.settings.timeZone)} has changed, and lies outside the raw data's span, where a session cannot reach it. Read a window that includes it.`,
    )

  if (sessions.length === 0) {
    const translator = startingFrom(before.filter(([time]) => isWithin(span, time)))
    const { notCarried } = await translateEdits(translator, edits)
    const taken = ours.columns.x.find((time) => !isWithin(span, time) && rawTimes.has(time))
    if (taken !== undefined) throw outOfReach(taken)
    return { operations: translator.operations, revised: [], stranded: [], notCarried }
  }

  const values = new Map(before)
  // A session can add or move a point beyond its own span, even to the time of another.
  const repeated = new Set(before.flatMap(([time], i) => (time === before[i - 1]?.[0] ? time : [])))
  const isCovered = (time: number): boolean =>
    sessions.some((session) => isWithin(session.span, time)) ||
    (values.has(time) && !rawTimes.has(time)) ||
    repeated.has(time)
  const effects = effectsOf(ours, edits)
  const addedTimes = new Set(effects.flatMap(({ added }) => added.map(([time]) => time)))
  const isOursBeyond = (time: number): boolean => addedTimes.has(time) && !rawTimes.has(time)
  let translator = startingFrom(before.filter(([time]) => isWithin(span, time) || isOursBeyond(time)))
  const { mirror } = translator
  const isPublished = ([time, value]: TimedValue): boolean =>
    values.has(time) && mirror.agree(value, values.get(time) as number)
  const recorded = countRecorded(effects, isCovered, isPublished)

  // What the old steps lose was said when they were new.
  await translateEdits(translator, edits.slice(0, recorded), (edit, k) => {
    const [removed, added] = [effects[k].removed, effects[k].added].map((points) =>
      points.filter(([time]) => !isCovered(time)),
    )
    return translator.translatePart(edit, removed, added)
  })
  const revised = [...new Set(translator.reconcile(timedValues(ours.columns), REVISION_NOTE))].filter(
    isCovered,
  )
  const recent = await translateEdits(translator, edits.slice(recorded), (edit, k) => {
    const { removed, added } = effects[recorded + k]
    // A step that changed nothing would be sent again with every write.
    return removed.length + added.length > 0
      ? translator.translate(edit)
      : translator.translatePart(edit, [], [])
  })

  const wanted = timedValues(ours.columns)
  const wantedTimes = new Set(ours.columns.x)
  const firstMismatch = async (operations: QcScriptOperation[]): Promise<number | undefined> => {
    const after = await replaySession(before, { name: 'The new session', span, operations }, noDataValue)
    const found = after.filter(([time]) => isWithin(span, time) || wantedTimes.has(time))
    const at = wanted.findIndex(
      ([time, value], i) => time !== found[i]?.[0] || !mirror.agree(value, found[i][1]),
    )
    return at < 0 ? found[wanted.length]?.[0] : Math.min(wanted[at][0], found[at]?.[0] ?? Infinity)
  }
  const isTrue = await firstMismatch(translator.operations).then(
    (time) => time === undefined,
    (error: unknown) => {
      if (error instanceof CannotReplay) return false
      throw error
    },
  )
  if (!isTrue) {
    // The record has points that earlier sessions put beyond the span, and indices do not count those.
    translator = startingFrom(before.filter(([time]) => isWithin(span, time)))
    const notes = edits.slice(recorded).flatMap(({ entry }) => entry.step.note ?? [])
    translator.reconcile(
      wanted.filter(([time]) => isWithin(span, time) || !values.has(time)),
      ['The results of the new steps.', ...notes].join(' '),
    )
    const time = await firstMismatch(translator.operations)
    if (time !== undefined) throw outOfReach(time)
  }
  const isSameData = sessions.every((session) => session.span.every((time) => isWithin(span, time)))
  // Steps that took a point beyond the span and back would otherwise be sent with every write.
  const isNeeded = (await firstMismatch([])) !== undefined
  return {
    operations: isNeeded ? translator.operations : [],
    revised,
    stranded: isSameData
      ? [...values.keys()].filter((time) => !isWithin(span, time) && !wantedTimes.has(time))
      : [],
    notCarried: recent.notCarried,
  }
}
