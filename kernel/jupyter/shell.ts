import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { complete, inspect } from './assistance'
import type { Executor } from './cells/executor'
import { unlessAborted } from './cells/runner'
import type { RemoteCompiler } from './compiler/start'
import { log } from './log'
import type { Notebook } from './notebook'
import type { Link } from './sockets/link'
import { INTERRUPT_PENDING, SHIELDED_SECTIONS, type Json, type Request } from './sockets/messages'

/** Run All sends its cells one by one. After an error, a pause this long means that the last has arrived. */
const ARRIVAL_MS = 30
/** How long an interrupted step gets to roll back before the next cell may start regardless. */
const ROLLBACK_MS = 5000

const COMM_TYPES = new Set(['comm_open', 'comm_msg', 'comm_close'])

/**
 * Decides when each request on the shell channel is handled. Cells run one at a time. Each comm's messages are
 * handled in order, even while a cell awaits, and before any later cell. Questions are answered at once.
 */
export class Shell {
  private readonly cells: Request[] = []
  private readonly commQueues = new Map<unknown, Request[]>()
  private readonly deliveries = new Set<Promise<void>>()
  private readonly questions: Record<string, (content: Json) => Json | Promise<Json>>
  /** Aborted, and replaced, by each interrupt. */
  private untilInterrupt = new AbortController()
  private recovering: Promise<void> | undefined
  private working = false

  constructor(
    private readonly link: Link,
    private readonly notebook: Notebook,
    private readonly executor: Executor,
    compiler: RemoteCompiler,
    kernelInfo: Json,
  ) {
    this.questions = {
      kernel_info_request: () => kernelInfo,
      comm_info_request: (content) => ({ comms: notebook.comms.list(content.target_name) }),
      complete_request: (content) => complete(compiler, content),
      inspect_request: (content) => inspect(compiler, content),
      is_complete_request: (content) => compiler.completeness(String(content.code)),
      history_request: (content) => ({ history: executor.history.find(content) }),
    }
  }

  receive(request: Request): void {
    if (request.type === 'execute_request') {
      this.cells.push(request)
      if (!this.working) void this.runCells()
    } else if (COMM_TYPES.has(request.type)) this.queueForComm(request)
    else if (Object.hasOwn(this.questions, request.type)) void this.answer(request)
    else {
      log(`Ignored ${JSON.stringify(request.type)}, which this kernel does not handle.`)
      this.announce(request, 'busy')
      this.announce(request, 'idle')
    }
  }

  /** Stops the running cell, and stops waiting for comm listeners. */
  interrupt(): void {
    this.recovering = this.recover()
    this.notebook.cell?.interrupt()
    this.untilInterrupt.abort()
    this.untilInterrupt = new AbortController()
  }

  /** Resolves when every comm message that has arrived has been handled. */
  async commsHandled(): Promise<void> {
    await Promise.all(this.deliveries)
  }

  /** Keeps the interrupt pending until the steps that were under way have seen it and rolled back. */
  private async recover(): Promise<void> {
    const deadline = performance.now() + ROLLBACK_MS
    await nextTurn()
    while (Atomics.load(this.link.interrupt, SHIELDED_SECTIONS) > 0 && performance.now() < deadline)
      await sleep(5)
    Atomics.store(this.link.interrupt, INTERRUPT_PENDING, 0)
  }

  private announce({ header }: Request, state: 'busy' | 'idle'): void {
    this.link.broadcast('status', header, { execution_state: state })
    // Front ends show the last status that they heard, whichever request it was about.
    const running = this.notebook.cell?.request
    if (state === 'idle' && running) this.announce(running, 'busy')
  }

  private async answer(request: Request): Promise<void> {
    this.announce(request, 'busy')
    const asked = async (): Promise<Json> => ({
      status: 'ok',
      ...(await this.questions[request.type](request.content)),
    })
    this.link.reply(request, await asked().catch(refusal))
    this.announce(request, 'idle')
  }

  private queueForComm(request: Request): void {
    const id = request.content.comm_id
    const waiting = this.commQueues.get(id)
    if (waiting) return void waiting.push(request)
    this.commQueues.set(id, [request])
    const delivery = this.deliverAll(id).finally(() => this.deliveries.delete(delivery))
    this.deliveries.add(delivery)
  }

  private async deliverAll(id: unknown): Promise<void> {
    for (let request; (request = this.commQueues.get(id)!.shift());) {
      // An edit from the page must not be refused for an interrupt that was meant for a cell.
      while (Atomics.load(this.link.interrupt, INTERRUPT_PENDING) === 1) await sleep(5)
      this.announce(request, 'busy')
      await this.deliver(request)
      this.announce(request, 'idle')
    }
    this.commQueues.delete(id)
  }

  private deliver(request: Request): Promise<unknown> {
    // In a turn of its own, so that ending a listener that never returns does not end this queue with it.
    const delivered = new Promise((resolve) => setImmediate(() => resolve(this.notebook.deliver(request))))
    return unlessAborted(delivered, this.untilInterrupt.signal).catch(() => undefined)
  }

  private async runCells(): Promise<void> {
    this.working = true
    for (let request; (request = this.cells.shift());) {
      this.announce(request, 'busy')
      const { signal } = this.untilInterrupt
      await this.commsHandled()
      await this.recovering
      const replying = this.executor.execute(request).catch(refusal)
      // An interrupt during that wait was meant for this cell.
      if (signal.aborted) this.notebook.cell?.interrupt()
      const reply = await replying
      await this.recovering
      this.notebook.endCell()
      // What waits for the cell's end, such as a save that was held back, is done before anyone hears that it has ended.
      await new Promise(setImmediate)
      const { silent, stop_on_error: stopOnError } = request.content
      const skipped =
        reply.status === 'error' && silent !== true && stopOnError !== false ? await this.takeQueued() : []
      this.finish(request, reply)
      for (const each of skipped) {
        this.announce(each, 'busy')
        this.finish(each, { status: 'aborted' })
      }
    }
    this.working = false
  }

  private finish(request: Request, reply: Json): void {
    this.link.reply(request, { execution_count: this.executor.count, ...reply })
    this.announce(request, 'idle')
  }

  private async takeQueued(): Promise<Request[]> {
    for (let seen = -1; seen < this.cells.length; await sleep(ARRIVAL_MS)) seen = this.cells.length
    return this.cells.splice(0)
  }
}

function refusal(error: Error): Json {
  log(`A request failed: ${error.stack}`)
  return {
    status: 'error',
    ename: error.name,
    evalue: error.message,
    traceback: [`${error.name}: ${error.message}`],
  }
}
