import http from 'node:http'
import https from 'node:https'
import { checkServerIdentity, type PeerCertificate, type SecureContext, type TLSSocket } from 'node:tls'
import zlib from 'node:zlib'
import { formatBytes } from '../../files/limits'
import { ServiceError } from '../service-error'
import { proxyAgent, proxyFor, proxyRefusal } from './proxy'

export interface Exchange {
  url: URL
  method?: string
  headers?: Record<string, string>
  body?: string
  /** For the whole exchange, so that a server that trickles cannot hold it for ever. */
  timeoutMs: number
  /** Of the body, once unpacked. */
  mostBytes: number
  signal: AbortSignal
  secureContext?: SecureContext
}

export interface Answer {
  status: number
  headers: http.IncomingHttpHeaders
  bytes: Buffer
}

/** The server's certificate failed verification, and nothing was sent to it. */
export class Untrusted extends Error {
  constructor(
    readonly code: string,
    message: string,
    /** As DER. */
    readonly certificate: Buffer | undefined,
  ) {
    super(message)
  }
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was lost',
  EPIPE: 'the connection was lost',
  ENOTFOUND: 'no host has that name. Check the address, and that you are online',
  EAI_AGAIN: 'its name could not be looked up. Check that you are online',
}

/** One request and its reply, on a connection of its own. It follows no redirect and tries only once. */
export function exchange(asked: Exchange): Promise<Answer> {
  const { url, method, body, timeoutMs, mostBytes, signal, secureContext } = asked
  return new Promise((resolve, reject) => {
    signal.throwIfAborted()
    const headers = { 'user-agent': 'gaugebook', 'accept-encoding': 'gzip', ...asked.headers }
    const proxy = proxyFor(url)
    const ended = new AbortController()
    const options = {
      ...{ method, headers, rejectUnauthorized: true, secureContext },
      agent: proxy ? proxyAgent(url, proxy, ended.signal) : false,
      // In a tunnel to an IP address, Node would take the proxy's name for the server's.
      checkServerIdentity: (_: string, peer: PeerCertificate) =>
        checkServerIdentity(url.hostname.replace(/^\[|\]$/g, ''), peer),
    }
    const request = (url.protocol === 'https:' ? https : http).request(url, options)
    let certificate: Buffer | undefined

    const finish = (outcome: () => void): void => {
      clearTimeout(timer)
      signal.removeEventListener('abort', onAbort)
      outcome()
      request.destroy()
      ended.abort()
    }
    const fail = (error: unknown): void => finish(() => reject(error))
    const lost = (cause: string): void =>
      fail(
        new ServiceError(
          'network',
          `No answer from ${url.origin}${proxy ? ` through the proxy ${proxy.origin}` : ''}: ${cause}.`,
        ),
      )
    const onAbort = (): void => fail(signal.reason)
    const onError = ({ code = '', message }: NodeJS.ErrnoException): void => {
      if ((request.socket as TLSSocket | null)?.authorizationError)
        fail(new Untrusted(code, message, certificate))
      else lost(CAUSES[code] ?? (message.trim() || code))
    }
    const timer = setTimeout(
      () => lost(`it took over ${timeoutMs / 1000} s. Raise the timeout, or ask for less`),
      timeoutMs,
    )
    signal.addEventListener('abort', onAbort)

    request.on('error', onError)
    request.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
      if (proxy && statusCode !== 200) fail(proxyRefusal(url, proxy, statusCode))
    })
    // Just before Node judges the certificate is the only time to copy one that it will refuse.
    request.on('socket', (socket) =>
      socket.prependOnceListener(
        'secure',
        () => (certificate = (socket as TLSSocket).getPeerCertificate()?.raw),
      ),
    )
    request.on('response', (response) => {
      response.on('error', onError)
      const isPacked = response.headers['content-encoding'] === 'gzip'
      const stream = isPacked ? response.pipe(zlib.createGunzip()).on('error', onError) : response
      const pieces: Buffer[] = []
      let size = 0
      stream.on('data', (piece: Buffer) => {
        size += piece.length
        if (size <= mostBytes) return void pieces.push(piece)
        fail(
          new ServiceError(
            'reply',
            `The reply from ${url.origin} is over ${formatBytes(mostBytes)}. Ask for less.`,
          ),
        )
        stream.destroy()
      })
      stream.on('end', () =>
        finish(() =>
          resolve({
            status: response.statusCode ?? 0,
            headers: response.headers,
            bytes: Buffer.concat(pieces),
          }),
        ),
      )
    })
    request.end(body)
  })
}
