import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { Interrupted } from '../../engine/host'
import { messageOf } from '../../engine/wording'
import { errorCode } from '../../files/file-error'
import { INTERRUPT_PENDING, SHIELDED_SECTIONS } from '../../jupyter/sockets/messages'
import type { Frame } from './frames'
import type { Handles } from './handles'
import { type Call, GIVEN_UP, type InputThreadData, RUNNING } from './messages'
import { perform } from './perform'
import type { PythonKernel, Send } from './python-kernel'
import { Encoder } from './values'
import { inPython } from './wording'

/** How long an interrupted step gets to roll back before the next call may start regardless. */
const ROLLBACK_MS = 5000

type Outcome = { value: unknown; zone?: string } | { error: unknown }

interface Running {
  call: Call
  controller: AbortController
  settle(outcome: Outcome): void
}

/**
 * Runs Python's calls one at a time, so that each has its own working folder, warnings and interrupt. Messages from
 * an editor's page do not wait for calls, and a new cell waits for them, so it sees every edit made before it.
 */
export class CallQueue {
  private readonly waiting: Frame<Call>[] = []
  private running: Running | undefined
  private working = false
  private recovering: Promise<void> | undefined
  private readonly deliveries = new Map<unknown, Promise<void>>()

  constructor(
    private readonly kernel: PythonKernel,
    private readonly handles: Handles,
    private readonly shared: InputThreadData,
    private readonly send: Send,
  ) {}

  /** The id of the call to which output belongs. */
  get runningId(): number | undefined {
    return this.running?.call.id
  }

  add(frame: Frame<Call>): void {
    this.waiting.push(frame)
    if (!this.working) void this.work()
  }

  /** Drops a call that has not started. */
  withdraw(id: number): void {
    const call = this.waiting.find(({ message }) => message.id === id)?.message
    if (call) call.action = 'withdrawn'
  }

  /** Stops the running call. The interrupt stays pending until a step that was under way has rolled back. */
  interrupt(): void {
    const { interrupt } = this.shared
    this.recovering = (async () => {
      const deadline = performance.now() + ROLLBACK_MS
      await nextTurn()
      while (Atomics.load(interrupt, SHIELDED_SECTIONS) > 0 && performance.now() < deadline) await sleep(5)
      Atomics.store(interrupt, INTERRUPT_PENDING, 0)
    })()
    const error = new Interrupted()
    this.running?.controller.abort(error)
    this.running?.settle({ error })
  }

  /** Hands a page's message to its editor, after that editor's earlier ones. */
  deliver(type: string, content: Record<string, unknown>, buffers: Uint8Array[]): void {
    const id = content.comm_id
    const delivered = (async () => {
      await this.deliveries.get(id)
      // An edit from the page must not be refused for an interrupt that was meant for a call.
      while (Atomics.load(this.shared.interrupt, INTERRUPT_PENDING) === 1) await sleep(5)
      await this.kernel.comms.receive({ type, content, buffers, metadata: {}, header: '', route: [] })
    })().catch((error: unknown) => console.warn(`The editor failed: ${messageOf(error)}`))
    this.deliveries.set(id, delivered)
  }

  /** Ends the cell, and resolves when what waited for that, such as a save, has been done. */
  async finishCell(): Promise<void> {
    this.kernel.endCell()
    await nextTurn()
    await Promise.all(this.deliveries.values())
  }

  private async work(): Promise<void> {
    this.working = true
    for (let frame; (frame = this.waiting[0]); this.waiting.shift()) {
      const call = frame.message
      if (!this.kernel.isRunning(call.cell)) await this.finishCell()
      await this.recovering
      this.kernel.enter(call.cell)
      const outcome = await this.run(frame)
      Atomics.store(this.shared.calls, RUNNING, 0)
      await this.recovering
      this.kernel.closeProgress()
      // A result may view a record's memory, so it is sent before a waiting mouse edit can change that.
      this.reply(call.id, outcome)
      if (call.endsCell) await this.finishCell()
      this.running = undefined
      this.send({ type: 'done', call: call.id })
    }
    this.working = false
  }

  private run({ message: call, buffers }: Frame<Call>): Promise<Outcome> {
    return new Promise((settle) => {
      const controller = new AbortController()
      this.running = { call, controller, settle }
      this.kernel.signal = controller.signal
      if (call.env) replaceEnvironment(call.env)
      Atomics.store(this.shared.calls, RUNNING, call.id)
      if (call.action === 'withdrawn' || Atomics.load(this.shared.calls, GIVEN_UP) === call.id)
        return settle({ error: new Interrupted() })
      const callback = (index: number, args: unknown[]): void =>
        this.sendValue({ type: 'callback', call: call.id, index }, args)
      // In a turn of its own, so that ending a call that never returns does not end this queue with it.
      setImmediate(() =>
        perform(call, { buffers, handles: this.handles, callback }).then(settle, (error) =>
          settle({ error }),
        ),
      )
    })
  }

  private sendValue(message: object, value: unknown, name?: string): void {
    const encoder = new Encoder(this.handles)
    this.send({ ...message, value: encoder.encode(value, name) }, encoder.buffers)
  }

  private reply(id: number, outcome: Outcome): void {
    try {
      if ('error' in outcome) throw outcome.error
      this.sendValue({ type: 'result', call: id, zone: outcome.zone }, outcome.value, this.running?.call.name)
    } catch (error) {
      const { name, stack } = Object(error) as Partial<Error>
      const message = inPython(messageOf(error))
      this.send({ type: 'error', call: id, name, message, code: errorCode(error), stack })
    }
  }
}

function replaceEnvironment(env: Record<string, string>): void {
  for (const name of Object.keys(process.env)) if (!Object.hasOwn(env, name)) delete process.env[name]
  Object.assign(process.env, env)
}
