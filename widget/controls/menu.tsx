import type { JSX } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { Icon } from './icon'

export interface MenuItem {
  label: string
  /** The heading of its column. Items of one section follow one another. */
  section?: string
  /** Why the item cannot be chosen now. */
  unavailable?: string
  /** Makes it a tick box, which leaves the menu open. */
  checked?: boolean
  choose(): void
}

interface MenuProps {
  label: string
  /** What its button says, if not the label. */
  text?: string
  hint: string
  items: MenuItem[]
  /** Menus open towards the plot, since a cell's output clips what reaches outside it. */
  opens: 'up' | 'down'
  disabled?: boolean
}

export function Menu({ label, text = label, hint, items, opens, disabled }: MenuProps): JSX.Element {
  const [open, setOpen] = useState(false)
  const button = useRef<HTMLButtonElement>(null)
  const list = useRef<HTMLDivElement>(null)
  const sections = [...new Set(items.map(({ section }) => section))]

  useLayoutEffect(() => {
    if (!list.current) return
    const editor = list.current.closest('.gb-editor')!.getBoundingClientRect()
    const overhang = list.current.getBoundingClientRect().right - editor.right + 4
    if (overhang > 0) list.current.style.left = `${-overhang}px`
    list.current.scrollIntoView({ block: 'nearest' })
    list.current.querySelector<HTMLElement>('button:not([aria-disabled])')?.focus({ preventScroll: true })
  }, [open])

  const close = (): void => {
    button.current?.focus({ preventScroll: true })
    setOpen(false)
  }

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!open || event.key === 'Tab') return
    event.stopPropagation()
    if (event.key === 'Escape') return close()
    const buttons = [...list.current!.querySelectorAll('button')]
    const at = buttons.indexOf(event.target as HTMLButtonElement)
    const after = [...buttons.slice(at + 1), ...buttons]
    const across = (by: number): HTMLElement | undefined => {
      const section = items[at]?.section
      const row = at - items.findIndex((item) => item.section === section)
      const column = list.current!.children[sections.indexOf(section) + by]?.querySelectorAll('button')
      return column?.[Math.min(row, column.length - 1)]
    }
    const moves: Record<string, HTMLElement | undefined> = {
      ArrowDown: after[0],
      ArrowUp: buttons.at(Math.max(at, 0) - 1),
      ArrowRight: across(1),
      ArrowLeft: across(-1),
      Home: buttons[0],
      End: buttons.at(-1),
    }
    const byInitial = after.find((item) => item.textContent[0].toLowerCase() === event.key.toLowerCase())
    const target = moves[event.key] ?? byInitial
    if (!target) return
    event.preventDefault()
    target.focus()
  }

  return (
    <div
      class="gb-menu"
      onKeyDown={onKeyDown}
      onFocusOut={(event) => event.currentTarget.contains(event.relatedTarget as Node) || setOpen(false)}
    >
      <button
        ref={button}
        type="button"
        class={`gb-button gb-button-${opens === 'up' ? 'outlined' : 'plain'}`}
        data-menu={label}
        title={hint}
        aria-haspopup="menu"
        aria-expanded={open}
        aria-disabled={disabled || undefined}
        onClick={() => setOpen(!open && !disabled)}
      >
        {text}
        <Icon name="caret" />
      </button>
      {open && (
        <div ref={list} class={`gb-menu-list gb-menu-${opens}`} role="menu" aria-label={label}>
          {sections.map((section) => (
            <div key={section} role="group" aria-label={section}>
              {section && (
                <div class="gb-menu-heading" aria-hidden="true">
                  {section}
                </div>
              )}
              {items
                .filter((item) => item.section === section)
                .map((item, k) => (
                  <button
                    key={k}
                    type="button"
                    role={item.checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
                    aria-checked={item.checked}
                    tabIndex={-1}
                    title={item.unavailable}
                    aria-disabled={item.unavailable ? true : undefined}
                    onClick={() => {
                      if (item.unavailable) return
                      if (item.checked === undefined) close()
                      item.choose()
                    }}
                  >
                    {item.label}
                  </button>
                ))}
            </div>
          ))}
        </div>
      )}
    </div>
  )
}
