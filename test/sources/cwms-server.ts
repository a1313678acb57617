import { repaired } from '../../kernel/engine/quality-code'
import { serve } from './server'

export const KEY = 'k3y/with+odd=marks'

/**
 * A CWMS Data API that pages, and stores as the database does, silent drops included. `series` maps ids to rows.
 * `datums` are the series' own, then those that the server has an offset to.
 */
export async function cwmsServer(
  series,
  { head = {}, fault = () => undefined, datums = ['NGVD-29', 'NAVD-88'] } = {},
) {
  const store = new Map(
    Object.entries(series).map(([id, rows]) => [id, new Map(rows.map((row) => [row[0], row]))]),
  )
  const rowsOf = (id) => [...store.get(id).values()].sort((a, b) => a[0] - b[0])
  const server = await serve((request) => {
    const { method, query, headers, body } = request
    const faulty = fault(request)
    if (faulty) return faulty
    if (method === 'POST') {
      if (headers.authorization !== `apikey ${KEY}`) return { status: 401, json: { message: 'Invalid User' } }
      if (headers['content-type'] !== 'application/json;version=2') return { status: 415, json: {} }
      if (body.values.some(([, , code]) => code !== (code | 0)))
        return { status: 400, json: { message: 'Not an int' } }
      if (!store.has(body.name)) store.set(body.name, new Map())
      const rows = store.get(body.name)
      for (const [time, value, code] of body.values) {
        if (value === null && !(code & 4)) continue
        if (rows.get(time)?.[2] < 0 && code >= 0 && query['override-protection'] === 'false') continue
        rows.set(time, [time, value, repaired(code) | 0])
      }
      return { text: '' }
    }
    if (headers.accept !== 'application/json;version=2') return { status: 406, json: {} }
    if (!store.has(query.name))
      return { status: 404, json: { message: 'Not found.', incidentIdentifier: '-12' } }
    const inWindow = rowsOf(query.name).filter(
      ([time]) => time >= Date.parse(query.begin) && time <= Date.parse(query.end),
    )
    const hasValue = ([, value]) => value !== null
    const all =
      query.trim === 'false'
        ? inWindow
        : inWindow.slice(Math.max(0, inWindow.findIndex(hasValue)), inWindow.findLastIndex(hasValue) + 1)
    const size = Number(query['page-size'])
    if (size === 0) return { status: 500, json: { message: 'System Error' } }
    const rest = all.filter(([time]) => !query.page || time >= Number(atob(query.page).split('||')[0]))
    const next = size > 0 && rest[size] ? btoa(`${rest[size][0]}||${all.length}||${size}`) : undefined
    const units = query.unit ?? 'ft'
    const datum = datums.find((name) => name.replace('-', '') === query.datum) ?? datums[0]
    return {
      json: {
        name: query.name,
        units,
        total: all.length,
        // Converting rebuilds the reply, which loses its link.
        'next-page': query.datum ? undefined : next,
        'vertical-datum-info': query.datum && datum && { 'native-datum': datum },
        values: rest.slice(0, size),
        ...head,
        ...(query['version-date'] && { 'date-version-type': 'SINGLE_VERSION' }),
      },
    }
  })
  const posts = () => server.requests.filter(({ method }) => method === 'POST')
  return { ...server, store, rowsOf, posts, options: { ...server.options, office: 'SWT' } }
}
