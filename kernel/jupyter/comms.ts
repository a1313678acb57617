import { randomUUID } from 'node:crypto'
import type { Bytes, Comm, CommMessage, Kernel, Unsubscribe } from './kernel'
import { Listeners } from './listeners'
import { log } from './log'
import type { Json, Request } from './sockets/messages'

type Send = (type: string, content: Json, buffers?: readonly Bytes[], metadata?: Json) => Promise<void>
type Accept = Parameters<Kernel['registerTarget']>[1]

class OpenComm implements Comm {
  readonly messages = new Listeners<[CommMessage]>()
  private readonly closings = new Listeners<[]>()
  closed = false

  constructor(
    readonly id: string,
    readonly target: string,
    private readonly transmit: Send,
  ) {}

  send(data: Json, buffers?: readonly Bytes[]): Promise<void> {
    return this.closed ? Promise.resolve() : this.transmit('comm_msg', { comm_id: this.id, data }, buffers)
  }

  onMessage(listener: (message: CommMessage) => unknown): Unsubscribe {
    return this.messages.add(listener)
  }

  onClose(listener: () => void): Unsubscribe {
    return this.closings.add(listener)
  }

  close(): void {
    if (this.closed) return
    void this.transmit('comm_close', { comm_id: this.id, data: {} })
    void this.ended()
  }

  ended(): Promise<void> {
    this.closed = true
    return this.closings.call()
  }
}

/** The open comms, and the targets that a front end may open more to. */
export class Comms {
  private readonly comms = new Map<string, OpenComm>()
  private readonly targets = new Map<string, Accept>()

  constructor(private readonly send: Send) {}

  open(target: string, { data = {}, metadata, buffers }: Parameters<Kernel['openComm']>[1] = {}): Comm {
    const id = randomUUID().replaceAll('-', '')
    void this.send('comm_open', { comm_id: id, target_name: target, data }, buffers, metadata)
    return this.add(id, target)
  }

  registerTarget(target: string, accept: Accept): Unsubscribe {
    this.targets.set(target, accept)
    return () => void (this.targets.get(target) === accept && this.targets.delete(target))
  }

  /** The open comms, all or those of one target, as `comm_info_reply` lists them. */
  list(target: unknown): Json {
    const listed = [...this.comms.values()].filter((comm) => !target || comm.target === target)
    return Object.fromEntries(listed.map((comm) => [comm.id, { target_name: comm.target }]))
  }

  /** Delivers a `comm_open`, `comm_msg` or `comm_close`, and resolves when its listeners have finished. */
  async receive({ type, content, metadata, buffers }: Request): Promise<void> {
    const id = String(content.comm_id)
    const message: CommMessage = { data: Object(content.data), metadata, buffers }
    const comm = this.comms.get(id)
    if (type === 'comm_open' && !comm) await this.accept(id, String(content.target_name), message)
    else if (type === 'comm_close') await comm?.ended()
    else if (type === 'comm_msg' && comm) await comm.messages.call(message)
    else log(`Ignored ${type}: comm ${JSON.stringify(id)} is ${comm ? 'already' : 'not'} open.`)
  }

  private async accept(id: string, target: string, opening: CommMessage): Promise<void> {
    const comm = this.add(id, target)
    const accept = this.targets.get(target)
    if (!accept) return comm.close()
    try {
      await accept(comm, opening)
    } catch (error) {
      comm.close()
      throw error
    }
  }

  private add(id: string, target: string): OpenComm {
    const comm = new OpenComm(id, target, this.send)
    this.comms.set(id, comm)
    comm.onClose(() => this.comms.delete(id))
    return comm
  }
}
