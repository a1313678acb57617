import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'

interface CellInputProps {
  label: string
  text: string
  /** Takes what was typed, or undefined to cancel. Resolves to false if it was refused, and typing goes on. */
  end(typed: string | undefined, leaving: boolean): Promise<boolean>
}

/** A table cell being typed in. As in a spreadsheet, Enter or moving on applies it, and Escape cancels. */
export function CellInput({ label, text, end }: CellInputProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null)
  const ending = useRef(false)
  useLayoutEffect(() => {
    input.current!.focus({ preventScroll: true })
    input.current!.select()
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
      defaultValue={text}
      onBlur={({ currentTarget, relatedTarget }) => {
        // A look at another window, a field sheet say, leaves the typing as it is.
        if (document.activeElement === currentTarget) return
        // With no next control the row has scrolled away, and half a number must not be applied unseen.
        void finish(relatedTarget ? currentTarget.value : undefined, true)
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
