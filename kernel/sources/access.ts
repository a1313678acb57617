/** Where a call goes and as whom. No message here repeats an address or a credential, which could be a secret. */

export type Credentials = Partial<Record<'apiKey' | 'token' | 'email' | 'password', string>>

/** Where a service is, which credentials it takes, and how it words a refusal. */
export interface ServiceFacts {
  /** As in `gaugebook/sources` and `--source`. In capitals, it begins the variable NAME_ENDPOINT. */
  name: string
  label: string
  endpoint?: string
  /** The environment variable for each credential that it takes. */
  variables: Credentials
  /** The service's own words in the body of an error. */
  complaint(body: unknown): string | null
  /** What to do about a status. */
  advice?: Record<number, string>
}

export interface Access {
  endpoint: URL
  credentials: Credentials
  /** Variables that are set, but are meant for another host. */
  withheld: string[]
}

const endpointVariable = ({ name }: ServiceFacts): string => `${name.toUpperCase()}_ENDPOINT`

/** An address with no final slash, as results and snapshots give it. */
export const addressOf = (endpoint: URL): string => endpoint.href.replace(/\/+$/, '')

export function endpointOf(text: string, name = 'endpoint'): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !['http:', 'https:'].includes(url.protocol))
    throw new RangeError(`${name} must be an address that begins with https:// or http://.`)
  if (url.username || url.password || /[?#]/.test(url.href))
    throw new RangeError(
      `${name} must hold no user name, password, ? or #. Credentials have their own options.`,
    )
  return url
}

export const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname)

function checked(name: string, value: unknown): string {
  if (typeof value !== 'string' || value.trim() === '')
    throw new TypeError(`${name} must be text, and not empty.`)
  if (name === 'password' || name === 'email') return value
  if (!/^[ -~]+$/.test(value.trim()))
    throw new RangeError(`${name} holds a line break or another character that no key has. Copy it again.`)
  // Other clients have their users put the header's first word before the secret.
  return value.trim().replace(/^(apikey|bearer) +/i, '')
}

/** The endpoint that the environment names, or else the service's own. */
export function homeOf(provider: ServiceFacts): URL | undefined {
  const variable = endpointVariable(provider)
  const text = process.env[variable] || provider.endpoint
  return text === undefined ? undefined : endpointOf(text, variable)
}

/**
 * Credentials in the environment go only to the host that the environment names, or else to the service's own.
 * Otherwise someone else's notebook could collect them just by naming its endpoint.
 */
export function accessOf(provider: ServiceFacts, options: Credentials & { endpoint?: string }): Access {
  const home = homeOf(provider)
  const endpoint = options.endpoint === undefined ? home : endpointOf(options.endpoint)
  if (!endpoint)
    throw new TypeError(
      `Each organisation has its own ${provider.label}. Give its endpoint, or set ${endpointVariable(provider)}.`,
    )

  const variables = Object.entries(provider.variables) as [keyof Credentials, string][]
  const isGiven = variables.some(([name]) => name !== 'email' && options[name] !== undefined)
  const isHome = endpoint.origin === home?.origin
  const credentials: Credentials = {}
  const withheld: string[] = []
  for (const [name, source] of variables) {
    const inherited = (isGiven && name !== 'email') || !process.env[source] ? undefined : process.env[source]
    const value = options[name] ?? (isHome ? inherited : undefined)
    if (value !== undefined) credentials[name] = checked(name, value)
    else if (inherited && !isGiven) withheld.push(source)
  }
  if (credentials.password && !credentials.email) throw new TypeError('A password needs its email.')
  const hasSecret = Object.keys(credentials).some((name) => name !== 'email')
  if (hasSecret && endpoint.protocol === 'http:' && !isLoopback(endpoint))
    throw new RangeError(
      'Credentials are not sent over plain http://, where others could read them. Use https://.',
    )
  return { endpoint, credentials, withheld }
}

/** Why a credential that the user has set was not used, or ''. */
export function withheldNote(provider: ServiceFacts, { withheld, endpoint }: Access): string {
  return withheld.length === 0
    ? ''
    : ` ${withheld.join(' and ')} went unused, since ${endpointVariable(provider)} does not name ${endpoint.origin}.`
}
