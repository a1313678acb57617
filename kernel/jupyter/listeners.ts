import type { Unsubscribe } from './kernel'

/** The listeners to one event. */
export class Listeners<Args extends unknown[]> {
  readonly #listeners = new Set<(...args: Args) => unknown>()

  add(listener: (...args: Args) => unknown): Unsubscribe {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  /** Calls each listener now, and resolves when all have finished. One that fails does not stop the others. */
  async call(...args: Args): Promise<void> {
    const results = await Promise.allSettled([...this.#listeners].map(async (listener) => listener(...args)))
    for (const result of results) if (result.status === 'rejected') throw result.reason
  }
}
