import { setTimeout as sleep } from 'node:timers/promises'
import { weightOf, type Outgoing, type Printed } from './messages'
import { RateLimit } from './rate-limit'

const BATCH_MS = 40
const BATCH_CHARACTERS = 200_000
/** A batch that switches between stdout and stderr more often than this is grouped by stream. */
const MAX_SWITCHES = 40

interface Entry {
  message: Outgoing
  weight: number
}

/** Cuts text into pieces of at most `size`, never inside a surrogate pair. */
function* pieces(text: string, size: number): Generator<string> {
  for (let start = 0; start < text.length;) {
    const end = start + size - ((text.codePointAt(start + size - 1) ?? 0) > 0xffff ? 1 : 0)
    yield text.slice(start, end)
    start = end
  }
}

/** Sends output in order and one message at a time, with printed text batched, at a pace the server accepts. */
export class Outbox {
  private readonly queue: Entry[] = []
  private readonly limit = new RateLimit()
  private batch: Printed[] = []
  private batchWeight = 0
  private timer: NodeJS.Timeout | undefined
  private draining: Promise<void> | undefined

  /** `release` hears the weight of what has left, so that the cell thread may add more. */
  constructor(
    private readonly transmit: (message: Outgoing) => Promise<void>,
    private readonly release: (weight: number) => void,
  ) {}

  /** `weight` is what the sender added to the backlog for this item. */
  add(item: Outgoing | Printed, weight = weightOf(item)): void {
    if ('stream' in item) return this.print(item)
    this.flush()
    const last = this.queue.at(-1)
    if (item.replaces && last?.message.replaces === item.replaces) last.message = item
    else this.queue.push({ message: item, weight })
    this.draining ??= this.drain()
  }

  /** Resolves when everything added so far has been sent. */
  async emptied(): Promise<void> {
    this.flush()
    await this.draining
  }

  private print(printed: Printed): void {
    if (this.batch.length > 0 && this.batch[0].parent !== printed.parent) this.flush()
    const { batch } = this
    const run = batch
      .slice(batch.length > MAX_SWITCHES ? -2 : -1)
      .find(({ stream }) => stream === printed.stream)
    if (run) run.text += printed.text
    else batch.push({ ...printed })
    this.batchWeight += weightOf(printed)
    if (this.batchWeight >= BATCH_CHARACTERS) this.flush()
    else this.timer ??= setTimeout(() => this.flush(), BATCH_MS)
  }

  private flush(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    for (const { stream, parent, text: whole } of this.batch)
      for (const text of pieces(whole, BATCH_CHARACTERS))
        this.queue.push({
          message: { type: 'stream', parent, content: JSON.stringify({ name: stream, text }) },
          weight: 0,
        })
    this.batch = []
    if (this.batchWeight === 0) return
    this.queue[this.queue.length - 1].weight += this.batchWeight
    this.batchWeight = 0
    this.draining ??= this.drain()
  }

  private async drain(): Promise<void> {
    while (this.queue.length > 0) {
      const wait = this.limit.admit(this.queue[0].message, performance.now())
      if (wait > 0) {
        await sleep(wait)
        continue
      }
      const { message, weight } = this.queue.shift()!
      await this.transmit(message)
      this.release(weight)
    }
    this.draining = undefined
  }
}
