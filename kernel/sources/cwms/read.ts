/** Reading the Corps of Engineers' CWMS Data API. */
import * as v from 'valibot'
import { within } from '../../engine/operations/parameters'
import { Validity, validityOf } from '../../engine/quality-code'
import { isTime, toEpoch } from '../../engine/time'
import { counted } from '../../engine/wording'
import { printable } from '../../files/table-display'
import type { Connection, Reply, Request } from '../http/connection'
import { text, time, wholeNumber } from '../option-schemas'
import type { CwmsOptions } from '../options'
import { type Fields, fieldsOf, listOf, numberOf, qualityOf, textOf, unreadable } from '../reply-fields'
import { emptySeries, type FetchedSeries, type Service } from '../service'
import { ServiceError } from '../service-error'
import { parseTsid } from '../tsid'
import { during, isoText, type Window } from '../window'

export const MEDIA_TYPE = 'application/json;version=2'
export const PAGE_SIZE = 50_000
const MOST_EMPTY_PAGES = 20

export function versionOf({ versionDate, timeZone = 'UTC' }: CwmsOptions): string | undefined {
  if (versionDate === undefined) return undefined
  // The server's own spelling ends in a zone's name, as in 2024-07-01T00:00:00+0000[UTC].
  const given =
    typeof versionDate === 'string' ? versionDate.replace(/([+-]\d\d:?\d\d|Z)\[.+\]$/, '$1') : versionDate
  return isoText(within('versionDate', () => toEpoch(given, timeZone)))
}

/** CWMS itself has said so. A 404 from a proxy says nothing of what the database holds. */
export class NoSuchSeries extends ServiceError {}

function notFound(connection: Connection, reply: Reply, where: string): ServiceError {
  if (fieldsOf(reply.body).incidentIdentifier === undefined)
    return connection.failure(
      reply,
      'That is not how CWMS answers for an unknown series. Check the endpoint.',
    )
  const { kind, message, status } = connection.failure(reply, `Check the id ${where}, and its office.`)
  return new NoSuchSeries(kind, message, status)
}

type PageOptions = CwmsOptions & { untrimmed?: boolean }

function requestFor(name: string, window: Window, options: PageOptions, page?: string): Request {
  const { office, unit, datum, pageSize = PAGE_SIZE } = options
  return {
    path: 'timeseries',
    // Replies may be cached for five minutes, which would hide a write.
    headers: { accept: MEDIA_TYPE, 'cache-control': 'no-cache' },
    query: {
      ...{ name, office, begin: isoText(window.start), end: isoText(window.end), datum },
      // Or the server leaves out missing values at either end, with their codes and their protection.
      trim: options.untrimmed ? false : undefined,
      // Older servers know only the first spelling.
      ...{ unit, units: unit, 'version-date': versionOf(options), 'page-size': pageSize, page },
    },
  }
}

/** A page's rows as time, value and quality, in whatever order its columns are. */
function rowsOf(page: Fields, where: string): [number, number | null, number | null][] {
  const columns = Array.isArray(page['value-columns']) ? page['value-columns'].map(fieldsOf) : []
  const [x, y, q] = ['date-time', 'value', 'quality-code'].map(
    (wanted, usual) => Number(columns.find(({ name }) => name === wanted)?.ordinal ?? usual + 1) - 1,
  )
  return listOf(page.values ?? (textOf(page.name) ? [] : undefined), where, 'a list of values').map(
    (item) => {
      const row = listOf(item, where, 'a row')
      const instant = row[x]
      if (!isTime(instant)) throw unreadable(where, 'a time', instant)
      return [instant, numberOf(row[y], where), qualityOf(row[q], where)]
    },
  )
}

/** A server that has no offset to the datum asked for sends the values as they are, and only this field tells. */
function checkDatum(page: Fields, datum: string, where: string, connection: Connection): void {
  const theirs = textOf(fieldsOf(page['vertical-datum-info'])['native-datum'])
  const doubt = `The server did not say which datum ${where} is in, so its values may not be in ${datum}.`
  if (!theirs && !connection.warnings.includes(doubt)) connection.warnings.push(doubt)
  if (theirs && theirs.replace(/\W/g, '').toUpperCase() !== datum)
    throw new ServiceError(
      'reply',
      `The server could not convert ${where} to ${datum}: its values are in ${connection.excerpt(theirs)}. Leave out datum to read them so.`,
    )
}

