import { createHash, randomUUID } from 'node:crypto'
import { onTestFinished } from 'vitest'
import { hydroserver } from '../../kernel/sources'
import { serve } from './server'

export const RAW = '00000000-0000-4000-8000-00000000000a'
export const CLEAN = '00000000-0000-4000-8000-00000000000b'
export const LOGIN = { email: 'technician@example.org', password: 'correct "horse" 9' }
export const TOKEN = 'session-token-0123456789'
export const API_KEY = 'workspace-key-0123456789'
/** Has the stock Data Loader role, which may add observations and not delete them. */
export const LOADER_KEY = 'data-loader-key-0123456789'
const WORKSPACE = '00000000-0000-4000-8000-00000000000c'

let clock = Date.UTC(2025, 0, 1)
const now = () => new Date((clock += 1000)).toISOString()

const refusal = (status, detail) => ({ status, json: { detail } })

function paged(items, { page, page_size: size }, shape = (list) => list, headers = {}) {
  const counts = { 'x-total-count': items.length, 'x-total-pages': Math.ceil(items.length / size) }
  return { json: shape(items.slice((page - 1) * size, page * size)), headers: { ...counts, ...headers } }
}

/**
 * A HydroServer that keeps the rules of 1.11.2. Rows are [time, result, codes], and a fourth item stands for the fields
 * that a client cannot send, such as result_time. `state.fault` may answer first.
 */
