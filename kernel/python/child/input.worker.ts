// Reads what Python sends. It has a thread of its own so as to hear an interrupt, or Python's end, during a long step.
import net from 'node:net'
import { parentPort, workerData } from 'node:worker_threads'
import { Interrupter } from '../../jupyter/sockets/interrupter'
import { frameReader } from './frames'
import { type FromInput, type FromPython, GIVEN_UP, type InputThreadData, RUNNING } from './messages'

/** How long the main thread gets to save what it holds, once Python has gone. */
const LAST_WORK_MS = 3000

const shared = workerData as InputThreadData
const tell = (news: FromInput, transfer?: ArrayBuffer[]): void => parentPort!.postMessage(news, transfer)
const interrupter = new Interrupter(shared, tell)

const onread = frameReader<FromPython>((frame) => {
  const { message, buffers } = frame
  if (message.type === 'interrupt') {
    // The main thread writes RUNNING and then reads GIVEN_UP, so one of the two threads sees the other's note.
    Atomics.store(shared.calls, GIVEN_UP, message.id)
    if (Atomics.load(shared.calls, RUNNING) === message.id) return void interrupter.interrupt()
  }
  tell(
    frame,
    buffers.map(({ buffer }) => buffer as ArrayBuffer),
  )
})

const options = { fd: 0, readable: true, writable: false, onread }
new net.Socket(options)
  .on('error', () => undefined)
  .on('close', () => {
    if (Atomics.load(shared.calls, RUNNING) !== 0) void interrupter.interrupt()
    tell('closed')
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), LAST_WORK_MS)
  })
