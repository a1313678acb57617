import { type IncomingHttpHeaders, STATUS_CODES } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { cellSignal, type Progress, startProgress } from '../../engine/host'
import { formatCount } from '../../engine/wording'
import { printable } from '../../files/table-display'
import { type Access, addressOf, type Credentials, type ServiceFacts, withheldNote } from '../access'
import type { ConnectionOptions } from '../options'
import { jsonOf } from '../reply-fields'
import { ServiceError } from '../service-error'
import { Secrets } from './secrets'
import { verifiedExchange } from './trust'

const MOST_REPLY_BYTES = 256 * 2 ** 20
const MOST_ROWS = 20_000_000
const MOST_REDIRECTS = 5
/** In seconds. */
const [LONGEST_BACKOFF, LONGEST_RETRY_AFTER] = [30, 60]

/** What a connection needs to know of a service. */
export interface Provider extends ServiceFacts {
  /** The headers that prove who is asking. */
  authorize?(credentials: Credentials, connection: Connection): Promise<Record<string, string>>
}

export type Query = Record<string, string | number | boolean | readonly string[] | undefined>

export interface Request {
  /** Under the endpoint. */
  path?: string
  query?: Query | URLSearchParams
  method?: 'GET' | 'POST' | 'DELETE'
  headers?: Record<string, string>
  /** Sent as JSON. */
  body?: unknown
  /** Doing it twice does no harm, so it may be retried when its outcome is unknown. A GET always is. */
  repeatable?: boolean
}

export interface Reply {
  status: number
  headers: IncomingHttpHeaders
  text: string
  /** Undefined if the text is not JSON. */
  body: unknown
  /** Where it came from in the end. */
  origin: string
}

/** The seconds that a reply asks us to wait, given as a number or as a date. */
function retryAfter({ headers }: Reply): number {
  const text = headers['retry-after']?.trim() ?? ''
  const now = Date.parse(headers.date ?? '') || Date.now()
  return /^\d+(\.\d+)?$/.test(text) ? Number(text) : Math.max(0, (Date.parse(text) - now) / 1000) || 0
}

function searchOf(query: Query | URLSearchParams): URLSearchParams {
  if (query instanceof URLSearchParams) return query
  const search = new URLSearchParams()
  for (const [name, value] of Object.entries(query))
    for (const one of [value ?? []].flat()) search.append(name, String(one))
  return search
}

/** One call's dealings with a service: retries, redirects, credentials, progress and interruption. */
export class Connection {
  readonly warnings: string[] = []
  readonly endpoint: string
  readonly secrets = new Secrets()
  /** Run when the call ends, however it ends. */
  onClose: (() => void) | undefined
  readonly #access: Access
  readonly #options: ConnectionOptions
  readonly #signal: AbortSignal
  readonly #bar: Progress
  /** Set by a login whose token may have gone stale. It is called once, after a 401. */
  reauthorize: (() => Promise<Record<string, string>>) | undefined
  #authorization: Record<string, string> = {}
  #rows = 0

  private constructor(
    private readonly provider: Provider,
    access: Access,
    options: ConnectionOptions,
    verb: string,
  ) {
    this.endpoint = addressOf(access.endpoint)
    this.#access = access
    this.#options = options
    this.#signal = AbortSignal.any([options.signal ?? [], cellSignal() ?? []].flat())
    this.#bar = startProgress(`${verb} ${provider.label}`)
    for (const [name, secret] of Object.entries(access.credentials))
      if (name !== 'email') this.secrets.add(secret, name !== 'password')
  }

  /** Logs in if need be, and does the work under a progress bar that begins with `verb`. */
  static async open<T>(
    provider: Provider,
    access: Access,
    options: ConnectionOptions,
    verb: string,
    work: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    const connection = new Connection(provider, access, options, verb)
    try {
      connection.#authorization = (await provider.authorize?.(access.credentials, connection)) ?? {}
      return await work(connection)
    } finally {
      connection.onClose?.()
      connection.#bar.close()
    }
  }

