import { useLayoutEffect, useReducer } from 'preact/hooks'
import type { Store } from '../client/store'

/** The store's state, rendering again when it changes. */
export function useStore<State extends object>(store: Store<State>): Readonly<State> {
  const [, render] = useReducer<number, void>((count) => count + 1, 0)
  useLayoutEffect(() => {
    // Effects of children run first, and may already have changed the state.
    render()
    return store.subscribe(() => render())
  }, [store])
  return store.state
}