export async function hydroServer(raw, clean = []) {
  const state = {
    rows: { [RAW]: raw, [CLEAN]: clean },
    codes: ['ICE'],
    histories: [],
    sessions: [],
    /** Ids of datastreams whose isVisible is false. */
    hidden: [],
    logins: 0,
    tokens: new Set(),
    fault: undefined,
  }
  const between = (id, from, to) =>
    state.rows[id].filter(([time]) => !(time < Date.parse(from)) && !(time > Date.parse(to)))
  const checksum = (rows) => createHash('sha256').update(JSON.stringify(rows)).digest('hex').slice(0, 16)

  function datastreams({ query, body, headers }, id, part, action) {
    if (!state.rows[id]) return refusal(404, 'Datastream does not exist')
    const related = {
      unit: { symbol: 'degC' },
      thing: { name: 'Creek' },
      observedProperty: { name: 'Temperature' },
    }
    const name = id === RAW ? 'Temperature, raw' : 'Temperature, corrected'
    const isVisible = !state.hidden.includes(id)
    const facts = { id, name, noDataValue: -999, isVisible, valueCount: state.rows[id].length }
    if (!part) return { json: { ...facts, workspace: { id: WORKSPACE }, ...related } }
    if (!action) {
      const maySee = isVisible || headers.authorization || headers['x-api-key'] === API_KEY
      const rows = maySee ? between(id, query.phenomenon_time_min, query.phenomenon_time_max) : []
      const columns = (list) => ({
        phenomenonTime: list.map(([time]) => new Date(time).toISOString().replace('.000Z', '+00:00')),
        result: list.map((row) => row[1]),
        resultQualifierCodes: list.map((row) => row[2]),
      })
      return paged(rows, query, columns, { 'x-checksum': checksum(rows) })
    }
    const without = (rows) => {
      const gone = new Set(rows)
      return state.rows[id].filter((row) => !gone.has(row))
    }
    if (headers['x-api-key'] === LOADER_KEY && (action === 'bulk-delete' || query.mode === 'replace'))
      return refusal(403, 'You do not have permission to delete these observations')
    if (action === 'bulk-delete') {
      state.rows[id] = without(between(id, body.phenomenonTimeStart, body.phenomenonTimeEnd))
      return { status: 204, text: '' }
    }
    if (body.data.length === 0 || body.data.some((row) => typeof row[1] !== 'number'))
      return refusal(500, 'Failed')
    if (body.data.some((row) => row[2].some((code) => !state.codes.includes(code))))
      return refusal(400, 'Invalid result qualifier codes')
    const kept = without(query.mode === 'replace' ? between(id, body.data[0][0], body.data.at(-1)[0]) : [])
    const rows = [...kept, ...body.data.map(([time, ...rest]) => [Date.parse(time), ...rest])]
    if (new Set(rows.map(([time]) => time)).size < rows.length) return refusal(409, 'Duplicate')
    state.rows[id] = rows.sort((a, b) => a[0] - b[0])
    return { status: 201, text: '' }
  }

  function histories({ method, query, body }, history, id, action) {
    const created = (list, item) => ({
      status: 201,
      json: list[list.push({ id: randomUUID(), ...item }) - 1],
    })
    if (!history) return method === 'GET' ? paged(state.histories, query) : created(state.histories, body)
    const summary = (session) => ({ ...session, operations: undefined, dependencyIds: undefined })
    if (!id && method === 'GET')
      return paged(query.expand_related === 'true' ? state.sessions : state.sessions.map(summary), query)
    if (!id) {
      if (state.sessions.some(({ status }) => status === 'in_progress')) return refusal(400, 'One at a time')
      const [from, to] = [body.phenomenonTimeStart, body.phenomenonTimeEnd].map(Date.parse)
      if (to <= from || to > state.rows[RAW].at(-1)[0]) return refusal(400, 'Not within the source')
      const sourceChecksum = checksum(between(RAW, body.phenomenonTimeStart, body.phenomenonTimeEnd))
      const dependencyIds = state.sessions
        .filter(
          (one) => Date.parse(one.phenomenonTimeStart) <= to && Date.parse(one.phenomenonTimeEnd) >= from,
        )
        .map((one) => one.id)
      const begun = { status: 'in_progress', createdAt: now(), sourceChecksum, dependencyIds, operations: [] }
      return created(state.sessions, { ...body, ...begun })
    }
    const session = state.sessions.find((one) => one.id === id)
    if (session.status !== 'in_progress') return refusal(400, 'Committed')
    if (method === 'DELETE') state.sessions = state.sessions.filter((one) => one !== session)
    if (action === 'operations') {
      const orders = [...session.operations, ...body].map(({ order }) => order)
      if (new Set(orders).size < orders.length) return refusal(409, 'Duplicate order')
      session.operations.push(...body)
    }
    if (action === 'commit') Object.assign(session, { status: 'committed', committedAt: now() })
    return { json: session }
  }

  const server = await serve((request) => {
    const { method, path, headers, query, body } = request
    const faulty = state.fault?.(request)
    if (faulty) return faulty
    if (JSON.stringify(body ?? '').length > 2.5 * 2 ** 20)
      return { status: 400, text: '<h1>Bad Request (400)</h1>' }
    if (path === '/api/auth/app/session') {
      if (method === 'DELETE') {
        state.tokens.delete(headers['x-session-token'])
        return { status: 401, json: { meta: { is_authenticated: false } } }
      }
      if (++state.logins > 30) return { status: 429, json: { status: 429 } }
      if (body.password !== LOGIN.password) return refusal(400, `Not ${body.password}`)
      const token = `${TOKEN}-${randomUUID()}`
      state.tokens.add(token)
      return { json: { meta: { session_token: token } } }
    }
    const [kind, ...rest] = path.replace('/api/data/', '').split('/')
    const isLoggedIn = state.tokens.has(headers.authorization?.replace('Bearer ', ''))
    if (headers.authorization && !isLoggedIn) return refusal(401, 'Invalid token')
    const hasKey = [API_KEY, LOADER_KEY].includes(headers['x-api-key'])
    if (!isLoggedIn && (kind === 'quality-control' || (method !== 'GET' && !hasKey)))
      return refusal(401, 'Unauthorized')
    if (kind === 'datastreams') return datastreams(request, ...rest)
    if (kind === 'quality-control') return histories(request, rest[1], rest[3], rest[4])
    if (kind !== 'result-qualifiers') return { status: 404, text: '<h1>Not Found</h1>' }
    if (method === 'GET')
      return paged(
        state.codes.map((code) => ({ id: randomUUID(), code })),
        query,
      )
    state.codes.push(body.code)
    return { status: 201, json: body }
  })
  // Runs before the server stops, so that no later logout goes to a port that is no longer ours.
  onTestFinished(() => hydroserver.logOut?.())
  const writes = () =>
    server.requests.filter(({ method, path }) => method !== 'GET' && path.startsWith('/api/data'))
  return { ...server, state, writes }
}