  /** Why a credential that the user has set was not used, or ''. */
  get withheldNote(): string {
    return withheldNote(this.provider, this.#access)
  }

  /** Further roots to trust, as PEM. */
  get ca(): string | undefined {
    return this.#options.ca
  }

  /** Counts rows that have arrived. `left` is how many more are expected. */
  received(count: number, left?: number): void {
    this.#rows += count
    if (this.#rows > MOST_ROWS)
      throw new ServiceError(
        'reply',
        `That is over ${formatCount(MOST_ROWS)} rows. Ask for a shorter window.`,
      )
    this.progress(this.#rows, left === undefined ? undefined : this.#rows + Math.max(0, left))
  }

  progress(done: number, total: number | undefined): void {
    this.#bar.update(done, total ?? 0)
    this.#options.onProgress?.(done, total)
  }

  /** The reply, which has succeeded. */
  async send(request: Request): Promise<Reply> {
    const reply = await this.attempt(request)
    if (!isSuccess(reply)) throw this.failure(reply)
    return reply
  }

  /** The reply, which has succeeded and is JSON. */
  async json(request: Request): Promise<Reply> {
    return this.parsed(await this.attempt(request))
  }

  /** Throws unless a reply has succeeded and is JSON. */
  parsed(reply: Reply): Reply {
    if (!isSuccess(reply)) throw this.failure(reply)
    if (reply.body !== undefined) return reply
    throw new ServiceError(
      'reply',
      `The reply from ${reply.origin} is not JSON: "${this.excerpt(reply.text, 80)}". Check that the endpoint is ${this.provider.label}'s.`,
    )
  }

  /** A server's words, made short and safe to show. */
  excerpt(text: string, longest = 300): string {
    const line = printable(this.secrets.hide(text)).replace(/\s+/g, ' ').trim()
    return line.length > longest ? `${line.slice(0, longest)}…` : line
  }

  /** The error for a reply with a bad status. */
  failure(reply: Reply, advice = this.provider.advice?.[reply.status]): ServiceError {
    const { status, origin, body } = reply
    const complaint = this.excerpt(this.provider.complaint(body) ?? '').replace(/\.$/, '')
    const wait = Math.ceil(retryAfter(reply))
    const isRedirected = origin !== this.#access.endpoint.origin
    return new ServiceError(
      'http',
      `${this.provider.label} at ${origin} answered HTTP ${status} (${STATUS_CODES[status] ?? 'unknown'})${complaint && `: ${complaint}`}.` +
        (wait > 0 ? ` It asks for a wait of ${formatCount(wait)} s.` : '') +
        (advice ? ` ${advice}` : '') +
        (isRedirected ? ' The request was redirected there, without credentials.' : '') +
        ([401, 403, 404].includes(status) ? this.withheldNote : ''),
      status,
    )
  }

  /** The last reply, whatever its status, once retries are over. */
  async attempt(request: Request): Promise<Reply> {
    const reply = await this.withRetries(request)
    const { reauthorize } = this
    if (reply.status !== 401 || !reauthorize) return reply
    this.reauthorize = undefined
    this.#authorization = {}
    this.#authorization = await reauthorize()
    return this.withRetries(request)
  }

  private async withRetries(request: Request): Promise<Reply> {
    const { retries = 2, retryBackoff = 1 } = this.#options
    const { method = 'GET', repeatable = method === 'GET' } = request
    for (let tries = 0; ; tries++) {
      let wait = Math.min(retryBackoff * 2 ** tries, Math.max(retryBackoff, LONGEST_BACKOFF))
      try {
        const reply = await this.follow(request)
        // 429 says that the request was not carried out.
        const mayPass = reply.status === 429 || (reply.status >= 500 && repeatable)
        if (!mayPass || tries === retries || retryAfter(reply) > LONGEST_RETRY_AFTER) return reply
        wait = Math.max(wait, retryAfter(reply))
      } catch (error) {
        const mayPass = error instanceof ServiceError && error.kind === 'network' && repeatable
        if (!mayPass || tries === retries) throw error
        this.log(error.message)
      }
      this.log(`Retry ${tries + 1} of ${retries} in ${wait} s`)
      await sleep(wait * 1000, undefined, { signal: this.#signal }).catch(() => this.#signal.throwIfAborted())
    }
  }

  private async follow({ path, query = {}, method = 'GET', headers, body }: Request): Promise<Reply> {
    const { timeout = 60, ca } = this.#options
    let url = new URL(path ? `${this.endpoint}/${path}` : this.#access.endpoint)
    url.search = searchOf(query).toString().replaceAll('+', '%20')
    let authorization = this.#authorization
    const content = body === undefined ? undefined : JSON.stringify(body)
    const type: Record<string, string> = content ? { 'content-type': 'application/json' } : {}
    for (let hops = 0; ; hops++) {
      const answer = await verifiedExchange(
        {
          ...{ url, method, body: content, headers: { ...type, ...headers, ...authorization } },
          ...{ timeoutMs: timeout * 1000, mostBytes: MOST_REPLY_BYTES, signal: this.#signal },
        },
        ca,
        (line) => this.log(line),
      )
      const { status, bytes } = answer
      this.log(`${method} ${url.href}: HTTP ${status}, ${formatCount(bytes.length)} bytes`)
      const { location } = answer.headers
      if (![301, 302, 303, 307, 308].includes(status) || !location) {
        const text = this.secrets.hideInData(new TextDecoder().decode(bytes))
        return { status, headers: answer.headers, text, body: jsonOf(text), origin: url.origin }
      }
      const next = this.redirected(url, location, method, hops)
      if (next.origin !== url.origin) authorization = {}
      url = next
    }
  }

  private redirected(from: URL, location: string, method: string, hops: number): URL {
    const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined
    const refuse = (why: string): never => {
      const where = this.excerpt(to ? `${to.protocol}//${to.host}${to.pathname}` : location)
      throw new ServiceError('http', `${from.origin} redirects to ${where}, which was not followed: ${why}.`)
    }
    if (!to || !['https:', from.protocol].includes(to.protocol))
      return refuse('it is not an https:// address')
    if (method !== 'GET') refuse('a write or a login goes only to the endpoint given')
    if (hops === MOST_REDIRECTS) refuse('there were too many redirects')
    if (
      to.username ||
      to.password ||
      (to.origin !== from.origin && this.secrets.hideInData(location) !== location)
    )
      refuse('the address holds a credential')
    return to
  }

  private log(line: string): void {
    this.#options.log?.(this.excerpt(line, 2000))
  }
}

const isSuccess = ({ status }: Reply): boolean => status >= 200 && status < 300
