import type { Endpoint } from 'comlink'

export interface Thread {
  readonly endpoint: Endpoint
  /** Whether the thread keeps the process alive. */
  hold(held: boolean): void
  stop(): void
}

/** What differs between Node and a browser. The `browser` field of package.json swaps the one for the other. */
export interface Platform {
  cores(): number
  userAgent(): string
  /** Starts a scan worker. `onDeath` is called if it fails to start or later dies. */
  startThread(onDeath: () => void): Thread
  /** These two throw if there is nowhere to keep a profile. Writing undefined removes it. */
  readProfile(): string | null
  writeProfile(text: string | undefined): void
}
