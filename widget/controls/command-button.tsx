import type { JSX } from 'preact'
import { useContext } from 'preact/hooks'
import type { Desk } from '../state/desk'
import type { Draft } from '../worker/frame-types'
import { Button } from './button'
import type { Command } from './commands'
import { EditorElement } from './editor-element'

interface CommandButtonProps {
  desk: Desk
  command: Command
  look?: 'outlined'
  /** The edit to show on the plot while the button is pointed at or has the focus. */
  previews?: Draft
}

export function CommandButton({ desk, command, look, previews }: CommandButtonProps): JSX.Element {
  const editor = useContext(EditorElement)
  const disabled = command.enabled ? !command.enabled(desk) : false
  const show = (): void => {
    if (previews && !disabled && desk.state.form?.purpose !== 'edit') desk.change({ preview: previews })
  }
  const hide = (): void => {
    if (previews && desk.state.preview === previews) desk.change({ preview: undefined })
  }
  return (
    <Button
      label={command.label}
      hint={command.hint}
      icon={command.icon}
      caption={command.caption}
      shortcut={command.keys?.[0]}
      look={look}
      pressed={command.pressed?.(desk)}
      disabled={disabled}
      onPress={() => command.run(desk, editor.current!)}
      onPointerEnter={show}
      onPointerLeave={hide}
      onFocus={show}
      onBlur={hide}
    />
  )
}
