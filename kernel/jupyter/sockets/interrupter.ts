import { setTimeout as sleep } from 'node:timers/promises'
import { INTERRUPT_PENDING, INTERRUPT_UNHEARD, SHIELDED_SECTIONS, type SocketThreadData } from './messages'

const POLL_MS = 20
const LOOKS = 50_000
/** How long the cell thread gets to stop by itself, counted from the end of any shielded section. */
const GRACE_MS = 200
/** After this long, any moment outside a shielded section will do. */
const PATIENCE_MS = 2000

/** Stops what the cell thread is doing: by asking, and if it does not answer, by ending its running JavaScript. */
export class Interrupter {
  private watching = false

  constructor(
    private readonly shared: Pick<SocketThreadData, 'interrupt' | 'signals'>,
    private readonly tell: (event: 'interrupt' | 'terminated') => void,
  ) {}

  async interrupt(): Promise<void> {
    Atomics.store(this.shared.signals, INTERRUPT_UNHEARD, 1)
    Atomics.store(this.shared.interrupt, INTERRUPT_PENDING, 1)
    this.tell('interrupt')
    if (this.watching) return
    this.watching = true
    try {
      for (let waited = 0, unshielded = 0; this.unheard; waited += POLL_MS) {
        await sleep(POLL_MS)
        unshielded = this.shielded ? 0 : unshielded + POLL_MS
        if (unshielded < (waited < PATIENCE_MS ? GRACE_MS : POLL_MS)) continue
        if (await this.terminate()) waited = 0
        unshielded = 0
      }
    } finally {
      this.watching = false
    }
  }

  private get unheard(): boolean {
    return Atomics.load(this.shared.signals, INTERRUPT_UNHEARD) === 1
  }

  /** Looks many times, because a loop of edits that are all refused is outside a section only for instants. */
  private get shielded(): boolean {
    for (let look = 0; look < LOOKS; look++)
      if (Atomics.load(this.shared.interrupt, SHIELDED_SECTIONS) === 0) return false
    return true
  }

  private async terminate(): Promise<boolean> {
    if (!this.unheard) return false
    // This session is between two threads of one process. It opens no port.
    const { Session } = await import('node:inspector/promises')
    const session = new Session()
    session.connectToMainThread()
    try {
      // Native code cannot be stopped. Wait until it returns, and see whether there is still anything to stop.
      await session.post('Runtime.evaluate', { expression: '0' })
      await sleep(POLL_MS)
      if (!this.unheard || this.shielded) return false
      await session.post('Runtime.terminateExecution')
      this.tell('terminated')
      // The handler of the first request may be what was ended.
      this.tell('interrupt')
      return true
    } finally {
      session.disconnect()
    }
  }
}
