import type { JSX } from 'preact'
import { useContext } from 'preact/hooks'
import type { ViewState } from '../client/view-state'
import type { Draft } from '../worker/frame-types'
import { Button } from './button'
import type { Command } from './commands'
import { EditorElement } from './editor-element'

interface CommandButtonProps {
  view: ViewState
  command: Command
  look?: 'outlined'
  /** The edit to show on the plot while the button is pointed at or has the focus. */
  previews?: Draft
}

export function CommandButton({ view, command, look, previews }: CommandButtonProps): JSX.Element {
  const editor = useContext(EditorElement)
  const disabled = command.enabled ? !command.enabled(view) : false
  const show = (): void => {
    if (previews && !disabled && view.state.form?.purpose !== 'edit') view.change({ preview: previews })
  }
  const hide = (): void => {
    if (previews && view.state.preview === previews) view.change({ preview: undefined })
  }
  return (
    <Button
      label={command.label}
      hint={command.hint}
      icon={command.icon}
      caption={command.caption}
      shortcut={command.keys?.[0]}
      look={look}
      pressed={command.pressed?.(view)}
      disabled={disabled}
      onPress={() => command.run(view, editor.current!)}
      onPointerEnter={show}
      onPointerLeave={hide}
      onFocus={show}
      onBlur={hide}
    />
  )
}
