/** The Dataquery service of the Corps of Engineers' Northwestern Division. */
import { quoted } from '../engine/wording'
import { printable } from '../files/table-display'
import type { Connection } from './http/connection'
import type { FetchOptions } from './options'
import {
  type Fields,
  fieldsOf,
  instantOf,
  isFields,
  jsonOf,
  listOf,
  numberOf,
  qualityOf,
  textOf,
} from './reply-fields'
import { emptySeries, type FetchedSeries, type Question, type Service } from './service'
import { ServiceError } from './service-error'
import { during, isoText, type Window } from './window'

/** The server may print a second document after an error, so that the body as a whole is not JSON. */
const LEADING_ERROR = /^\s*\{\s*"[eE]rror"\s*:\s*"(?:\\.|[^"\\])*"\s*\}/

function complaint(body: unknown): string | null {
  const { error, Error: capital } = fieldsOf(body)
  const said = error ?? capital
  return said == null ? null : typeof said === 'string' ? said : JSON.stringify(said)
}

async function download(connection: Connection, { ids, window }: Question<FetchOptions>): Promise<Fields> {
  const { start, end } = window as Window
  const toSecond = (time: number): string => isoText(Math.floor(time / 1000) * 1000)
  const reply = await connection.attempt({
    // The server does not know "UTC", and answers in local time for a name that it does not know.
    query: {
      timezone: 'GMT',
      query: JSON.stringify(ids),
      startdate: toSecond(start),
      enddate: toSecond(end),
    },
  })
  const refusal = complaint(reply.body ?? jsonOf(LEADING_ERROR.exec(reply.text)?.[0] ?? ''))
  if (refusal !== null && reply.status < 500)
    throw new ServiceError(
      'query',
      `NWD Dataquery refused the query: ${connection.excerpt(refusal)}`,
      reply.status,
    )
  const { body } = connection.parsed(reply)
  if (!isFields(body))
    throw new ServiceError('query', `NWD Dataquery sent ${quoted(body)} in place of an object.`)
  return body
}

function entriesOf(body: Fields): { id: string; location: string; site: Fields; fields: Fields }[] {
  return Object.entries(body).flatMap(([location, site]) =>
    Object.entries(fieldsOf(fieldsOf(site).timeseries)).flatMap(([id, fields]) =>
      isFields(fields) ? [{ id, location, site: fieldsOf(site), fields }] : [],
    ),
  )
}

/** Whether a series is the one asked for. The version Best is an alias for another. */
function answers(asked: string, id: string): boolean {
  const [wanted, given] = [asked.toLowerCase(), id.toLowerCase()]
  return wanted === given || (wanted.endsWith('.best') && given.startsWith(wanted.slice(0, -'best'.length)))
}

/** Warns of each id that the reply lacks, and returns them. */
function noteUnknown(
  connection: Connection,
  body: Fields,
  { ids, window }: Question<FetchOptions>,
): string[] {
  const given = entriesOf(body).map(({ id }) => id)
  const unknown = ids.filter((asked) => !given.some((id) => answers(asked, id)))
  if (unknown.length > 0)
    connection.warnings.push(
      `NWD Dataquery sent nothing for ${printable(unknown.join(', '))}${during(window)}. The id may be unknown, ` +
        'the window may hold no data, or a seasonal gauge may be out of the water: the service does not say which.',
    )
  return unknown
}

function seriesOf({ id, location, site, fields }: ReturnType<typeof entriesOf>[number]): FetchedSeries {
  const where = printable(id)
  if (Number(site.tz_offset ?? 0) !== 0)
    throw new ServiceError(
      'reply',
      `${where}: the times are not in UTC as asked (tz_offset is ${quoted(site.tz_offset)}).`,
    )
  const series = emptySeries(id, {
    location,
    parameter: textOf(fields.parameter),
    unit: textOf(fields.units),
  })
  for (const item of listOf(fields.values ?? [], where, 'a list of values')) {
    const row = listOf(item ?? [], where, 'a row')
    if (row.length === 0) continue
    series.times.push(instantOf(row[0], where))
    series.values.push(numberOf(row[1], where))
    series.quality.push(qualityOf(row[2], where))
  }
  return series
}

export const nwdService: Service<FetchOptions> = {
  name: 'nwd',
  label: 'NWD Dataquery',
  endpoint: 'https://www.nwd-wc.usace.army.mil/dd/common/web_service/webexec/getjson',
  variables: {},
  options: {},
  complaint,
  check: (ids) => ids,

  choose(series, asked) {
    const matches = series.filter(({ id }) => answers(asked, id))
    return matches.length === 1
      ? matches[0]
      : matches.find(({ id }) => id.toLowerCase() === asked.toLowerCase())
  },

  async fetch(connection, question) {
    const body = await download(connection, question)
    const unknownIds = noteUnknown(connection, body, question)
    const series = entriesOf(body).map(seriesOf)
    for (const { id, times } of series) {
      connection.received(times.length)
      if (!question.ids.some((asked) => answers(asked, id)))
        connection.warnings.push(
          `NWD Dataquery also sent ${printable(id)}, as it matches any part of a name.`,
        )
      else if (times.length === 0)
        connection.warnings.push(`${printable(id)} has no values${during(question.window)}.`)
    }
    return { series, unknownIds }
  },

  async describe(connection, question) {
    const body = await download(connection, question)
    noteUnknown(connection, body, question)
    for (const { fields } of entriesOf(body)) delete fields.values
    return body
  },

  async raw(connection, question) {
    const body = await download(connection, question)
    noteUnknown(connection, body, question)
    return body
  },
}
