import { Validity, validityOf } from '../../engine/quality-code'
import { engineOf, type ObservationRecord } from '../../engine/record'
import { rewound } from '../../engine/script/hydroserver/export'
import { formatTime } from '../../engine/time'
import { counted, quoted } from '../../engine/wording'
import { checkOptions } from '../../engine/check-options'
import { accessOf, addressOf, withheldNote } from '../access'
import type { WritePlan } from '../clients'
import { Connection } from '../http/connection'
import { connectionSchemas, flag, text } from '../option-schemas'
import type { HydroServerWriteOptions } from '../options'
import { type Fields, fieldsOf, textOf, unreadable } from '../reply-fields'
import { origins } from '../result'
import { ServiceError } from '../service-error'
import { isoText } from '../window'
import { beyondRawNote, type Change, type Draft, OWN_SOURCE_NOTE, planOf } from '../writing/plan'
import { type Copy, copyOf, type Pair, paired, type Point, pointsOf } from '../writing/points'
import { datastreamId, listAll, PATHS } from './api'
import { draftHistory } from './history'
import { hydroServerProvider } from './provider'
import { differs, sendPoints } from './send-points'
import { datastreamOf, observationsOf } from './read'

const LONGEST_CODE = 255

interface Job {
  record: ObservationRecord
  managed: string
  /** Absent when no history is kept. */
  source: string | undefined
  isOwnSource: boolean
  description: string | undefined
  writeAnyway: boolean | undefined
}

/** Within the raw data's span the server is to have just the record's points. Beyond it, it keeps its own too. */
function wanted({ points, raw }: Copy, existing: Point[]): Pair[] {
  const [start, end] = [raw[0]?.time ?? Infinity, raw.at(-1)?.time ?? -Infinity]
  const pairs = paired(existing, points)
  for (const pair of pairs) if (pair.time < start || pair.time > end) pair.after ??= pair.before
  return pairs
}

/** The qualifier codes that the workspace lacks, and a way to add them. */
async function newCodes(
  connection: Connection,
  datastream: Fields,
  points: Point[],
): Promise<{ codes: string[]; create(): Promise<void> }> {
  const used = new Set(points.flatMap(({ qualifiers }) => qualifiers))
  const workspaceId = textOf(datastream.workspaceId) ?? textOf(fieldsOf(datastream.workspace).id)
  if (!workspaceId) throw unreadable('HydroServer', "the datastream's workspace", workspaceId)
  const known =
    used.size > 0 ? await listAll(connection, PATHS.qualifiers, { workspace_id: [workspaceId, 'null'] }) : []
  const codes = [...used].filter((code) => !known.some((one) => one.code === code)).sort()
  const long = codes.find((code) => code.length > LONGEST_CODE)
  if (long)
    throw new RangeError(`The qualifier ${quoted(long)} is over HydroServer's ${LONGEST_CODE} characters.`)
  return {
    codes,
    async create() {
      for (const code of codes) {
        const body = { code, description: code, workspaceId }
        const reply = await connection.attempt({
          method: 'POST',
          path: PATHS.qualifiers,
          body,
          repeatable: true,
        })
        // 409: it is there already.
        if (reply.status >= 300 && reply.status !== 409) throw connection.failure(reply)
      }
    },
  }
}

