import type { Connection, Query } from './http/connection'
import { type Fields, fieldsOf, listOf, textOf } from './reply-fields'
import { ServiceError } from './service-error'

export interface Page {
  body: Fields
  /** The properties of the features that no earlier page had. */
  fresh: Fields[]
}

/** Only the link's query is used, on our own endpoint, so that no link can lead a request or a key elsewhere. */
function nextQuery(body: Fields): URLSearchParams | undefined {
  const links = Array.isArray(body.links) ? body.links.map(fieldsOf) : []
  const href = textOf(links.find(({ rel }) => rel === 'next')?.href)
  if (!href) return undefined
  const query = new URLSearchParams(/\?([^#]*)/.exec(href)?.[1])
  query.delete('api_key')
  query.sort()
  return query
}

/**
 * The pages of a query. Each must bring a feature that is new by `identify`, so the paging cannot loop.
 * After a last page that is exactly full, the service links by offset to the start of its own chain of cursors.
 */
export async function* pagesOf(
  connection: Connection,
  collection: string,
  first: Query,
  identify: (properties: Fields) => string,
): AsyncGenerator<Page> {
  const seen = new Set<string>()
  const visited = new Set<string>()
  let query: Query | URLSearchParams = { f: 'json', skipGeometry: true, ...first }
  let byCursor = false
  for (;;) {
    const body = fieldsOf((await connection.json({ path: `collections/${collection}/items`, query })).body)
    const features = listOf(body.features, 'USGS', 'a list of features')
    const fresh = features
      .map((feature) => fieldsOf(fieldsOf(feature).properties))
      .filter((properties) => seen.size < seen.add(identify(properties)).size)
    connection.received(fresh.length)
    yield { body, fresh }
    const next = nextQuery(body)
    if (!next || features.length === 0 || (byCursor && !next.has('cursor') && next.has('offset'))) return
    if (fresh.length === 0 || visited.has(String(next))) {
      // An offset after a single full page is the same trap, and has lost nothing.
      if (!byCursor && visited.size === 1 && fresh.length === 0) return
      throw new ServiceError(
        'reply',
        'The pages from USGS repeat, so the data cannot be read whole. Try again, or ask for a shorter window.',
      )
    }
    visited.add(String(next))
    byCursor = next.has('cursor')
    query = next
  }
}
