/** HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, in either case. A proxy's address may hold a password. */
import { type Agent, STATUS_CODES } from 'node:http'
import { HttpProxyAgent } from 'http-proxy-agent'
import { HttpsProxyAgent } from 'https-proxy-agent'
import { getProxyForUrl } from 'proxy-from-env'
import { isLoopback } from '../access'
import { ServiceError } from '../service-error'

const variableFor = ({ protocol }: URL): string => (protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY')

/** The proxy that the environment names for an address, if any. */
export function proxyFor(url: URL): URL | undefined {
  // Credentials may go unencrypted to this computer, so such a request must not leave it.
  if (url.protocol === 'http:' && isLoopback(url)) return undefined
  const found = getProxyForUrl(url.href)
  if (!found) return undefined
  // The library gives a bare host:port the request's scheme, where curl and Python take it for plain HTTP.
  const address = Object.values(process.env).includes(found) ? found : found.replace(/^https:/, 'http:')
  const proxy = URL.canParse(address) ? new URL(address) : undefined
  if (!proxy || !['http:', 'https:'].includes(proxy.protocol))
    throw new TypeError(`${variableFor(url)} must be an address such as http://proxy.example.org:8080.`)
  return proxy
}

/** An agent for one request. `signal` closes its connection to the proxy. */
export function proxyAgent(url: URL, proxy: URL, signal: AbortSignal): Agent {
  const options = { signal, keepAlive: false }
  return url.protocol === 'https:' ? new HttpsProxyAgent(proxy, options) : new HttpProxyAgent(proxy, options)
}

/** The error for a proxy that would not open a tunnel. */
export function proxyRefusal(url: URL, proxy: URL, status: number): ServiceError {
  const advice =
    status === 407
      ? `Give its user and password in ${variableFor(url)}, as in http://user:password@proxy.example.org:8080.`
      : 'If this host needs no proxy, name it in NO_PROXY.'
  return new ServiceError(
    status >= 500 ? 'network' : 'http',
    `The proxy ${proxy.origin} answered HTTP ${status} (${STATUS_CODES[status] ?? 'unknown'}) when asked for ${url.host}. ${advice}`,
  )
}