async function draftOf(
  connection: Connection,
  { record, managed, source, isOwnSource, description, writeAnyway }: Job,
): Promise<Draft> {
  // Queued together, so that no edit can come between the values and their history.
  const engine = engineOf(record)
  const [copy, steps] = await Promise.all([
    copyOf(record, writeAnyway),
    source ? engine.history.read(() => rewound(engine.series, engine.history.entries)) : undefined,
  ])
  const datastream = await datastreamOf(connection, managed)
  const { series, hasCutTimes } = await observationsOf(connection, datastream, copy.span)
  if (hasCutTimes)
    throw new RangeError(
      'The datastream has times with microseconds, which a record cannot hold. Write to another datastream.',
    )
  const { noDataValue, unit } = series
  const clash = copy.points.find(({ value }) => value === (noDataValue ?? null))
  if (clash)
    throw new RangeError(
      `The record cannot be written: at ${formatTime(clash.time, record.timeZone)} ` +
        (clash.value === null
          ? 'it is missing, and the datastream has no no-data value.'
          : `it has ${noDataValue}, the datastream's no-data value.`),
    )
  const pairs = wanted(copy, pointsOf(series))
  const changes = pairs
    .filter(differs)
    .map((pair): Change => ({ ...pair, kind: !pair.before ? 'added' : pair.after ? 'changed' : 'removed' }))
  const qualifiers = await newCodes(connection, datastream, copy.points)
  const drafted =
    source && steps
      ? await draftHistory(connection, steps, copy, { source, managed }, description)
      : undefined
  const history = drafted?.isRecorded && changes.length === 0 ? undefined : drafted
  const blanked = changes.filter(
    ({ before, after }) => before && before.value !== null && after?.value === null,
  )
  const doubted = copy.points.filter(
    ({ value, quality }) =>
      value !== null && validityOf(quality) & (Validity.REJECTED | Validity.QUESTIONABLE | Validity.MISSING),
  )

  async function writeValues(): Promise<void> {
    await qualifiers.create()
    await sendPoints(connection, managed, pairs, noDataValue)
    const found = pointsOf((await observationsOf(connection, datastream, copy.span)).series)
    const stray = wanted(copy, found).find(differs)
    if (stray)
      throw new ServiceError(
        'reply',
        `Read back, the datastream differs from the record at ${isoText(stray.time)}.`,
      )
  }

  return {
    target: `${connection.excerpt(series.name)} (${managed}) at ${connection.endpoint}`,
    changes,
    unchanged: copy.points.length - changes.filter(({ after }) => after).length,
    detail: 'qualifiers',
    extra: history?.description,
    notes: [
      copy.doubts,
      unit && record.unit && unit !== record.unit
        ? `The datastream is in ${unit} and the record in ${record.unit}. Nothing is converted.`
        : [],
      isOwnSource ? OWN_SOURCE_NOTE : [],
      beyondRawNote(copy, changes),
      blanked.length > 0
        ? `The server loses ${counted(blanked.length, 'value')} where the record's is missing.`
        : [],
      doubted.length > 0
        ? `HydroServer holds no quality codes: ${counted(doubted.length)} flagged rejected, questionable or missing will look like any other. Delete or qualify them first.`
        : [],
      qualifiers.codes.length > 0
        ? `The workspace gets new qualifier codes: ${qualifiers.codes.join(', ')}.`
        : [],
      history?.notes ?? [],
    ].flat(),
    write: () => (history ? history.around(writeValues) : writeValues()),
  }
}

export async function planHydroServerWrite(
  record: ObservationRecord,
  datastream: string,
  given: HydroServerWriteOptions = {},
): Promise<WritePlan> {
  const provider = hydroServerProvider
  engineOf(record)
  checkOptions('hydroserver.planWrite', given, {
    source: text,
    history: flag,
    description: text,
    writeAnyway: flag,
    ...connectionSchemas(provider),
  })
  const options = { ...given }
  const { history = true, description, writeAnyway } = options
  const managed = datastreamId(datastream)
  const access = accessOf(provider, options)
  const origin = origins.get(record)
  const readFrom =
    origin?.service === provider.name && origin.endpoint === addressOf(access.endpoint)
      ? origin.id
      : undefined
  const source = options.source === undefined ? readFrom : datastreamId(options.source)
  const { apiKey, token, password } = access.credentials
  if (!token && !password && (history || !apiKey))
    throw new TypeError(
      (history
        ? 'HydroServer takes a QC history only from a login. Set HYDROSERVER_EMAIL and HYDROSERVER_PASSWORD, or pass history: false.'
        : 'Writing to HydroServer needs a key or a login. Set HYDROSERVER_API_KEY.') +
        withheldNote(provider, access),
    )
  if (history && !source)
    throw new TypeError(
      'The record was not read from this HydroServer. Name its raw datastream as source, or pass history: false.',
    )
  if (history && source === managed)
    throw new RangeError(
      'That is the raw datastream of this record, which stays as it is. Name the one that holds the corrected series. ' +
        'If this is that one, read the raw one and apply your script to it, or pass history: false.',
    )
  const job = {
    record,
    managed,
    source: history ? source : undefined,
    isOwnSource: readFrom === managed || source === managed,
    description,
    writeAnyway,
  }
  return planOf({
    timeZone: record.timeZone,
    connect: (verb, work) => Connection.open(provider, access, options, verb, work),
    draft: (connection) => draftOf(connection, job),
  })
}
