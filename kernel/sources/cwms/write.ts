import { randomInt } from 'node:crypto'
import {
  Cause,
  editedCode,
  isProtected,
  repaired,
  Replacement,
  SCREENED,
  Validity,
} from '../../engine/quality-code'
import { engineOf, type ObservationRecord } from '../../engine/record'
import { formatTime } from '../../engine/time'
import { counted, quoted } from '../../engine/wording'
import { checkOptions } from '../../engine/check-options'
import { accessOf, withheldNote } from '../access'
import type { WritePlan } from '../clients'
import { Connection } from '../http/connection'
import { connectionSchemas, flag, text, time } from '../option-schemas'
import type { CwmsOptions, CwmsWriteOptions } from '../options'
import { origins } from '../result'
import { ServiceError } from '../service-error'
import { parseTsid } from '../tsid'
import { isoText, type Window } from '../window'
import { beyondRawNote, type Change, type Draft, OWN_SOURCE_NOTE, planOf } from '../writing/plan'
import { type Copy, copyOf, paired, type Point, pointsOf } from '../writing/points'
import { cwmsService, MEDIA_TYPE, NoSuchSeries, PAGE_SIZE, readPages, versionOf } from './read'

const ROWS_A_REQUEST = 1344
const MINUTE_MS = 60_000
const EMPTY_SLOT = SCREENED | Validity.MISSING
/** The server converts units on the way in and out, which can move a value's last bits. */
const CONVERSION_NOISE = 1e-14
/** A conversion with an offset, as from degF, leaves noise near zero too. */
const READ_BACK_NOISE = 1e-12

type Options = CwmsWriteOptions & Pick<CwmsOptions, 'timeZone'> & { unit: string }

/** The point as the database would keep it. It silently drops a null whose code does not say missing. */
function stored(point: Point): Point {
  const code = point.value === null ? (point.quality & ~Validity.MASK) | EMPTY_SLOT : point.quality
  return { ...point, quality: repaired(code), qualifiers: [] }
}

const isEmptySlot = (point: Point | undefined): boolean =>
  !point || (point.value === null && point.quality === EMPTY_SLOT)

function isSame(a: Point, b: Point, leeway = 0): boolean {
  if (a.quality !== b.quality) return false
  if (a.value === null || b.value === null) return a.value === b.value
  return Math.abs(a.value - b.value) <= CONVERSION_NOISE * Math.abs(a.value) + leeway
}

/** The server would cut a time to the minute without a word, and refuses one off a regular series' grid. */
function checkTimes(id: string, points: Point[], existing: Point[], timeZone: string): void {
  const [, amount, unit] = /^([1-9]\d*)(Minute|Hour)s?$/i.exec(parseTsid(id).interval) ?? []
  const step = amount ? Number(amount) * (/^h/i.test(unit) ? 60 : 1) * MINUTE_MS : MINUTE_MS
  const anchor = (existing[0] ?? points[0])?.time
  const stray = points.find(({ time }) => time % MINUTE_MS !== 0 || (time - anchor) % step !== 0)
  if (stray)
    throw new RangeError(
      `The record cannot be written: ${formatTime(stray.time, timeZone)} is not ` +
        (stray.time % MINUTE_MS
          ? 'a whole minute, which CWMS needs.'
          : `on the ${amount}-${unit.toLowerCase()} grid of ${id}.`),
    )
}

function blanked(point: Point): Point {
  const edit = { cause: Cause.MANUAL, replacement: Replacement.MISSING }
  return { ...point, value: null, quality: editedCode(point.quality, edit, true) }
}

