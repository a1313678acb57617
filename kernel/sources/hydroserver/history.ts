/** Recording a record's steps as a session in HydroServer's quality-control history. */
import { createHash } from 'node:crypto'
import type { RewoundHistory } from '../../engine/script/hydroserver/export'
import { nextSession } from '../../engine/script/hydroserver/next-session'
import {
  CannotReplay,
  isWithin,
  type Session,
  sessionsBehind,
} from '../../engine/script/hydroserver/sessions'
import type { TimeSpan } from '../../engine/series/series'
import { formatTime } from '../../engine/time'
import { counted } from '../../engine/wording'
import type { Connection } from '../http/connection'
import { type Fields, fieldsOf, instantOf, listOf, textOf } from '../reply-fields'
import { ServiceError } from '../service-error'
import { isoText } from '../window'
import { type Copy, type Point, pointsOf } from '../writing/points'
import { idOf, inBatches, listAll, MOST_BODY_BYTES, PATHS } from './api'
import { datastreamOf, observationsOf } from './read'

/** Ends the description of each of our sessions, so that we know an unfinished one for ours. */
const MARK = /\[Gaugebook [0-9a-f]{16}\]$/

/** An operation's arguments may fill a request of ours, which leaves this much room under the server's limit for its note. */
const MOST_OPERATION_BYTES = MOST_BODY_BYTES + 400_000

interface HistoryDraft {
  /** The session's description, which stands for its span, its source data, the sessions before it and its operations. */
  description: string
  /** The earlier sessions say all that this one would. */
  isRecorded: boolean
  notes: string[]
  /** Opens the session, has the values written, and commits. */
  around(writeValues: () => Promise<void>): Promise<void>
}

interface Ends {
  source: string
  managed: string
}

async function findHistory(connection: Connection, { source, managed }: Ends): Promise<string | undefined> {
  const [history] = await listAll(connection, PATHS.histories, { managed_datastream_id: managed }).catch(
    (error: unknown) => {
      if (!(error instanceof ServiceError && error.status === 404)) throw error
      throw new ServiceError(
        'http',
        'This HydroServer keeps no QC histories, which came with 1.11. Pass history: false.',
        404,
      )
    },
  )
  const theirs = history && (history.sourceDatastreamId ?? fieldsOf(history.sourceDatastream).id)
  if (history && theirs !== source)
    throw new RangeError(
      `The datastream ${managed} holds corrections of ${connection.excerpt(String(theirs))}, not of ${source}.`,
    )
  return history && idOf(history)
}

/** The raw datastream over a span. */
async function sourceOver(
  connection: Connection,
  datastream: Fields,
  [start, end]: TimeSpan,
): Promise<{ points: Point[]; noDataValue: number; checksum: string | null }> {
  const { series, checksum, hasCutTimes } = await observationsOf(connection, datastream, { start, end })
  if (hasCutTimes)
    throw new RangeError(
      'The raw datastream has times with microseconds, which a record cannot hold, so the history would not be true of it. Pass history: false.',
    )
  return { points: pointsOf(series), noDataValue: series.noDataValue ?? -9999, checksum }
}

/** Operations name points by their index, so they are true only of exactly the data that they were made on. */
function checkSameRaw({ raw }: Copy, theirs: Point[], timeZone: string): void {
  const at = raw.findIndex(({ time, value }, i) => time !== theirs[i]?.time || value !== theirs[i].value)
  if (at >= 0)
    throw new RangeError(
      `The raw datastream differs from the record's raw data, first near ${formatTime(raw[at].time, timeZone)}, so the ` +
        'history would not be true of it. Read it again and apply the script to that, or pass history: false.',
    )
}

/** The committed sessions that bear on the points in `span`, in order. */
async function earlierSessions(
  connection: Connection,
  history: string,
  listed: Fields[],
  span: TimeSpan,
): Promise<(Session & { id: string })[]> {
  const timeOf = (value: unknown): number => instantOf(value, 'HydroServer')
  const committed = listed
    .filter(({ status }) => status === 'committed')
    .map((fields) => ({
      fields,
      at: timeOf(fields.committedAt ?? fields.createdAt),
      span: [timeOf(fields.phenomenonTimeStart), timeOf(fields.phenomenonTimeEnd)] as const,
    }))
    .sort((a, b) => a.at - b.at)
  const sessions = []
  for (const { fields, at, span: covered } of committed) {
    const id = idOf(fields)
    const sent = fields.operations ?? (await listAll(connection, PATHS.operations(history, id), {}))
    const operations = listOf(sent, 'HydroServer', 'a list of operations')
      .map(fieldsOf)
      .sort((a, b) => Number(a.order) - Number(b.order))
      .map((one) => ({ method: String(one.operationType), args: [one.arguments ?? []].flat() }))
    sessions.push({
      id,
      name: `The session committed ${formatTime(at, 'UTC')} UTC`,
      span: covered,
      operations,
    })
  }
  return sessionsBehind(span, sessions)
}

