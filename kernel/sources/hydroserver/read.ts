import { printable } from '../../files/table-display'
import type { Connection } from '../http/connection'
import { wholeNumber } from '../option-schemas'
import type { HydroServerOptions } from '../options'
import {
  type Fields,
  fieldsOf,
  instantOf,
  listOf,
  numberOf,
  qualifiersOf,
  textOf,
  unreadable,
} from '../reply-fields'
import { emptySeries, type FetchedSeries, type Service } from '../service'
import { ServiceError } from '../service-error'
import { during, EARLIEST, isoText, type Window } from '../window'
import { datastreamId, idOf, isLastPage, NOT_VERSION_1, PATHS } from './api'
import { hydroServerProvider } from './provider'

/** A datastream's fields, with its unit, site and so on in place of their ids. */
export async function datastreamOf(connection: Connection, id: string): Promise<Fields> {
  const reply = await connection.attempt({ path: PATHS.datastream(id), query: { expand_related: true } })
  if (reply.status === 404)
    throw connection.failure(
      reply,
      fieldsOf(reply.body).detail
        ? `Either there is no datastream ${id}, or it is private and the key or login cannot see it.`
        : NOT_VERSION_1,
    )
  const datastream = fieldsOf(connection.parsed(reply).body)
  return { ...datastream, id: idOf(datastream) }
}

function startSeries(datastream: Fields): FetchedSeries {
  const id = idOf(datastream)
  // Its key stays its id: a datastream can be renamed, and its saved edits must still be found.
  return emptySeries(id, {
    name: textOf(datastream.name) ?? id,
    location: textOf(fieldsOf(datastream.thing).name),
    parameter: textOf(fieldsOf(datastream.observedProperty).name),
    unit: textOf(fieldsOf(datastream.unit).symbol),
    noDataValue: numberOf(datastream.noDataValue, id) ?? undefined,
    qualifiers: [],
  })
}

/** A datastream that is not visible answers a stranger as an empty one would, but still counts its values. */
async function refuseHidden(connection: Connection, datastream: Fields, where: string): Promise<void> {
  if (datastream.isVisible !== false || datastream.valueCount === 0) return
  const query = { format: 'column', page: 1, page_size: 1 }
  const { body } = await connection.json({ path: PATHS.observations(idOf(datastream)), query })
  if (listOf(fieldsOf(body).phenomenonTime, where, 'a list of times').length === 0)
    throw new ServiceError(
      'http',
      `${where} is not visible to the public, and the server shows none of its values. Log in as a member of its workspace: ` +
        `set HYDROSERVER_EMAIL and HYDROSERVER_PASSWORD, or HYDROSERVER_API_KEY.${connection.withheldNote}`,
    )
}

const FINER_THAN_MS = /\.\d{3}0*[1-9]/

interface Observations {
  series: FetchedSeries
  checksum: string | null
  /** Some times had fractions of a millisecond, which are cut off. */
  hasCutTimes: boolean
}

/** A datastream's observations, and the server's checksum of them. Times must rise, so the paging cannot loop. */
export async function observationsOf(
  connection: Connection,
  datastream: Fields,
  window: Window | undefined,
  { pageSize = 50_000, onPage }: { pageSize?: number; onPage?: (page: unknown) => void } = {},
): Promise<Observations> {
  const series = startSeries(datastream)
  const where = printable(series.name)
  const span = window && {
    phenomenon_time_min: window.start > EARLIEST ? isoText(window.start) : undefined,
    // The server keeps microseconds, and all those of the last millisecond are read as that one.
    phenomenon_time_max: new Date(window.end).toISOString().replace('Z', '999Z'),
  }
  const unsteady = (what: string): ServiceError => new ServiceError('reply', `${where}: ${what}. Try again.`)
  let checksum: string | null = null
  let hasCutTimes = false
  for (let page = 1; ; page++) {
    const query = { ...span, format: 'column', order_by: 'phenomenonTime', page, page_size: pageSize }
    const reply = await connection.json({ path: PATHS.observations(series.id), query })
    const now = textOf(reply.headers['x-checksum'])
    // Pages are counted from the start, so a row added or removed meanwhile would shift all the later ones.
    if (page > 1 && now !== checksum) throw unsteady('the data changed on the server while it was being read')
    checksum = now
    const body = fieldsOf(reply.body)
    const times = listOf(body.phenomenonTime, where, 'a list of times')
    const results = listOf(body.result, where, 'a list of results')
    const codes = listOf(body.resultQualifierCodes ?? times.map(() => []), where, 'a list of qualifiers')
    for (const column of [results, codes])
      if (column.length !== times.length) throw unreadable(where, `a list of ${times.length}`, column)
    if (times.length > 0 && instantOf(times[0], where) <= (series.times.at(-1) ?? -Infinity))
      throw unsteady("the server's pages repeat, so the series cannot be read whole")
    for (const [i, time] of times.entries()) {
      series.times.push(instantOf(time, where))
      hasCutTimes ||= FINER_THAN_MS.test(String(time))
      series.values.push(numberOf(results[i], where))
      series.quality.push(null)
      series.qualifiers?.push(qualifiersOf(codes[i], where))
    }
    onPage?.(reply.body)
    const left = Number(reply.headers['x-total-count'] || NaN) - series.times.length
    connection.received(times.length, Number.isNaN(left) ? undefined : left)
    if (times.length > 0 && !isLastPage(reply, page)) continue
    if (left > 0) throw unsteady('the server sent fewer observations than it counted')
    if (series.times.length === 0) await refuseHidden(connection, datastream, where)
    return { series, checksum, hasCutTimes }
  }
}

export const hydroServerService: Service<HydroServerOptions> = {
  ...hydroServerProvider,
  readsWhole: true,
  hasQualifiers: true,
  options: { pageSize: wholeNumber(1, 100_000) },
  check: (ids) => ids.map(datastreamId),

  async fetch(connection, { ids, window, options: { pageSize } }) {
    const all: FetchedSeries[] = []
    for (const id of ids) {
      const datastream = await datastreamOf(connection, id)
      const { series, hasCutTimes } = await observationsOf(connection, datastream, window, { pageSize })
      if (hasCutTimes)
        connection.warnings.push(
          `${printable(series.name)} has times with microseconds, which are cut to milliseconds.`,
        )
      if (series.times.length === 0)
        connection.warnings.push(`${printable(series.name)} has no values${during(window)}.`)
      all.push(series)
    }
    return { series: all, unknownIds: [] }
  },

  async describe(connection, { ids }) {
    const all: Fields[] = []
    for (const id of ids) all.push(await datastreamOf(connection, id))
    return all
  },

  async raw(connection, { ids, window, options: { pageSize } }) {
    const pages: unknown[] = []
    const onPage = (page: unknown): number => pages.push(page)
    for (const id of ids)
      await observationsOf(connection, await datastreamOf(connection, id), window, { pageSize, onPage })
    return pages
  },
}
