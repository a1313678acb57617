import { execFile, execFileSync } from 'node:child_process'
import { X509Certificate } from 'node:crypto'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import http from 'node:http'
import net from 'node:net'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { nwd } from '../../kernel/sources'
import { proxyFor } from '../../kernel/sources/http/proxy'
import { LEVEL, LEVELS } from './replies'
import { failureOf, serve } from './server'

const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-ca-'))
afterAll(() => rmSync(folder, { recursive: true }))
let made = 0

/** A new key and its certificate. With no issuer it signs itself. */
function certify(name, { issuer, isCa = true, issuerAt, host } = {}) {
  const file = path.join(folder, String(made++))
  const extensions = [
    `basicConstraints=critical,CA:${isCa ? 'TRUE' : 'FALSE'}`,
    issuerAt && `authorityInfoAccess=caIssuers;URI:${issuerAt}`,
    host && `subjectAltName=${host}`,
  ].filter(Boolean)
  const args = [
    ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'.split(' '),
    ...['-subj', `/CN=${name}`, '-keyout', `${file}.key`, '-out', `${file}.pem`],
    ...(issuer ? ['-CA', `${issuer.file}.pem`, '-CAkey', `${issuer.file}.key`] : []),
    ...extensions.flatMap((extension) => ['-addext', extension]),
  ]
  execFileSync('openssl', args, { stdio: 'pipe' })
  return { file, key: readFileSync(`${file}.key`), cert: readFileSync(`${file}.pem`, 'utf8') }
}

const root = certify('Test root')
const intermediate = certify('Test intermediate', { issuer: root })
const der = ({ cert }) => ({ text: new X509Certificate(cert).raw })

/** A Dataquery that sends only its own certificate, and the server that the certificate names for its issuer's. */
async function site(issuer, download = der(issuer), host = 'IP:127.0.0.1') {
  const authority = await serve(download)
  const { key, cert } = certify('Test site', {
    issuer,
    isCa: false,
    issuerAt: `${authority.endpoint}/issuer.crt`,
    host,
  })
  const server = await serve(LEVELS, { key, cert })
  return { ...server, authority, options: { ...server.options, ca: root.cert } }
}

it('recovers the missing intermediate once, and trusts it for that call and origin alone', async () => {
  const { options, authority, endpoint } = await site(intermediate)
  for (let k = 0; k < 2; k++) expect((await nwd.read(LEVEL, options)).dataY.length).toBe(2)
  expect(authority.requests.length).toBe(1)
  await expect(fetch(endpoint)).rejects.toMatchObject({ cause: { code: 'UNABLE_TO_VERIFY_LEAF_SIGNATURE' } })
  expect(await failureOf(nwd.read(LEVEL, { endpoint }))).toMatchObject({ kind: 'certificate' })
})

it('recovers a chain of two, sent as PEM, after a failed download', async () => {
  const upper = await serve(der(intermediate))
  const lower = certify('Test lower', { issuer: intermediate, issuerAt: upper.endpoint })
  const { options } = await site(lower, [{ status: 503 }, { text: lower.cert }])
  expect((await nwd.read(LEVEL, options)).dataY.length).toBe(2)
})

it('uses the roots of NODE_EXTRA_CA_CERTS at the command line', async () => {
  const { endpoint } = await site(intermediate)
  const args = [path.join(packageRoot, 'dist/kernel/cli/main.js'), 'fetch', LEVEL, '--endpoint', endpoint]
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: `${root.file}.pem` }
  expect((await promisify(execFile)(process.execPath, args, { env })).stdout).toContain('21.75')
})

const otherRoot = certify('Test root')

it.each([
  [
    "an intermediate under another root of our root's name",
    () => site(certify('Test intermediate', { issuer: otherRoot })),
    /no trusted root/,
  ],
  ['a download that signs itself', () => site(otherRoot), /not trusted|no trusted root|signature/],
  ['a stranger that signs itself', () => site(certify('Stranger')), /root that is not trusted/],
  [
    'a trusted intermediate that did not sign it',
    () => site(certify('Test intermediate', { issuer: otherRoot }), der(intermediate)),
    /not the authority/,
  ],
  [
    'an issuer that is no authority',
    () => site(certify('Another site', { issuer: root, isCa: false })),
    /not the authority/,
  ],
  ['a download that is no certificate', () => site(intermediate, { text: '<html>' }), /not a certificate/],
  ['a download that is not there', () => site(intermediate, { status: 404 }), /HTTP 404/],
  ["another host's certificate", () => site(intermediate, undefined, 'DNS:other.test'), /does not match/],
])('sends nothing, given %s', async (_, start, message) => {
  const { options, requests } = await start()
  const error = await failureOf(nwd.read(LEVEL, options))
  expect([error.kind, error.message]).toEqual(['certificate', expect.stringMatching(message)])
  expect(requests).toEqual([])
})

