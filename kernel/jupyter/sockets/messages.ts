// What the cell thread and the socket thread say to each other.
import type { Connection } from './connection'

export type Json = Record<string, unknown>

/** A message from a client, with its signature checked. */
export interface Request {
  type: string
  /** The header as it was sent. Whatever answers the request carries it as its parent. */
  header: string
  /** Tells the router socket which client to answer. */
  route: Uint8Array[]
  metadata: Json
  content: Json
  buffers: Uint8Array[]
}

export interface Outgoing {
  type: string
  /** The header of the request that led to this, as JSON. */
  parent: string
  /** JSON, made on the cell thread so that a value that cannot be sent throws where it was given. */
  content: string
  metadata?: Json
  buffers?: Uint8Array[]
  /** Present on a reply, absent on a broadcast. */
  route?: Uint8Array[]
  /** Present on a display update, which makes an unsent update of the same display pointless. */
  replaces?: string
  /** Present if the sender wants to hear when the socket has taken the message. */
  receipt?: number
}

export interface Printed {
  stream: 'stdout' | 'stderr'
  parent: string
  text: string
}

export type ToSockets = Outgoing | Printed | { command: 'signal' | 'close' }

export type FromSockets =
  | { event: 'request'; request: Request }
  | { event: 'sent'; receipt: number }
  | { event: 'listening' | 'interrupt' | 'terminated' | 'shutdown' | 'closed' }

/** Slots of the array that engines see at `Symbol.for('gaugebook.interrupt')`. */
export const INTERRUPT_PENDING = 0
export const SHIELDED_SECTIONS = 1

/** Slots of the array that only the two threads see. */
export const INTERRUPT_UNHEARD = 0
export const BACKLOG = 1

export interface SocketThreadData {
  connection: Connection
  interrupt: Int32Array
  signals: Int32Array
  kernelInfo: string
}

/** Once this much output is waiting, in the units of `weightOf`, a cell that makes more has to wait. */
export const MAX_BACKLOG = 1_000_000

/** Roughly the characters of text that could be sent in the time that this takes. */
export function weightOf(item: Outgoing | Printed): number {
  if ('stream' in item) return Math.min(item.text.length, MAX_BACKLOG)
  return item.replaces ? 0 : 1000
}
