import { cpSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { onTestFinished, vi } from 'vitest'
import { setCurrentKernel } from '../../kernel/jupyter'
import { insertBuffers } from '../../kernel/jupyter/buffer-paths'
import { Replica } from '../../widget/worker/replica'
import { temporaryFolder } from '../temporary-folder'

const overTheWire = (data) => JSON.parse(JSON.stringify(data))

/** A kernel with no sockets. Messages wait in queues, so that a test decides when each arrives. */
export class Notebook {
  hasFrontEnd = true
  variables = {}
  comms = []
  outputs = []
  warnings = []
  notes = []

  constructor(folder = temporaryFolder()) {
    this.folder = folder
    setCurrentKernel(this)
    const warn = vi.spyOn(console, 'warn').mockImplementation((text) => this.warnings.push(text))
    const info = vi.spyOn(console, 'info').mockImplementation((text) => this.notes.push(text))
    onTestFinished(() => {
      info.mockRestore()
      warn.mockRestore()
      setCurrentKernel(undefined)
    })
  }

  get busy() {
    return !!this.running
  }

  nameOf(value) {
    return Object.keys(this.variables).find((name) => this.variables[name] === value)
  }

  async cellFinished() {
    await this.running
  }

  async publish(type, content) {
    this.outputs.push({ type, ...content })
  }

  openComm(_, { data, buffers }) {
    const comm = new Comm(String(this.comms.length), data.state)
    // The state that a page starts from, with the bytes of its picture.
    comm.opening = overTheWire(data.state)
    insertBuffers(comm.opening, data.buffer_paths, buffers)
    this.comms.push(comm)
    return comm
  }

  /** Runs a cell, once the messages that have reached the kernel are dealt with. */
  async run(code, cellId) {
    for (const comm of this.comms) await comm.handled
    let finish
    this.running = new Promise((resolve) => (finish = resolve))
    this.cellId = cellId
    try {
      return await code()
    } finally {
      this.running = this.cellId = undefined
      finish()
      await nextTurn()
    }
  }

  /** Shows the newest editor in a page, and waits for it to load. */
  async page(comm = this.comms.at(-1)) {
    const page = new Page(comm)
    await page.settle()
    return page
  }

  /** A new kernel, which has only the files. */
  restart() {
    const folder = temporaryFolder()
    cpSync(this.folder, folder, { recursive: true })
    return new Notebook(folder)
  }

  path(name) {
    return path.join(this.folder, name)
  }

  script(name = 'temp.qc.json') {
    return JSON.parse(readFileSync(this.path(name), 'utf8'))
  }
}

class Comm {
  closed = false
  pages = []
  closings = []
  handled = Promise.resolve()

  constructor(id, state) {
    Object.assign(this, { id, state })
  }

  async send(data, buffers = []) {
    if (data.method === 'update') Object.assign(this.state, overTheWire(data.state))
    if (data.state?.notices) for (const page of this.pages) page.setNotices?.(this.state.notices)
    if (data.method !== 'custom' || this.closed) return
    const copy = (view) => view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength)
    for (const page of this.pages) page.inbox.push([overTheWire(data.content), buffers.map(copy)])
  }

  onMessage(listener) {
    this.listener = listener
  }

  onClose(listener) {
    this.closings.push(listener)
  }

  close() {
    this.closed = true
    for (const listener of this.closings) listener()
  }

  receive(content) {
    const message = { data: { method: 'custom', content: overTheWire(content) }, buffers: [] }
    this.handled = this.handled.then(() => this.listener(message))
  }
}

/** A browser page: the worker's replica, and the messages on their way to it and from it. */
export class Page {
  replica = new Replica()
  inbox = []
  outbox = []
  statuses = []
  unsaved = null
  reloads = 0
  /** The size in bytes of each message so far. */
  sizes = { sent: [], received: [] }

  constructor(comm) {
    this.comm = comm
    comm.pages.push(this)
    this.replica.connect(comm.state, (event) => {
      if (event.type === 'send') this.outbox.push(event.part)
      if (event.part?.text.match(/^\{"type":"fetch".*"from":0\}/) && this.status?.loading === null)
        this.reloads++
      if (event.type === 'status') this.statuses[event.series] = event.status
      if (event.type === 'unsaved') this.unsaved = event.changes
    })
  }

  get series() {
    return this.seriesAt(0)
  }

  /** A series whose methods wait their turn in the worker's queue, as the page's requests do. */
  seriesAt(index) {
    const { replica } = this
    return new Proxy(replica.series[index], {
      get: (series, name) =>
        typeof series[name] === 'function'
          ? (...args) => replica.run(() => series[name](...args))
          : series[name],
    })
  }

  get record() {
    return this.series.record
  }

  get status() {
    return this.statuses[0]
  }

  get notices() {
    const { notices, doubts } = this.status
    return [...notices.map(({ text }) => text), ...doubts.map(({ message }) => message)].join('\n')
  }

  /** Selects points by hand and sets them to `value`. */
  assign(indices, value, series = this.series) {
    return series.apply([
      { method: 'SELECTION', args: [indices] },
      { method: 'CHANGE_VALUES', args: ['ASSIGN', value] },
    ])
  }

  /** Adds to the points, so that an edit made twice would show. */
  add(indices, amount) {
    return this.series.apply([
      { method: 'SELECTION', args: [indices] },
      { method: 'CHANGE_VALUES', args: ['ADD', amount] },
    ])
  }

  /** Presses a notice's button. */
  async press(label) {
    const { command } = this.status.notices.flatMap((n) => n.actions ?? []).find((a) => a.label === label)
    this.replica.command(0, command)
    await this.settle()
  }

  async sendToKernel(count = Infinity) {
    for (const part of this.outbox.splice(0, count)) {
      this.sizes.sent.push(JSON.stringify(part).length)
      this.comm.receive(part)
    }
    await nextTurn()
  }

  async readFromKernel(count = Infinity) {
    for (const [message, buffers] of this.inbox.splice(0, count)) {
      this.sizes.received.push(buffers.reduce((sum, b) => sum + b.byteLength, JSON.stringify(message).length))
      await this.replica.receive(message, buffers)
    }
  }

  /** Carries messages both ways until there are no more. */
  async settle() {
    do {
      await this.sendToKernel()
      await this.readFromKernel()
    } while (this.outbox.length + this.inbox.length > 0)
  }
}
