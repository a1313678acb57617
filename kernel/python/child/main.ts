// The Node process that Python starts. It hears on its standard input, and answers on its standard output.
import { format } from 'node:util'
import { input, shared } from './start-input'
import { messageOf } from '../../engine/wording'
import '../../figures/show-records'
import { setCurrentKernel } from '../../jupyter/kernel'
import { INTERRUPT_UNHEARD, SHIELDED_SECTIONS } from '../../jupyter/sockets/messages'
import { CallQueue } from './call-queue'
import { writeFrame } from './frames'
import { Handles } from './handles'
import type { FromInput } from './messages'
import { PythonKernel, type Send } from './python-kernel'
import { inPython } from './wording'

const send: Send = (message, buffers) => {
  try {
    writeFrame(1, { call: queue.runningId, ...message }, buffers)
  } catch (error) {
    // Python has gone. What is under way, which may be a save, carries on until the input closes.
    if (!['EPIPE', 'EOF'].includes((error as NodeJS.ErrnoException).code!)) throw error
  }
}

const handles = new Handles()
const kernel = setCurrentKernel(new PythonKernel(send, handles))
const queue: CallQueue = new CallQueue(kernel, handles, shared, send)

Object.assign(globalThis, {
  [Symbol.for('gaugebook.interrupt')]: shared.interrupt,
  [Symbol.for('gaugebook.notebook')]: kernel.services,
})
console.warn = (...args) => send({ type: 'warning', text: inPython(format(...args)) })
console.info = (...args) => send({ type: 'note', text: inPython(format(...args)) })
for (const event of ['unhandledRejection', 'uncaughtException'])
  process.on(event, (error) => error?.name === 'Interrupted' || console.warn(messageOf(error)))

input.on('error', (error) => {
  console.error(error)
  process.exit(1)
})
input.on('message', (news: FromInput) => {
  if (news === 'closed') void queue.finishCell().finally(() => process.exit(0))
  else if (news === 'terminated') Atomics.store(shared.interrupt, SHIELDED_SECTIONS, 0)
  else if (news === 'interrupt') {
    if (Atomics.exchange(shared.signals, INTERRUPT_UNHEARD, 0) === 1) queue.interrupt()
  } else {
    const { message, buffers } = news
    if (message.type === 'call') queue.add({ message, buffers })
    else if (message.type === 'interrupt') queue.withdraw(message.id)
    else if (message.type === 'release') handles.release(message.handle)
    else queue.deliver(message.type, message.content, buffers)
  }
})