/** `others` counts the server's values that are left alone because the record never had a value at their times. */
function compare(
  { points, raw }: Copy,
  existing: Point[],
  { overrideProtection, removeOthers }: Options,
): Pick<Draft, 'changes' | 'unchanged'> & { others: number } {
  const rawTimes = new Set(raw.flatMap(({ time, value }) => (value === null ? [] : time)))
  const changes: Change[] = []
  let [unchanged, others] = [0, 0]
  for (const { time, before, after } of paired(existing, points.map(stored))) {
    let change: Change
    if (before && before.value !== null && (after?.value ?? null) === null) {
      // Only what was deleted, moved or blanked here is removed. A gap in the raw data may have been filled there.
      if (!rawTimes.has(time) && !removeOthers) {
        others++
        continue
      }
      change = { time, before, after: after ?? blanked(before), kind: 'removed' }
    } else if (!after) continue
    else if (before ? isSame(stored(before), after) : isEmptySlot(after)) {
      unchanged++
      continue
    } else change = { time, before, after, kind: isEmptySlot(before) ? 'added' : 'changed' }
    // It is not enough to tell the server: a protected row that is sent overwrites a protected one regardless.
    if (before && isProtected(before.quality) && !overrideProtection) change.kind = 'protected'
    changes.push(change)
  }
  return { changes, unchanged, others }
}

async function send(connection: Connection, id: string, options: Options, changes: Change[]): Promise<void> {
  const points = changes.flatMap(({ kind, after }) => (after && kind !== 'protected' ? after : []))
  const rows = points.map(({ time, value, quality }) => [time, value, quality | 0])
  const head = {
    name: id,
    'office-id': options.office,
    units: options.unit,
    'version-date': versionOf(options),
  }
  for (let start = 0; start < rows.length; start += ROWS_A_REQUEST) {
    connection.progress(start, rows.length)
    await connection.send({
      method: 'POST',
      path: 'timeseries',
      // Left out, override-protection is true.
      query: { 'store-rule': 'REPLACE_ALL', 'override-protection': options.overrideProtection ?? false },
      headers: { 'content-type': MEDIA_TYPE, accept: MEDIA_TYPE },
      body: { ...head, values: rows.slice(start, start + ROWS_A_REQUEST) },
      repeatable: true,
    })
  }
  connection.progress(rows.length, rows.length)
  await readBack(connection, id, options, points)
}

/** What the server has now, or undefined if it has no such series. */
function readCurrent(
  connection: Connection,
  id: string,
  span: Window,
  options: Options,
): Promise<Awaited<ReturnType<typeof readPages>> | undefined> {
  // Not every cache obeys no-cache. With a page size of its own, a request is not one that they have seen.
  const pageSize = PAGE_SIZE - randomInt(10_000)
  return readPages(connection, id, span, { ...options, untrimmed: true, pageSize }).catch(
    (error: unknown) => {
      if (error instanceof NoSuchSeries) return undefined
      throw error
    },
  )
}

/** The server answers 200 even if it has passed over a row. */
async function readBack(connection: Connection, id: string, options: Options, sent: Point[]): Promise<void> {
  const found = await readCurrent(
    connection,
    id,
    { start: sent[0].time, end: sent[sent.length - 1].time },
    options,
  )
  const strays = paired(found ? pointsOf(found.series) : [], sent).filter(
    ({ before: theirs, after: ours }) =>
      ours && (theirs ? !isSame(stored(theirs), ours, READ_BACK_NOISE) : ours.value !== null),
  )
  if (strays.length === 0) return
  const { time, before, after } = strays[0]
  const spelt = (point?: Point): string =>
    point ? `${point.value ?? 'no value'} (quality ${point.quality})` : 'no row'
  throw new ServiceError(
    'reply',
    `Read back, the series differs from what was sent at ${counted(strays.length)}: at ${isoText(time)} it has ${spelt(before)}, not ${spelt(after)}.`,
  )
}

