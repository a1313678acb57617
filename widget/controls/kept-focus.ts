import type { RefObject } from 'preact'
import { useLayoutEffect } from 'preact/hooks'

/** The focused element, as seen from `node`. In a shadow root, `document.activeElement` is only the root's host. */
export const focusNear = (node: Node | null): Element | null =>
  (node?.getRootNode() as Document | ShadowRoot | undefined)?.activeElement ?? null

/**
 * If a render removes the control within `area` that has the focus, gives the focus to the element matching `fallback`.
 * Otherwise it would fall to the notebook, and the next key with it.
 */
export function useKeptFocus(area: RefObject<HTMLElement>, fallback: string): void {
  const focused = area.current?.contains(focusNear(area.current))
  useLayoutEffect(() => {
    if (!focused || document.activeElement !== document.body) return
    const element = area.current!
    ;(element.matches(fallback) ? element : element.querySelector<HTMLElement>(fallback))?.focus({
      preventScroll: true,
    })
  })
}
