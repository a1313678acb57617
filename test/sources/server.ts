import http from 'node:http'
import https from 'node:https'
import { onTestFinished } from 'vitest'

/**
 * A server on loopback that lasts for one test. `answer(request, number)` gives `{ status, headers, json | text }`,
 * or nothing if it deals with `request.response` itself. A list of answers is served in turn, the last for ever.
 */
export async function serve(answer, tls?) {
  const requests = []
  const listener = async (incoming, response) => {
    const text = Buffer.concat(await incoming.toArray()).toString()
    const url = new URL(incoming.url, 'http://127.0.0.1')
    const { method, headers } = incoming
    const query = Object.fromEntries(url.searchParams)
    const request = {
      method,
      headers,
      url,
      path: url.pathname,
      query,
      body: text ? JSON.parse(text) : undefined,
    }
    const number = requests.push(request) - 1
    const next = Array.isArray(answer) ? (answer[number] ?? answer.at(-1)) : answer
    const reply = typeof next === 'function' ? await next({ ...request, response }, number) : next
    if (reply)
      response.writeHead(reply.status ?? 200, reply.headers).end(reply.text ?? JSON.stringify(reply.json))
  }
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener)
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const stop = () => {
    server.close()
    server.closeAllConnections()
  }
  onTestFinished(stop)
  const endpoint = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`
  return { endpoint, requests, stop, options: { endpoint, retryBackoff: 0 } }
}

/** The error that a call rejects with. */
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('The call should have failed.')),
    (error) => error,
  )
