import type { RefObject } from 'preact'
import { useLayoutEffect } from 'preact/hooks'

/**
 * If a render removes the control within `area` that has the focus, gives the focus to the element matching `fallback`.
 * Otherwise it would fall to the notebook, and the next key with it.
 */
export function useKeptFocus(area: RefObject<HTMLElement>, fallback: string): void {
  const focused = area.current?.contains(document.activeElement)
  useLayoutEffect(() => {
    if (!focused || document.activeElement !== document.body) return
    const element = area.current!
    ;(element.matches(fallback) ? element : element.querySelector<HTMLElement>(fallback))?.focus({
      preventScroll: true,
    })
  })
}
