import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import type { ViewState } from '../client/view-state'
import { Button } from './button'
import { COMMANDS, type Command } from './commands'

const BY_MOUSE: Record<Command['section'], [string, string][]> = {
  Look: [['Wheel', 'Zoom either axis']],
  Select: [
    ['Shift+drag', 'Add'],
    ['Alt+drag', 'Subtract'],
  ],
  Fix: [],
}

export function ShortcutCard({ view }: { view: ViewState }): JSX.Element {
  const commands = Object.values<Command>(COMMANDS).filter(({ keys }) => keys)
  const card = useRef<HTMLDivElement>(null)
  useLayoutEffect(() => void card.current!.scrollIntoView({ block: 'nearest' }), [])
  return (
    <div ref={card} class="gb-shortcuts" role="dialog" aria-label="Keyboard shortcuts">
      <Button
        label="Close"
        icon="close"
        shortcut="Escape"
        onPress={() => view.set({ shortcutsOpen: false })}
      />
      {Object.entries(BY_MOUSE).map(([section, byMouse]) => (
        <div key={section} role="list" aria-label={section}>
          <b aria-hidden="true">{section}</b>
          {[
            ...commands.filter((c) => c.section === section).map((c) => [c.keys![0], c.hint ?? c.label]),
            ...byMouse,
          ].map(([key, meaning]) => (
            <div key={key} role="listitem">
              <kbd>{key}</kbd>
              <span>{meaning}</span>
            </div>
          ))}
        </div>
      ))}
    </div>
  )
}
