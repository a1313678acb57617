import { getHashes } from 'node:crypto'
import { readFileSync } from 'node:fs'

const CHANNELS = ['shell', 'control', 'stdin', 'iopub', 'hb'] as const

/** Where to listen and how to sign, as Jupyter's connection file says. */
export interface Connection {
  addresses: Record<(typeof CHANNELS)[number], string>
  key: string
  hash: string
}

export function readConnection(file: string): Connection {
  const refuse = (reason: string): never => {
    throw new Error(
      `${file} is not a Jupyter connection file: ${reason}. Jupyter writes one when it starts a kernel.`,
    )
  }
  let fields: Record<string, unknown> = {}
  try {
    fields = Object(JSON.parse(readFileSync(file, 'utf8')))
  } catch (error) {
    refuse((error as Error).message)
  }
  const { transport = 'tcp', ip = '127.0.0.1', key, signature_scheme: scheme = 'hmac-sha256' } = fields
  if (transport !== 'tcp' && transport !== 'ipc') refuse(`its transport is ${transport}, not tcp or ipc`)
  if (typeof key !== 'string') return refuse('it has no key')
  const hash = String(scheme).replace(/^hmac-/, '')
  if (!getHashes().includes(hash)) refuse(`its signature scheme ${scheme} is unknown`)
  const addresses = CHANNELS.map((channel) => {
    const port = fields[`${channel}_port`]
    if (!Number.isInteger(port)) refuse(`it has no ${channel}_port`)
    return [channel, transport === 'tcp' ? `tcp://${ip}:${port}` : `ipc://${ip}-${port}`]
  })
  return { addresses: Object.fromEntries(addresses), key, hash }
}
