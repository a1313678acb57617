/** The paths and conventions of HydroServer 1.x. A later API will move them all. */
import { quoted } from '../../engine/wording'
import type { Connection, Query, Reply } from '../http/connection'
import { type Fields, fieldsOf, listOf, unreadable } from '../reply-fields'

const DATA = 'api/data'
const HISTORIES = `${DATA}/quality-control/histories`
const sessions = (history: string): string => `${HISTORIES}/${history}/sessions`

export const PATHS = {
  login: 'api/auth/app/session',
  datastream: (id: string) => `${DATA}/datastreams/${id}`,
  observations: (id: string) => `${DATA}/datastreams/${id}/observations`,
  bulkCreate: (id: string) => `${DATA}/datastreams/${id}/observations/bulk-create`,
  bulkDelete: (id: string) => `${DATA}/datastreams/${id}/observations/bulk-delete`,
  qualifiers: `${DATA}/result-qualifiers`,
  histories: HISTORIES,
  sessions,
  session: (history: string, id: string) => `${sessions(history)}/${id}`,
  operations: (history: string, id: string) => `${sessions(history)}/${id}/operations`,
  commit: (history: string, id: string) => `${sessions(history)}/${id}/commit`,
}

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i
const ITEMS_A_PAGE = 1000
const MOST_LIST_PAGES = 1000
/** The server's limit is 2.5 MB. */
export const MOST_BODY_BYTES = 2_000_000

export function datastreamId(id: unknown): string {
  if (typeof id === 'string' && UUID.test(id.trim())) return id.trim().toLowerCase()
  throw new RangeError(`${quoted(id)} is not a datastream's id, which is a UUID of 36 characters.`)
}

/** The id of something that the server sent. It goes into a path, so it is checked. */
export function idOf(item: unknown): string {
  const { id } = fieldsOf(item)
  if (typeof id !== 'string' || !UUID.test(id)) throw unreadable('HydroServer', 'an id', id)
  return id
}

/** Whether page `page` is the last, going by the headers. Without them, only an empty page is. */
export const isLastPage = ({ headers }: Reply, page: number): boolean =>
  page >= Number(headers['x-total-pages'] || NaN)

/** Every item of a paged list. Each page must bring a new one, so the paging cannot loop. */
export async function listAll(connection: Connection, path: string, query: Query): Promise<Fields[]> {
  const items = new Map<string, Fields>()
  for (let page = 1; page <= MOST_LIST_PAGES; page++) {
    const reply = await connection.json({ path, query: { ...query, page, page_size: ITEMS_A_PAGE } })
    const known = items.size
    for (const item of listOf(reply.body, 'HydroServer', 'a list')) items.set(idOf(item), fieldsOf(item))
    if (items.size === known || isLastPage(reply, page)) return [...items.values()]
  }
  throw unreadable('HydroServer', 'the end of a list', 'yet another page')
}

/** Splits items into runs whose JSON fits in a request. */
export function inBatches<T>(items: readonly T[], json: (item: T) => unknown = (item) => item): T[][] {
  const batches: T[][] = []
  let bytes = Infinity
  for (const item of items) {
    const size = Buffer.byteLength(JSON.stringify(json(item))) + 1
    if (bytes + size > MOST_BODY_BYTES) {
      batches.push([])
      bytes = 0
    }
    batches[batches.length - 1].push(item)
    bytes += size
  }
  return batches
}

export const NOT_VERSION_1 =
  'This server does not offer the API of HydroServer 1.x. The endpoint is the address of the site, without /api.'
