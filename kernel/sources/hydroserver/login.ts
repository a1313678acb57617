/** A server allows about 30 logins in quick succession, so calls share one until they stop coming. */
import { createHash } from 'node:crypto'
import type { Connection } from '../http/connection'
import { verifiedExchange } from '../http/trust'
import { fieldsOf, textOf, unreadable } from '../reply-fields'
import { ServiceError } from '../service-error'
import { NOT_VERSION_1, PATHS } from './api'

const IDLE_MS = 60_000
const LOGOUT_TIMEOUT_MS = 5000

interface Login {
  endpoint: string
  ca: string | undefined
  token: Promise<string>
  /** The calls that are using it now. */
  users: number
  timer?: NodeJS.Timeout
}

/** By a digest of the server, the email and the password. */
const logins = new Map<string, Login>()

export const bearerHeader = (token: string): Record<string, string> => ({ authorization: `Bearer ${token}` })

async function newToken(connection: Connection, email: string, password: string): Promise<string> {
  const body = { email, password }
  const reply = await connection.attempt({ method: 'POST', path: PATHS.login, body, repeatable: true })
  if ([400, 401, 403].includes(reply.status))
    throw connection.failure(reply, 'The login failed. Check the email and password.')
  if (reply.status === 404) throw connection.failure(reply, NOT_VERSION_1)
  if (reply.status >= 300) throw connection.failure(reply)
  // Never quoted, since it may hold the token.
  const token = textOf(fieldsOf(fieldsOf(reply.body).meta).session_token)
  if (!token || !/^[!-~]+$/.test(token)) throw unreadable('HydroServer', 'a session token', null)
  return token
}

function forget(key: string, login: Login): void {
  clearTimeout(login.timer)
  if (logins.get(key) === login) logins.delete(key)
  if (logins.size === 0) process.off('beforeExit', logOut)
}

async function end(key: string, login: Login): Promise<void> {
  forget(key, login)
  try {
    const url = new URL(`${login.endpoint}/${PATHS.login}`)
    // As a bearer token it would get the same answer, and stay valid.
    const headers = { 'x-session-token': await login.token }
    const limits = { timeoutMs: LOGOUT_TIMEOUT_MS, mostBytes: 2 ** 20, signal: new AbortController().signal }
    await verifiedExchange({ url, method: 'DELETE', headers, ...limits }, login.ca)
  } catch {
    // The work is done, and the server ends the login by itself within a day.
  }
}

/** Ends every login. */
export async function logOut(): Promise<void> {
  await Promise.all([...logins].map(([key, login]) => end(key, login)))
}

/** The headers of a login that lasts at least as long as the connection. */
export async function logIn(
  connection: Connection,
  email: string,
  password: string,
): Promise<Record<string, string>> {
  const { endpoint, ca } = connection
  const key = createHash('sha256')
    .update(JSON.stringify([endpoint, email, password]))
    .digest('hex')
  const shared = logins.get(key)
  const login = shared ?? { endpoint, ca, token: newToken(connection, email, password), users: 0 }
  if (logins.size === 0) process.on('beforeExit', logOut)
  logins.set(key, login)
  clearTimeout(login.timer)
  login.users++
  connection.onClose = () => {
    if (--login.users === 0 && logins.get(key) === login)
      login.timer = setTimeout(() => end(key, login), IDLE_MS).unref()
  }
  const again = (): Promise<Record<string, string>> => {
    forget(key, login)
    return logIn(connection, email, password)
  }
  try {
    const token = await login.token
    connection.secrets.add(token, true)
    if (shared) connection.reauthorize = again
    return bearerHeader(token)
  } catch (error) {
    forget(key, login)
    // The call that was logging in may only have been stopped. A refusal holds for this one too.
    if (shared && !(error instanceof ServiceError)) return again()
    throw error
  }
}
