import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto'
import type { Connection } from './connection'
import type { Json, Outgoing, Request } from './messages'

export const PROTOCOL_VERSION = '5.3'
const DELIMITER = Buffer.from('<IDS|MSG>')
const REMEMBERED_SIGNATURES = 65_536

function parsePart(frame: Buffer, name: string): Json {
  let part: unknown
  try {
    part = JSON.parse(frame.toString())
  } catch {
    throw new Error(`its ${name} is not JSON`)
  }
  if (typeof part !== 'object' || Array.isArray(part)) throw new Error(`its ${name} is not an object`)
  return (part ?? {}) as Json
}

/** Turns messages into signed frames and back. */
export class Wire {
  private readonly session = randomUUID()
  private readonly seen = new Set<string>()
  private sent = 0

  constructor(private readonly signing: Pick<Connection, 'key' | 'hash'>) {}

  /** Throws, with the reason, if the frames are not a well-formed message signed with our key. */
  decode(frames: Buffer[]): Request {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER))
    if (start < 0) throw new Error('it has no delimiter')
    const [signature, ...rest] = frames.slice(start + 1)
    if (rest.length < 4) throw new Error('it has too few frames')
    if (this.signing.key) this.verify(signature, rest.slice(0, 4))
    const { msg_type: type, msg_id: id } = parsePart(rest[0], 'header')
    if (typeof type !== 'string' || typeof id !== 'string') throw new Error('its header has no type or no id')
    return {
      type,
      header: rest[0].toString(),
      // Copies, since a frame may be a slice of memory that belongs to the socket.
      route: frames.slice(0, start).map((frame) => new Uint8Array(frame)),
      buffers: rest.slice(4).map((frame) => new Uint8Array(frame)),
      metadata: parsePart(rest[2], 'metadata'),
      content: parsePart(rest[3], 'content'),
    }
  }

  encode({ type, parent, content, metadata = {}, buffers = [], route }: Outgoing): (string | Uint8Array)[] {
    const header = JSON.stringify({
      msg_id: `${this.session}_${++this.sent}`,
      msg_type: type,
      session: this.session,
      username: 'kernel',
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    })
    const parts = [header, parent, JSON.stringify(metadata), content].map((part) => Buffer.from(part))
    const views = (list: Uint8Array[]): Buffer[] =>
      list.map((bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength))
    return [...(route ? views(route) : [type]), DELIMITER, this.sign(parts), ...parts, ...views(buffers)]
  }

  private sign(parts: Buffer[]): string {
    if (!this.signing.key) return ''
    const hmac = createHmac(this.signing.hash, this.signing.key)
    for (const part of parts) hmac.update(part)
    return hmac.digest('hex')
  }

  private verify(signature: Buffer, parts: Buffer[]): void {
    const expected = this.sign(parts)
    if (signature.length !== expected.length || !timingSafeEqual(signature, Buffer.from(expected)))
      throw new Error('its signature is wrong')
    if (this.seen.has(expected)) throw new Error('it repeats an earlier message')
    this.seen.add(expected)
    if (this.seen.size > REMEMBERED_SIGNATURES) this.seen.delete(this.seen.values().next().value!)
  }
}
