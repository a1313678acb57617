import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { EventEmitter, once } from 'node:events'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { createInterface } from 'node:readline'
import { stripVTControlCharacters } from 'node:util'
import { afterAll, beforeAll } from 'vitest'
import { jupyterEnvironment } from '../../kernel/cli/jupyterlab'
import { venvPython } from '../../kernel/cli/python'
import { venv } from '../jupyter'

/** A real kernel in an empty folder far from the checkout, driven by Python's jupyter_client. */
export class Client {
  /** Every message so far: `{ channel, type, parent, content, metadata, buffers }`. */
  messages = []
  /** What the kernel has written to Jupyter's log. */
  log = ''
  events = new EventEmitter().setMaxListeners(0)

  async start() {
    this.home = realpathSync(mkdtempSync(path.join(tmpdir(), 'gaugebook-kernel-')))
    this.folder = path.join(this.home, 'my notebooks')
    mkdirSync(this.folder)
    this.bridge = spawn(venvPython(venv), [path.join(import.meta.dirname, 'bridge.py'), this.folder], {
      env: jupyterEnvironment(venv, this.home),
    })
    this.exited = once(this.bridge, 'exit')
    this.bridge.stderr.on('data', (chunk) => {
      this.log += chunk
      this.events.emit('change')
    })
    createInterface(this.bridge.stdout).on('line', (line) => {
      const event = JSON.parse(line)
      if (event.done) return this.events.emit(event.done, event.result)
      this.messages.push({ ...event, buffers: event.buffers.map((text) => Buffer.from(text, 'base64')) })
      this.events.emit('change')
    })
    await Promise.race([
      once(this.events, 'start'),
      this.exited.then(() => Promise.reject(new Error(`The kernel did not start:\n${this.log}`))),
    ])
    return this
  }

  async stop() {
    this.bridge.stdin.end()
    await this.exited
    rmSync(this.home, { recursive: true, force: true })
  }

  /** Calls one of the actions in bridge.py. */
  async act(action, args = {}) {
    const id = randomUUID()
    this.bridge.stdin.write(`${JSON.stringify({ id, action, arguments: args })}\n`)
    return (await once(this.events, id))[0]
  }

  /** Writes files, by path from the notebook's folder. */
  write(files) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true })
      writeFileSync(path.join(this.folder, name), text)
    }
  }

  async until(condition) {
    for (; ; await once(this.events, 'change')) {
      const found = condition()
      if (found) return found
    }
  }

  /** Sends a message. Its `done` resolves, once the kernel is idle about it, to the reply and the broadcasts. */
  send(type, content = {}, { channel = 'shell', buffers = [], metadata = {} } = {}) {
    const id = randomUUID()
    const start = this.messages.length
    const encoded = buffers.map((bytes) => Buffer.from(bytes).toString('base64'))
    void this.act('send', { channel, id, type, content, metadata, buffers: encoded })
    const answers = () => this.messages.slice(start).filter(({ parent }) => parent === id)
    const reply = () => answers().find((message) => message.channel === channel)
    const idle = () => answers().some((message) => message.content.execution_state === 'idle')
    const done = this.until(
      () => idle() && (type.startsWith('comm_') && !type.endsWith('request') ? true : reply()),
    )
    return {
      id,
      printed: (text) => this.until(() => summarize(answers()).stdout.includes(text)),
      done: done.then(() => ({ reply: reply()?.content, replyType: reply()?.type, ...summarize(answers()) })),
    }
  }

  async ask(type, content, options) {
    return (await this.send(type, content, options).done).reply
  }

  /** Starts a cell, as JupyterLab would unless `fields` say otherwise. */
  begin(code, fields = {}, options = {}) {
    const defaults = { silent: false, store_history: true, allow_stdin: true, stop_on_error: true }
    return this.send('execute_request', { code, user_expressions: {}, ...defaults, ...fields }, options)
  }

  run(...args) {
    return this.begin(...args).done
  }

  /** The plain text of a cell's result. An error rejects. */
  async value(...args) {
    const { error, result } = await this.run(...args)
    if (error) throw new Error(error)
    return result
  }
}

function summarize(answers) {
  const broadcasts = answers.filter(({ channel }) => channel === 'iopub')
  const of = (type) => broadcasts.filter((message) => message.type === type).map(({ content }) => content)
  const stream = (name) =>
    of('stream')
      .flatMap((content) => (content.name === name ? content.text : []))
      .join('')
  const [error] = of('error')
  return {
    broadcasts,
    of,
    types: broadcasts.map(({ type }) => type),
    stdout: stream('stdout'),
    stderr: stream('stderr'),
    result: of('execute_result')[0]?.data['text/plain'],
    error: error && stripVTControlCharacters(error.traceback.join('\n')),
  }
}

/** One kernel for all the tests of a file. */
export function sharedKernel() {
  const client = new Client()
  beforeAll(() => client.start())
  afterAll(() => client.stop())
  return client
}