async function draftOf(
  connection: Connection,
  record: ObservationRecord,
  id: string,
  options: Options,
): Promise<Draft> {
  const copy = await copyOf(record, options.writeAnyway)
  const found = await readCurrent(connection, id, copy.span, options)
  const existing = found ? pointsOf(found.series) : []
  checkTimes(id, copy.points, existing, record.timeZone)
  const version = versionOf(options)
  // Asked for a version, the server calls any series versioned.
  const moment = { start: copy.span.start, end: copy.span.start }
  const latest = version
    ? await readCurrent(connection, id, moment, { ...options, versionDate: undefined })
    : found
  const isVersioned = ['MAX_AGGREGATE', 'SINGLE_VERSION'].includes(String(latest?.head['date-version-type']))
  if (isVersioned && !version)
    throw new RangeError(`${id} is versioned. Say which version to write, with versionDate.`)

  const { changes, unchanged, others } = compare(copy, existing, options)
  const overridden = changes.filter(
    ({ kind, before }) => kind !== 'protected' && isProtected(before?.quality ?? 0),
  )
  const qualified = copy.points.filter(({ qualifiers }) => qualifiers.length > 0)
  const invalid = copy.points.filter(({ quality }) => repaired(quality) !== quality)
  const theirUnit = found?.series.unit ?? options.unit
  const origin = origins.get(record)
  const isOwnSource = origin?.endpoint === connection.endpoint && origin.id.toLowerCase() === id.toLowerCase()
  const notes = [
    ...copy.doubts,
    origin?.datum &&
      `The record was read in ${origin.datum}, and is sent unconverted. Check that this is the series' own datum.`,
    isOwnSource && (!origin.version || origin.version === version) && OWN_SOURCE_NOTE,
    !found && `The server has no such ${latest ? 'version' : 'series'}, and will create it.`,
    latest && version && !isVersioned && 'The series is not versioned, and this will make it so.',
    theirUnit.toLowerCase() !== options.unit.toLowerCase() &&
      `The server gives its values in ${theirUnit}, and the record's are sent as ${options.unit}.`,
    record.unit &&
      record.unit !== options.unit &&
      `The record's values, in ${record.unit}, are sent unconverted as ${options.unit}.`,
    overridden.length > 0 && `Protection is overridden at ${counted(overridden.length)}.`,
    changes.some(({ kind }) => kind === 'removed') && 'A removed point is stored as missing.',
    others > 0 &&
      `The server keeps ${counted(others, 'value')} where the record has none, perhaps from an earlier write. To remove them, pass removeOthers: true.`,
    ...beyondRawNote(copy, changes),
    qualified.length > 0 &&
      `CWMS holds no text qualifiers, so those of ${counted(qualified.length)} are left out.`,
    invalid.length > 0 &&
      `The quality code of ${counted(invalid.length)} is not valid, and is repaired as CWMS would.`,
  ].filter((note) => typeof note === 'string' && note !== '') as string[]
  return {
    target: `${id} (${[options.office, options.unit, version ?? []].flat().join(', ')}) at ${connection.endpoint}`,
    ...{ changes, unchanged, notes, detail: 'quality' },
    write: () => send(connection, id, options, changes),
  }
}

export async function planCwmsWrite(
  record: ObservationRecord,
  tsid: string,
  given: CwmsWriteOptions,
): Promise<WritePlan> {
  engineOf(record)
  checkOptions('cwms.planWrite', given, {
    ...{ office: text, unit: text, versionDate: time, overrideProtection: flag, removeOthers: flag },
    writeAnyway: flag,
    ...connectionSchemas(cwmsService),
  })
  const unit = given.unit ?? record.unit
  if (!unit || /^(EN|SI)$/i.test(unit))
    throw new TypeError(
      `cwms.planWrite needs the unit of the values, such as { unit: 'ft' }, not ${quoted(unit)}.`,
    )
  const options = { ...given, unit, timeZone: record.timeZone }
  cwmsService.check([tsid], options)
  const access = accessOf(cwmsService, options)
  if (!access.credentials.apiKey && !access.credentials.token)
    throw new TypeError(`Writing to CWMS needs a key. Set CWMS_API_KEY.${withheldNote(cwmsService, access)}`)
  return planOf({
    timeZone: record.timeZone,
    connect: (verb, work) => Connection.open(cwmsService, access, options, verb, work),
    draft: (connection) => draftOf(connection, record, tsid.trim(), options),
  })
}
