/** State that is replaced as a whole, and tells its listeners. */
export class Store<State extends object> {
  private readonly listeners = new Set<() => void>()

  constructor(public state: Readonly<State>) {}

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change }
    for (const listener of [...this.listeners]) listener()
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }
}
