/** Recording a record's steps as a session in HydroServer's quality-control history. */
import { createHash } from 'node:crypto'
import type { HydroServerExport } from '../../engine/script/hydroserver/export'
import { formatTime } from '../../engine/time'
import { counted } from '../../engine/wording'
import type { Connection } from '../http/connection'
import { type Fields, fieldsOf, textOf } from '../reply-fields'
import { ServiceError } from '../service-error'
import { isoText } from '../window'
import { type Copy, pointsOf } from '../writing/points'
import { idOf, inBatches, listAll, PATHS } from './api'
import { datastreamOf, observationsOf } from './read'

/** Ends the description of each of our sessions, so that we know one that is unfinished or recorded already. */
const MARK = /\[Gaugebook [0-9a-f]{16}\]$/

interface HistoryDraft {
  /** The session's description, which stands for its span, its source data and its operations. */
  description: string
  /** This very session has been committed before. */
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

/** Operations name points by their index, so they are true only of exactly the data that they were made on. */
async function sourceChecksum(
  connection: Connection,
  source: string,
  { raw }: Copy,
  timeZone: string,
): Promise<string | null> {
  const span = { start: raw[0].time, end: raw[raw.length - 1].time }
  const datastream = await datastreamOf(connection, source)
  const { series, checksum, hasCutTimes } = await observationsOf(connection, datastream, span)
  if (hasCutTimes)
    throw new RangeError(
      'The raw datastream has times with microseconds, which a record cannot hold, so the history would not be true of it. Pass history: false.',
    )
  const theirs = pointsOf(series)
  const at = raw.findIndex(({ time, value }, i) => time !== theirs[i]?.time || value !== theirs[i].value)
  if (at >= 0)
    throw new RangeError(
      `The raw datastream differs from the record's raw data, first near ${formatTime(raw[at].time, timeZone)}, so the ` +
        'history would not be true of it. Read it again and apply the script to that, or pass history: false.',
    )
  return checksum
}

export async function draftHistory(
  connection: Connection,
  { script, notCarried }: HydroServerExport,
  copy: Copy,
  ends: Ends,
  words = 'Quality control',
): Promise<HistoryDraft> {
  if (copy.raw.length < 2)
    throw new RangeError('A QC history needs at least two raw points. Pass history: false.')
  const operations = script.operations.map(({ method, args, note, author }, k) => ({
    operationType: method,
    order: k + 1,
    arguments: args,
    comment: [note, author && `(${author})`].filter(Boolean).join(' ') || undefined,
  }))
  const known = await findHistory(connection, ends)
  const checksum = await sourceChecksum(connection, ends.source, copy, script.gaugebook?.timeZone ?? 'UTC')
  const span = {
    phenomenonTimeStart: isoText(copy.raw[0].time),
    phenomenonTimeEnd: isoText(copy.raw[copy.raw.length - 1].time),
  }
  const digest = createHash('sha256')
    .update(JSON.stringify([span, checksum, operations]))
    .digest('hex')
  const mark = `[Gaugebook ${digest.slice(0, 16)}]`
  const description = `${words} ${mark}`

  const sessions = known ? await listAll(connection, PATHS.sessions(known), {}) : []
  const open = sessions.find(({ status }) => status === 'in_progress')
  const begun =
    open &&
    connection.excerpt(`begun ${open.createdAt} by ${textOf(fieldsOf(open.createdBy).name) ?? 'someone'}`)
  if (open && !MARK.test(String(open.description)))
    throw new Error(
      `The datastream has a QC session in progress, ${begun}. It must be committed or deleted first.`,
    )
  const post = async (path: string, body?: unknown): Promise<Fields> =>
    fieldsOf((await connection.send({ method: 'POST', path, body })).body)

  return {
    description,
    isRecorded: !open && sessions.some((session) => String(session.description).endsWith(mark)),
    notes: [
      `${known ? 'The' : 'A new'} QC history gets a session of ${counted(operations.length, 'operation')}.`,
      ...(open ? [`It replaces an unfinished session of Gaugebook's, ${begun}.`] : []),
      // Here, unlike in a script, notes are kept: as the operations' comments.
      ...notCarried
        .filter((loss) => !loss.startsWith('Notes and authors'))
        .map((loss) => `Not in the history: ${loss}`),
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
      const session = await post(PATHS.sessions(history), { ...span, description })
      const id = idOf(session)
      if (checksum && session.sourceChecksum !== checksum) {
        await discard(id)
        throw new Error('No values were written: the raw datastream changed just now. Plan again.')
      }
      for (const batch of inBatches(operations)) await post(PATHS.operations(history, id), batch)
      await writeValues()
      await post(PATHS.commit(history, id))
    },
  }
}