/** A series, and the fields of its first page. Each page must move on in time, so the paging cannot loop. */
export async function readPages(
  connection: Connection,
  id: string,
  window: Window,
  options: PageOptions,
  onPage?: (page: Fields) => void,
): Promise<{ series: FetchedSeries; head: Fields }> {
  const where = printable(id)
  const { location, parameter } = parseTsid(id)
  const series = emptySeries(id, { location, parameter })
  const tokens = new Set<string>()
  let head: Fields | undefined
  let token: string | undefined
  let emptyPages = 0
  const { datum, pageSize = PAGE_SIZE } = options
  // With a datum the server gives no next-page. After a full page we ask again from its last row, gaps and all.
  let resumeAt: number | undefined
  let rest = { window, options }
  do {
    if (resumeAt !== undefined)
      rest = {
        window: { ...window, start: resumeAt },
        options: { ...options, untrimmed: true, pageSize: pageSize + 1 },
      }
    const reply = await connection.attempt(requestFor(id, rest.window, rest.options, token))
    // Only on the first page does 404 mean that there is no such series.
    if (reply.status === 404 && head)
      throw new ServiceError('reply', `${where}: a later page was not found. Try again.`)
    if (reply.status === 404) throw notFound(connection, reply, where)
    const page = fieldsOf(connection.parsed(reply).body)
    head ??= page
    const rows = rowsOf(page, where).filter(([instant]) => instant !== resumeAt)
    if (datum && rows.length > 0) checkDatum(page, datum, where, connection)
    token = textOf(page['next-page']) ?? undefined
    resumeAt = datum && !token && rows.length >= pageSize ? rows[rows.length - 1][0] : undefined
    emptyPages = rows.length === 0 ? emptyPages + 1 : 0
    const goesBack = rows.length > 0 && rows[0][0] <= (series.times.at(-1) ?? -Infinity)
    if (goesBack || (token && tokens.has(token)) || emptyPages > MOST_EMPTY_PAGES)
      throw new ServiceError(
        'reply',
        `${where}: the server's pages repeat, so the series cannot be read whole.`,
      )
    if (token) tokens.add(token)
    for (const [instant, value, quality] of rows) {
      series.times.push(instant)
      series.values.push(value)
      series.quality.push(quality)
    }
    onPage?.(page)
    const left = typeof head.total === 'number' ? head.total - series.times.length : undefined
    connection.received(rows.length, token || resumeAt !== undefined ? left : 0)
  } while (token || resumeAt !== undefined)
  if (rest.options.untrimmed && !options.untrimmed) {
    const length = series.values.findLastIndex((value) => value !== null) + 1
    for (const column of [series.times, series.values, series.quality]) column.length = length
  }
  series.name = textOf(head.name) ?? id
  series.unit = textOf(head.units)
  if (options.datum) series.datum = options.datum
  if (options.versionDate !== undefined) series.version = versionOf(options)
  // An edit made in feet must not be replayed on metres, nor on another datum or version.
  const parts = [options.office.toUpperCase(), series.name, series.unit, series.datum, series.version]
  series.key = parts.filter(Boolean).join(' ')
  return { series, head }
}

function warningsOn({ name, values, quality }: FetchedSeries, window: Window): string[] {
  if (values.length === 0) return [`${printable(name)} has no values${during(window)}.`]
  const isBad = (i: number): boolean =>
    Boolean(validityOf(quality[i] ?? 0) & (Validity.REJECTED | Validity.MISSING))
  const count = values.filter((value, i) => value !== null && isBad(i)).length
  return count === 0
    ? []
    : [
        `${printable(name)} has a number at ${counted(count)} flagged rejected or missing. Consult the quality codes.`,
      ]
}

export const cwmsService: Service<CwmsOptions> = {
  name: 'cwms',
  label: 'CWMS',
  endpoint: 'https://cwms-data.usace.army.mil/cwms-data',
  variables: { apiKey: 'CWMS_API_KEY', token: 'CWMS_TOKEN' },
  options: {
    office: text,
    unit: text,
    datum: v.picklist(['NAVD88', 'NGVD29'], "'NAVD88' or 'NGVD29'"),
    versionDate: time,
    pageSize: wholeNumber(1, 1_000_000),
  },
  advice: {
    401: 'Set CWMS_API_KEY to a valid key.',
    403: 'Writing needs the role CWMS Users in that office.',
    408: 'Ask for a shorter window.',
  },

  async authorize({ apiKey, token }): Promise<Record<string, string>> {
    return apiKey ? { authorization: `apikey ${apiKey}` } : token ? { authorization: `Bearer ${token}` } : {}
  },

  complaint(body) {
    const { message, incidentIdentifier, details } = fieldsOf(body)
    const spelt = (value: unknown): string =>
      [value]
        .flat()
        .map((item) => (typeof item === 'string' ? item : JSON.stringify(item)))
        .join(', ')
    const said = Object.entries(fieldsOf(details)).map(([name, value]) => `${name}: ${spelt(value)}`)
    const words = [textOf(message), textOf(details), ...said].filter(Boolean).join('; ')
    return words ? `${words}${textOf(incidentIdentifier) ? ` (incident ${incidentIdentifier})` : ''}` : null
  },

  check(ids, options) {
    ids.forEach(parseTsid)
    if (!options.office)
      throw new TypeError('CWMS needs the office that owns the series, such as SWT or NWDP.')
    versionOf(options)
    return ids
  },

  async fetch(connection, { ids, window, options }) {
    const all: FetchedSeries[] = []
    for (const id of ids) {
      const { series } = await readPages(connection, id, window as Window, options)
      connection.warnings.push(...warningsOn(series, window as Window))
      all.push(series)
    }
    return { series: all, unknownIds: [] }
  },

  async describe(connection, { ids, window, options }) {
    const all: Fields[] = []
    for (const id of ids) {
      const { body } = await connection.json(requestFor(id, window as Window, { ...options, pageSize: 1 }))
      const paging = ['values', 'page', 'next-page', 'page-size']
      all.push(Object.fromEntries(Object.entries(fieldsOf(body)).filter(([name]) => !paging.includes(name))))
    }
    return all
  },

  async raw(connection, { ids, window, options }) {
    const pages: Fields[] = []
    for (const id of ids)
      await readPages(connection, id, window as Window, options, (page) => pages.push(page))
    return pages
  },
}
