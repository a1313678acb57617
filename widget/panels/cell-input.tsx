import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { focusNear } from '../controls/kept-focus'

interface CellInputProps {
  label: string
  text: string
  /** The key that began the typing, in place of `text`. */
  firstKey?: string
  /** Takes what was typed, or undefined to cancel. Resolves to false if it was refused, and typing goes on. */
  end(typed: string | undefined, leaving: boolean): Promise<boolean>
  /** Hears what had been typed when the row went out of sight. */
  dropped(typed: string): void
}

/** A table cell being typed in. As in a spreadsheet, Enter or moving on applies it, and Escape cancels. */
export function CellInput({ label, text, firstKey, end, dropped }: CellInputProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null)
  const ending = useRef(false)
  useLayoutEffect(() => {
    input.current!.focus({ preventScroll: true })
    if (firstKey) input.current!.setSelectionRange(1, 1)
    else input.current!.select()
  }, [])

  const finish = async (typed: string | undefined, leaving: boolean): Promise<void> => {
    if (ending.current) return
    ending.current = true
    ending.current = await end(typed, leaving)
  }
  return (
    <input
      ref={input}
      aria-label={label}
      title="Enter applies, Escape cancels"
      defaultValue={firstKey ?? text}
      onBlur={async ({ currentTarget }) => {
        // A look at another window, a field sheet say, leaves the typing as it is.
        if (focusNear(currentTarget) === currentTarget) return
        // A row that is being taken off the page has gone by now, and half a number must not be applied unseen.
        await Promise.resolve()
        const { isConnected, value } = currentTarget
        if (!isConnected && !ending.current && value !== text) dropped(value)
        void finish(isConnected ? value : undefined, true)
      }}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== 'Escape') return
        event.preventDefault()
        event.stopPropagation()
        void finish(event.key === 'Enter' ? event.currentTarget.value : undefined, false)
      }}
    />
  )
}
