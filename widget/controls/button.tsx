import type { ButtonHTMLAttributes, JSX } from 'preact'
import { Icon, type IconName } from './icon'

interface ButtonProps extends Omit<ButtonHTMLAttributes<HTMLButtonElement>, 'icon' | 'onClick'> {
  /** The accessible name, and the text unless there is an icon. */
  label: string
  icon?: IconName
  /** A word beside the icon, where there is room. */
  caption?: string
  /** What the tooltip says, if more than the label. */
  hint?: string
  shortcut?: string
  pressed?: boolean
  look?: 'plain' | 'outlined' | 'primary'
  disabled?: boolean
  onPress(): void
}

export function Button(props: ButtonProps): JSX.Element {
  const { label, icon, caption, hint, shortcut, pressed, look = 'plain', disabled, onPress, ...rest } = props
  // aria-disabled, because a button that becomes truly disabled drops the focus, and the next key would go to the notebook.
  return (
    <button
      type="button"
      class={`gb-button gb-button-${look}`}
      aria-label={label}
      aria-pressed={pressed}
      aria-disabled={disabled || undefined}
      title={(hint ?? label) + (shortcut ? ` (${shortcut})` : '')}
      onClick={disabled ? undefined : onPress}
      {...rest}
    >
      {icon ? <Icon name={icon} /> : label}
      {caption && <span class="gb-caption">{caption}</span>}
    </button>
  )
}
