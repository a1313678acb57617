import { render } from 'preact'
import type { EditorClient } from './client/editor-client'
import { ViewState } from './client/view-state'
import { Editor } from './editor'
import type { Theme } from './host'
import styles from './style/index.css'

/** Follows JupyterLab, VS Code and marimo, which each mark the page in their own way, or else the browser. */
function watchPageTheme(use: (theme: Theme) => void): () => void {
  const browser = matchMedia('(prefers-color-scheme: dark)')
  const look = (): void => {
    const marked = (theme: Theme): boolean =>
      document.body.matches(
        `[data-jp-theme-light=${theme === 'light'}], .vscode-${theme}, .${theme}, .${theme} *`,
      )
    use(marked('dark') || (!marked('light') && browser.matches) ? 'dark' : 'light')
  }
  const observer = new MutationObserver(look)
  for (const element of [document.documentElement, document.body])
    observer.observe(element, { attributes: true })
  browser.addEventListener('change', look)
  look()
  return () => (observer.disconnect(), browser.removeEventListener('change', look))
}

/**
 * Shows a view of an editor, and returns how to remove it. The styles go inside `element`, so it may be in a shadow
 * root. With `fill` the editor takes the element's height.
 */
export function mountEditor(
  element: HTMLElement,
  client: EditorClient,
  { fill = false, openInTab }: { fill?: boolean; openInTab?: () => void } = {},
): () => void {
  const view = new ViewState(client)
  const stopWatching = (client.host.watchTheme ?? watchPageTheme)(
    (theme) => (element.dataset.gbTheme = theme),
  )
  element.classList.add('gb-host')
  element.classList.toggle('gb-fill', fill)
  render([<style>{styles}</style>, <Editor view={view} openInTab={openInTab} />], element)
  return () => {
    render(null, element)
    stopWatching()
    view.close()
  }
}
