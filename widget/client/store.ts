/** State that is replaced as a whole, and tells its listeners. */
export class Store<State extends object> {
  private readonly listeners = new Set<(before: State) => void>()

  constructor(public state: Readonly<State>) {}

  set(change: Partial<State>): void {
    const before = this.state
    this.state = { ...before, ...change }
    for (const listener of [...this.listeners]) listener(before)
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: (before: State) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }
}
