/**
 * Some servers, NWD's among them, send their certificate without the intermediate that links it to a root. As a
 * browser does, we download it from the address in the certificate. Verification is never off, and nothing
 * process-wide changes.
 */
import { X509Certificate } from 'node:crypto'
import fs from 'node:fs'
import tls from 'node:tls'
import { messageOf } from '../../engine/wording'
import { printable } from '../../files/table-display'
import { ServiceError } from '../service-error'
import { type Answer, type Exchange, exchange, Untrusted } from './exchange'

const MOST_INTERMEDIATES = 3
const MOST_CERTIFICATE_BYTES = 2 ** 20
const LACKS_ISSUER = 'UNABLE_TO_VERIFY_LEAF_SIGNATURE'

/** By origin and extra root. */
const contexts = new Map<string, tls.SecureContext>()

export const certificatesIn = (pem: string): string[] =>
  pem.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? []

function trustedRoots(ca: string): string[] {
  const { getCACertificates } = tls as { getCACertificates?: () => string[] }
  if (getCACertificates) return [...getCACertificates(), ...certificatesIn(ca)]
  // Before Node 22.15 nothing lists the roots that this variable adds.
  const file = process.env.NODE_EXTRA_CA_CERTS
  const extra = file && fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''
  return [...tls.rootCertificates, ...certificatesIn(extra + ca)]
}

const signs = (issuer: X509Certificate, subject: X509Certificate): boolean =>
  issuer.ca && subject.checkIssued(issuer) && subject.verify(issuer.publicKey)

async function issuerOf(subject: X509Certificate, { timeoutMs, signal }: Exchange): Promise<X509Certificate> {
  const [, address] = /^CA Issuers - URI:(https?:\/\/\S+)$/m.exec(subject.infoAccess ?? '') ?? []
  if (!address) throw new Error('no trusted root is behind it, and it gives no address for its issuer')
  const url = new URL(address)
  const { status, bytes } = await exchange({ url, timeoutMs, signal, mostBytes: MOST_CERTIFICATE_BYTES })
  if (status !== 200)
    throw new ServiceError(status >= 500 ? 'network' : 'http', `${url.href} answered HTTP ${status}`)
  let issuer: X509Certificate
  try {
    issuer = new X509Certificate(bytes)
  } catch {
    throw new Error(`${url.href} is not a certificate`)
  }
  if (!signs(issuer, subject)) throw new Error(`${url.href} is not the authority that signed it`)
  // Put among the trusted certificates, one that signs itself would be a root.
  if (issuer.subject === issuer.issuer) throw new Error('it comes from a root that is not trusted')
  return issuer
}

/** The download is untrusted: it is used only if each link's signature leads to a root that is trusted already. */
async function missingChain(leaf: Buffer, roots: string[], asked: Exchange): Promise<string[]> {
  const anchors = roots.map((pem) => new X509Certificate(pem))
  const chain = [new X509Certificate(leaf)]
  while (chain.length <= MOST_INTERMEDIATES) {
    const issuer = await issuerOf(chain[chain.length - 1], asked)
    chain.push(issuer)
    if (anchors.some((root) => signs(root, issuer))) return chain.slice(1).map(String)
  }
  throw new Error('no trusted root is behind it')
}

function refusal(url: URL, cause: string, kind: 'certificate' | 'network' = 'certificate'): ServiceError {
  return new ServiceError(
    kind,
    `The certificate of ${url.origin} cannot be verified: ${printable(cause).replace(/\.$/, '')}. Nothing was sent. ` +
      'If your organisation has a root certificate of its own, name its file in NODE_EXTRA_CA_CERTS.',
  )
}

/** An exchange that recovers a missing intermediate certificate. `ca` is further roots, as PEM. */
export async function verifiedExchange(
  asked: Exchange,
  ca = '',
  log?: (line: string) => void,
): Promise<Answer> {
  const { url, signal } = asked
  const key = `${url.origin} ${ca}`
  if (ca && !contexts.has(key)) contexts.set(key, tls.createSecureContext({ ca: trustedRoots(ca) }))
  for (let isRecovered = false; ; isRecovered = true) {
    try {
      return await exchange({ ...asked, secureContext: contexts.get(key) })
    } catch (error) {
      if (!(error instanceof Untrusted)) throw error
      if (isRecovered || error.code !== LACKS_ISSUER || !error.certificate) throw refusal(url, error.message)
      const roots = trustedRoots(ca)
      const chain = await missingChain(error.certificate, roots, asked).catch((cause: unknown) => {
        signal.throwIfAborted()
        const mayPass = cause instanceof ServiceError && cause.kind === 'network'
        throw refusal(url, messageOf(cause), mayPass ? 'network' : 'certificate')
      })
      contexts.set(key, tls.createSecureContext({ ca: [...roots, ...chain] }))
      log?.(`Downloaded and verified the intermediate certificate that ${url.origin} left out`)
    }
  }
}
