import { EventEmitter } from 'node:events'
import path from 'node:path'
import { Worker } from 'node:worker_threads'
import type { Bytes } from '../kernel'
import type { Connection } from './connection'
import { BACKLOG, INTERRUPT_UNHEARD, MAX_BACKLOG, SHIELDED_SECTIONS, weightOf } from './messages'
import type { FromSockets, Json, Outgoing, Printed, Request, SocketThreadData } from './messages'

interface LinkEvents {
  request: [Request]
  listening: []
  interrupt: []
  shutdown: []
  closed: []
  error: [Error]
}

function copyBytes(bytes: Bytes): Uint8Array {
  if (ArrayBuffer.isView(bytes))
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice()
  if (bytes instanceof ArrayBuffer) return new Uint8Array(bytes.slice(0))
  throw new TypeError(`A message's buffers must be typed arrays or ArrayBuffers, not ${typeof bytes}.`)
}

/** The cell thread's end of the socket thread. Everything that it is given goes out in the order given. */
export class Link extends EventEmitter<LinkEvents> {
  readonly interrupt: Int32Array = new Int32Array(new SharedArrayBuffer(8))
  private readonly signals = new Int32Array(new SharedArrayBuffer(8))
  private readonly receipts = new Map<number, () => void>()
  private readonly thread: Worker
  private lastReceipt = 0

  constructor(connection: Connection, kernelInfo: Json) {
    super()
    const { interrupt, signals } = this
    const workerData: SocketThreadData = {
      connection,
      interrupt,
      signals,
      kernelInfo: JSON.stringify(kernelInfo),
    }
    this.thread = new Worker(path.join(__dirname, 'sockets.worker.js'), { workerData })
    this.thread.on('message', (message: FromSockets) => this.receive(message))
    this.thread.on('error', (error) => this.emit('error', error))
  }

  print(printed: Printed): void {
    if (printed.text) this.post(printed)
  }

  broadcast(type: string, parent: string, content: Json): void {
    const replaces =
      type === 'update_display_data' ? (content.transient as { display_id: string }).display_id : undefined
    this.post({ type, parent, content: JSON.stringify(content), replaces })
  }

  /** Broadcasts with buffers, and resolves when the socket has taken the message. */
  stream(
    type: string,
    parent: string,
    content: Json,
    buffers: readonly Bytes[] = [],
    metadata?: Json,
  ): Promise<void> {
    const receipt = ++this.lastReceipt
    this.post({
      type,
      parent,
      content: JSON.stringify(content),
      metadata,
      buffers: buffers.map(copyBytes),
      receipt,
    })
    return new Promise((resolve) => this.receipts.set(receipt, resolve))
  }

  reply({ type, header, route }: Request, content: Json): void {
    this.post({
      type: type.replace(/request$/, 'reply'),
      parent: header,
      route,
      content: JSON.stringify(content),
    })
  }

  command(command: 'signal' | 'close'): void {
    this.thread.postMessage({ command })
  }

  private post(item: Outgoing | Printed): void {
    // Blocking is the only brake on a loop that prints without ever awaiting.
    for (let backlog; (backlog = Atomics.load(this.signals, BACKLOG)) > MAX_BACKLOG;)
      Atomics.wait(this.signals, BACKLOG, backlog, 100)
    const buffers = 'buffers' in item ? item.buffers : undefined
    this.thread.postMessage(
      item,
      buffers?.map(({ buffer }) => buffer as ArrayBuffer),
    )
    Atomics.add(this.signals, BACKLOG, weightOf(item))
  }

  private receive(message: FromSockets): void {
    if (message.event === 'request') this.emit('request', message.request)
    else if (message.event === 'sent') {
      this.receipts.get(message.receipt)?.()
      this.receipts.delete(message.receipt)
    } else if (message.event === 'terminated') {
      // A section that opened in the last instant changed nothing, but was ended before it could count itself out.
      Atomics.store(this.interrupt, SHIELDED_SECTIONS, 0)
    } else if (message.event !== 'interrupt') this.emit(message.event)
    else if (Atomics.exchange(this.signals, INTERRUPT_UNHEARD, 0) === 1) this.emit('interrupt')
  }
}