it('downloads nothing when the chain is whole, and is never redirected down to plain HTTP', async () => {
  const plain = await serve(LEVELS)
  const leaf = certify('Test site', {
    issuer: intermediate,
    isCa: false,
    issuerAt: plain.endpoint,
    host: 'IP:127.0.0.1',
  })
  const answers = [LEVELS, { status: 302, headers: { location: plain.endpoint } }]
  const { endpoint } = await serve(answers, { key: leaf.key, cert: leaf.cert + intermediate.cert })
  expect((await nwd.read(LEVEL, { endpoint, ca: root.cert })).dataY.length).toBe(2)
  await expect(nwd.read(LEVEL, { endpoint, ca: root.cert })).rejects.toThrow('not an https:// address')
  expect(plain.requests).toEqual([])
})

describe('behind a proxy', () => {
  function setProxies(variables) {
    for (const name of ['HTTPS_PROXY', 'HTTP_PROXY', 'ALL_PROXY', 'NO_PROXY'])
      for (const spelling of [name, name.toLowerCase()]) vi.stubEnv(spelling, variables[name])
    onTestFinished(() => void vi.unstubAllEnvs())
  }

  /** A proxy on loopback that asks for a password, and tunnels to one server of this test, whatever it is asked for. */
  async function proxyTo({ endpoint }) {
    const tunnels = []
    const proxy = http.createServer().on('connect', ({ url, headers }, client) => {
      tunnels.push(url)
      if (headers['proxy-authorization'] !== `Basic ${btoa('desk:p@ss')}`)
        return client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n')
      const server = net.connect(Number(new URL(endpoint).port), '127.0.0.1', () => {
        client.write('HTTP/1.1 200 OK\r\n\r\n')
        client.pipe(server).pipe(client)
      })
      client.on('error', () => server.destroy())
      server.on('error', () => client.destroy())
    })
    await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve))
    onTestFinished(() => void proxy.close())
    return { tunnels, host: `127.0.0.1:${proxy.address().port}` }
  }

  it('goes through HTTPS_PROXY, recovering the intermediate there too, unless NO_PROXY names the host', async () => {
    const server = await site(intermediate)
    const { tunnels, host } = await proxyTo(server)
    setProxies({ HTTPS_PROXY: `http://desk:p%40ss@${host}` })
    expect((await nwd.read(LEVEL, server.options)).dataY.length).toBe(2)
    expect(tunnels).toEqual(Array(2).fill(new URL(server.endpoint).host))
    expect(server.requests[0].headers).not.toHaveProperty('proxy-authorization')
    setProxies({ HTTPS_PROXY: host, NO_PROXY: 'intranet.test, 127.0.0.1' })
    await nwd.read(LEVEL, server.options)
    expect([tunnels.length, server.requests.length]).toEqual([2, 2])
  })

  it("names a proxy that refuses, without its password, and still checks the server's name", async () => {
    const server = await site(intermediate, undefined, 'DNS:localhost')
    const { host } = await proxyTo(server)
    setProxies({ HTTPS_PROXY: `desk:mistyped@${host}` })
    const { message } = await failureOf(nwd.read(LEVEL, server.options))
    expect(message).toContain(`The proxy http://${host} answered HTTP 407`)
    expect(message).not.toContain('mistyped')
    setProxies({ HTTPS_PROXY: `http://desk:p%40ss@${host}` })
    await expect(nwd.read(LEVEL, server.options)).rejects.toThrow('does not match')
    expect(server.requests).toEqual([])
  })

  // proxyFor only decides, and opens no connection.
  it('keeps plain HTTP to this computer off the proxy, and refuses a kind of proxy that it cannot use', () => {
    setProxies({ HTTP_PROXY: 'http://127.0.0.1:1', HTTPS_PROXY: 'socks5://desk:secret@127.0.0.1:1' })
    expect(proxyFor(new URL('http://service.test'))?.origin).toBe('http://127.0.0.1:1')
    expect(proxyFor(new URL('http://127.0.0.1:2'))).toBeUndefined()
    expect(() => proxyFor(new URL('https://service.test'))).toThrow(/^(?!.*secret).*HTTPS_PROXY/)
  })
})
