// The socket thread. It never runs a cell, so the heartbeat and the control channel always answer.
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parentPort, Worker, workerData } from 'node:worker_threads'
import { Publisher, Reply, Router } from 'zeromq'
import { log } from '../log'
import { isOrphaned, signalProcessGroup } from '../process-group'
import { Interrupter } from './interrupter'
import { BACKLOG } from './messages'
import type { FromSockets, Outgoing, Request, SocketThreadData, ToSockets } from './messages'
import { Outbox } from './outbox'
import { Wire } from './wire'

/** Jupyter waits 2.5 s for a kernel to leave before it signals it. */
const SHUTDOWN_MS = 2200
/**
 * After a crash, clients wait at the same ports, and each of their sockets tries again every 100 to 200 ms. What is
 * broadcast before a client is back never reaches it, and Jupyter's server skips its own check for that if the kernel
 * died busy. So output starts this long after the ports open, while the compiler is loading anyway.
 */
const REJOIN_MS = 500

const shared = workerData as SocketThreadData
const port = parentPort!
const tell = (event: FromSockets, transfer: ArrayBuffer[] = []): void => port.postMessage(event, transfer)

// With no high-water mark a slow client delays messages; with one it would lose them.
const options = { linger: 500, sendHighWaterMark: 0, ipv6: shared.connection.addresses.shell.includes('::') }
const sockets = {
  shell: new Router({ ...options, handover: true }),
  control: new Router({ ...options, handover: true }),
  stdin: new Router(options),
  iopub: new Publisher(options),
  hb: new Reply(options),
}
const wire = new Wire(shared.connection)
const interrupter = new Interrupter(shared, (event) => tell({ event }))
const outbox = new Outbox(transmit, (weight) => {
  Atomics.sub(shared.signals, BACKLOG, weight)
  Atomics.notify(shared.signals, BACKLOG)
})

let rejoined: Promise<void> | undefined

async function transmit(message: Outgoing): Promise<void> {
  await rejoined
  // The cell that a shutdown has stopped may reply after the sockets have closed.
  if (sockets.iopub.closed) return
  try {
    await (message.route ? sockets.shell : sockets.iopub).send(wire.encode(message))
  } catch (error) {
    log(`Could not send ${message.type}: ${(error as Error).message}`)
  }
  if (message.receipt !== undefined) tell({ event: 'sent', receipt: message.receipt })
}

function broadcast(type: string, parent: string, content: object): void {
  const message = { type, parent, content: JSON.stringify(content) }
  outbox.add(message, 0)
}

async function* requests(channel: 'shell' | 'control' | 'stdin'): AsyncGenerator<Request> {
  for await (const frames of sockets[channel]) {
    try {
      yield wire.decode(frames)
    } catch (error) {
      log(`Dropped a message on the ${channel} channel: ${(error as Error).message}.`)
    }
  }
}

function interrupt(): void {
  interrupter.interrupt().catch((error: Error) => log(`Could not interrupt: ${error.message}`))
}

let expectingEcho = false

/** Stops the programs that cells are running too, as Ctrl+C would. The signal also comes back to this process. */
function interruptAll(): void {
  interrupt()
  expectingEcho ||= signalProcessGroup('SIGINT')
}

function hearSignal(): void {
  if (expectingEcho) expectingEcho = false
  else interrupt()
}

let leaving = false
function shutDown(): void {
  if (leaving) return
  leaving = true
  interrupt()
  tell({ event: 'shutdown' })
  setTimeout(() => signalProcessGroup('SIGKILL') || process.kill(process.pid, 'SIGKILL'), SHUTDOWN_MS)
}

/** Answers what must not wait for a cell. False for any other request. */
async function answer({ type, header: parent, route, content }: Request, socket: Router): Promise<boolean> {
  const replies: Record<string, string | undefined> = {
    kernel_info_request: shared.kernelInfo,
    interrupt_request: JSON.stringify({ status: 'ok' }),
    shutdown_request: JSON.stringify({ status: 'ok', restart: content.restart === true }),
  }
  if (!Object.hasOwn(replies, type)) return false
  const reply = { type: type.replace(/request$/, 'reply'), parent, content: replies[type]! }
  if (type === 'interrupt_request') interruptAll()
  await socket.send(wire.encode({ ...reply, route }))
  if (type === 'shutdown_request') {
    outbox.add(reply, 0)
    shutDown()
  }
  return true
}

async function serveControl(): Promise<void> {
  for await (const request of requests('control')) {
    broadcast('status', request.header, { execution_state: 'busy' })
    if (!(await answer(request, sockets.control))) log(`Ignored ${request.type} on the control channel.`)
    broadcast('status', request.header, { execution_state: 'idle' })
  }
}

async function serveShell(): Promise<void> {
  for await (const request of requests('shell')) {
    // Clients older than protocol 5.4 may ask here.
    if (request.type === 'shutdown_request') await answer(request, sockets.shell)
    else
      tell(
        { event: 'request', request },
        request.buffers.map(({ buffer }) => buffer as ArrayBuffer),
      )
  }
}

async function serveStdin(): Promise<void> {
  for await (const request of requests('stdin')) log(`Ignored ${request.type}: no input was asked for.`)
}

async function serveHeartbeat(): Promise<void> {
  for await (const frames of sockets.hb) await sockets.hb.send(frames)
}

async function close(): Promise<void> {
  await Promise.race([outbox.emptied(), sleep(500)])
  for (const socket of Object.values(sockets)) socket.close()
  tell({ event: 'closed' })
}

async function listen(): Promise<void> {
  for (const [channel, address] of Object.entries(shared.connection.addresses))
    await sockets[channel as keyof typeof sockets].bind(address).catch((error: Error) => {
      throw new Error(`The kernel cannot listen at ${address}: ${error.message}`)
    })
  rejoined = sleep(REJOIN_MS)
  broadcast('status', '{}', { execution_state: 'starting' })
  port.on('message', (item: ToSockets) => {
    if (!('command' in item)) outbox.add(item)
    else if (item.command === 'close') void close()
    else hearSignal()
  })
  new Worker(path.join(__dirname, 'signal.worker.js')).on('message', hearSignal)
  setInterval(() => isOrphaned() && shutDown(), 1000)
  tell({ event: 'listening' })
  await Promise.all([serveControl(), serveShell(), serveStdin(), serveHeartbeat()])
}

void listen()