export async function draftHistory(
  connection: Connection,
  steps: RewoundHistory,
  copy: Copy,
  ends: Ends,
  words = 'Quality control',
): Promise<HistoryDraft> {
  if (copy.raw.length < 2)
    throw new RangeError('A QC history needs at least two raw points. Pass history: false.')
  const { timeZone } = steps.ours.settings
  const span: TimeSpan = [copy.raw[0].time, copy.raw[copy.raw.length - 1].time]
  const known = await findHistory(connection, ends)
  const datastream = await datastreamOf(connection, ends.source)
  const { points, noDataValue, checksum } = await sourceOver(connection, datastream, span)
  checkSameRaw(copy, points, timeZone)

  const sessions = known ? await listAll(connection, PATHS.sessions(known), { expand_related: true }) : []
  const open = sessions.find(({ status }) => status === 'in_progress')
  const begun =
    open &&
    connection.excerpt(`begun ${open.createdAt} by ${textOf(fieldsOf(open.createdBy).name) ?? 'someone'}`)
  if (open && !MARK.test(String(open.description)))
    throw new Error(
      `The datastream has a QC session in progress, ${begun}. It must be committed or deleted first.`,
    )

  // The record's points may have been moved beyond its raw data, into another session's span.
  const touched: TimeSpan = [copy.span.start, copy.span.end]
  const earlier = known ? await earlierSessions(connection, known, sessions, touched) : []
  const bounds = [touched, ...earlier.map((session) => session.span)].flat()
  const reach: TimeSpan = [Math.min(...bounds), Math.max(...bounds)]
  const isWider = reach[0] < span[0] || reach[1] > span[1]
  const source = isWider ? (await sourceOver(connection, datastream, reach)).points : points
  const next = await nextSession(steps, {
    ...{ span, noDataValue, sessions: earlier, mostBytes: MOST_BODY_BYTES },
    source: source.map(({ time, value }) => [time, value ?? noDataValue]),
  }).catch((error: unknown) => {
    if (!(error instanceof CannotReplay)) throw error
    throw new RangeError(
      `A new session must build on the QC history, and this one cannot. ${connection.excerpt(error.message)} To write the values alone, pass history: false.`,
    )
  })
  const operations = next.operations.map(({ method, args, note, author }, k) => ({
    operationType: method,
    order: k + 1,
    arguments: args,
    comment: [note, author && `(${author})`].filter(Boolean).join(' ') || undefined,
  }))
  const tooLarge = operations.find((one) => Buffer.byteLength(JSON.stringify(one)) > MOST_OPERATION_BYTES)
  if (tooLarge)
    throw new RangeError(
      `A ${tooLarge.operationType} step and its note are too large for HydroServer, which takes 2.5 MB. Shorten the note.`,
    )
  const digest = createHash('sha256')
    .update(JSON.stringify([span, checksum, earlier.map(({ id }) => id), operations]))
    .digest('hex')
  const description = `${words} [Gaugebook ${digest.slice(0, 16)}]`
  const isCovered = copy.raw.every(({ time }) => earlier.some((session) => isWithin(session.span, time)))
  const post = async (path: string, body?: unknown): Promise<Fields> =>
    fieldsOf((await connection.send({ method: 'POST', path, body })).body)

  return {
    description,
    isRecorded: !open && isCovered && operations.length === 0,
    notes: [
      `${known ? 'The' : 'A new'} QC history gets a session of ${counted(operations.length, 'operation')}` +
        (earlier.length > 0 ? `, after ${counted(earlier.length, 'earlier session')}.` : '.'),
      ...(next.revised.length > 0
        ? [
            `It takes back or alters what earlier sessions left at ${counted(next.revised.length)}, from ${formatTime(next.revised[0], timeZone)}. If those were someone else's corrections, do not confirm.`,
          ]
        : []),
      ...(next.stranded.length > 0
        ? [
            `The server keeps ${counted(next.stranded.length)} that the record lacks, from ${formatTime(next.stranded[0], timeZone)}. An earlier session put them beyond the raw data, where this one cannot reach.`,
          ]
        : []),
      ...(open ? [`It replaces an unfinished session of Gaugebook's, ${begun}.`] : []),
      ...next.notCarried.map((loss) => `Not in the history: ${loss}`),
    ],
    async around(writeValues) {
      const history =
        known ??
        idOf(
          await post(PATHS.histories, { managedDatastreamId: ends.managed, sourceDatastreamId: ends.source }),
        )
      const discard = (id: string): Promise<unknown> =>
        connection.send({ method: 'DELETE', path: PATHS.session(history, id) })
      if (open) await discard(idOf(open))
      const [phenomenonTimeStart, phenomenonTimeEnd] = span.map(isoText)
      const session = await post(PATHS.sessions(history), {
        phenomenonTimeStart,
        phenomenonTimeEnd,
        description,
      })
      const id = idOf(session)
      const isUnforeseen = [session.dependencyIds ?? []]
        .flat()
        .some((other) => !earlier.some((one) => one.id === other))
      if (isUnforeseen || (checksum && session.sourceChecksum !== checksum)) {
        await discard(id)
        throw new Error(
          `No values were written: the ${isUnforeseen ? 'QC history' : 'raw datastream'} changed just now. Plan again.`,
        )
      }
      for (const batch of inBatches(operations)) await post(PATHS.operations(history, id), batch)
      await writeValues()
      await post(PATHS.commit(history, id))
    },
  }
}
