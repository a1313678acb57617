import type { ViewState } from '../client/view-state'
import { COMMANDS, type Command } from './commands'

/** The name by which `Command.keys` knows a key press. */
function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  // Which punctuation and digits need Shift differs between keyboards.
  const shifted = shiftKey && (key.length > 1 || key.toLowerCase() !== key.toUpperCase())
  const base = key.length === 1 ? key.toUpperCase() : key.replace('Arrow', '')
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${shifted ? 'Shift+' : ''}${base}`
}

/** Runs the command of a key pressed anywhere in the editor, and keeps the key from the notebook. */
export function onEditorKey(view: ViewState, editor: HTMLElement, event: KeyboardEvent): void {
  event.stopPropagation()
  if (event.defaultPrevented || event.isComposing || !event.key) return
  const name = nameOf(event)
  // With JupyterLab's shortcuts off, this would offer to save the web page.
  if (name === 'Ctrl+S') {
    event.preventDefault()
    view.showMessage('Edits need no saving by hand. To save the notebook, click outside the editor first.')
  }
  const typing = (event.target as HTMLElement).matches('input:not([type=checkbox]), textarea, select')
  if ((typing && name !== 'Escape') || (event.altKey && event.key.length > 1)) return
  const command = Object.values<Command>(COMMANDS).find(({ keys }) => keys?.includes(name))
  if (!command) return
  event.preventDefault()
  // The worker answers in order and refuses an edit of nothing, so a key pressed right after a gesture need not wait for its count.
  if (view.state.working || (command.enabled?.(view) ?? true)) command.run(view, editor)
}
