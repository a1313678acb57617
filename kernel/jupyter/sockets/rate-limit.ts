import type { Outgoing } from './messages'

// Jupyter Server discards output beyond 1,000 messages or 1 MB of printed text a second, averaged over three
// seconds. It times messages as it handles them, and a busy one may handle two bursts together, so two must fit.
const WINDOW_MS = 3200
const MAX_MESSAGES = 1450
const MAX_BYTES = 1_450_000
const ENVELOPE_BYTES = 600
const UNCOUNTED = new Set(['status', 'comm_open', 'execute_input'])

/** Mirrors the server's count of recent output, so that the kernel slows down where the server would discard. */
export class RateLimit {
  private recent: { time: number; bytes: number }[] = []
  private bytes = 0

  /** Counts the message and returns 0 if it may go at `now`; otherwise returns how many ms to wait. */
  admit({ type, content, route }: Outgoing, now: number): number {
    if (type === 'status' && content.includes('"idle"')) {
      // The server starts counting afresh here.
      this.recent = []
      this.bytes = 0
    }
    if (route || UNCOUNTED.has(type)) return 0
    while (this.recent.length > 0 && this.recent[0].time + WINDOW_MS <= now)
      this.bytes -= this.recent.shift()!.bytes
    const bytes = type === 'stream' ? Buffer.byteLength(content) + ENVELOPE_BYTES : 0
    if (this.recent.length >= MAX_MESSAGES || (this.recent.length > 0 && this.bytes + bytes > MAX_BYTES))
      return this.recent[0].time + WINDOW_MS - now
    this.recent.push({ time: now, bytes })
    this.bytes += bytes
    return 0
  }
}
