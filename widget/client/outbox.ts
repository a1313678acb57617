/** No message waits longer than this, whatever holds it. */
const LONGEST_HOLD_MS = 250

/** Messages on their way to the kernel, in order. They can be held back for a moment. */
export class Outbox<Message> {
  private readonly waiting: Message[] = []
  private holds = 0
  private timer: ReturnType<typeof setTimeout> | undefined

  constructor(private readonly deliver: (message: Message) => void) {}

  send(message: Message): void {
    this.waiting.push(message)
    if (this.holds === 0) this.flush()
    else this.timer ??= setTimeout(() => this.flush(), LONGEST_HOLD_MS)
  }

  /** Holds messages until `work` has ended, however it ends. */
  async holdFor(work: Promise<unknown>): Promise<void> {
    this.holds++
    await Promise.allSettled([work])
    this.holds--
    this.flush()
  }

  private flush(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    for (const message of this.waiting.splice(0)) this.deliver(message)
  }
}
