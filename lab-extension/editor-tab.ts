import type { DOMWidgetView } from '@jupyter-widgets/base'
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application'
import { ICommandPalette } from '@jupyterlab/apputils'
import { editIcon } from '@jupyterlab/ui-components'
import { Panel } from '@lumino/widgets'
import type { LiveModel } from '../widget/hosts/jupyterlab/live-models'

class EditorTab extends Panel {
  /** Closing only detaches a tab. Disposing of it removes its view, which lets go of the worker. */
  protected override onCloseRequest(): void {
    this.dispose()
  }

  protected override onActivateRequest(): void {
    this.node.querySelector<HTMLElement>('.gb-plot')?.focus()
  }
}

const tabs = new WeakMap<LiveModel, EditorTab>()

/** Shows another view of an editor as a tab of the main area, or goes to the one that is open. */
export async function openEditorTab({ shell }: JupyterFrontEnd, model: LiveModel): Promise<void> {
  const open = tabs.get(model)
  if (open && !open.isDisposed) return shell.activateById(open.id)
  const tab = new EditorTab()
  tabs.set(model, tab)
  tab.id = `gaugebook-editor-${model.model_id}`
  tab.addClass('gb-tab')
  tab.node.style.overflow = 'auto'
  tab.title.label = model.client.state.series[0].name || 'Editor'
  tab.title.icon = editIcon
  tab.title.closable = true
  const view = await model.widget_manager.create_view<DOMWidgetView>(model, { inTab: true })
  view.once('remove', () => tab.dispose())
  tab.addWidget(view.luminoWidget)
  shell.add(tab, 'main')
  shell.activateById(tab.id)
}

const COMMAND = 'gaugebook:open-editor-in-tab'

export const editorTabCommand: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:editor-tab',
  description: "A command that opens the active cell's editor as a tab.",
  autoStart: true,
  optional: [ICommandPalette],
  activate({ commands, shell }, palette: ICommandPalette | null) {
    const button = (): HTMLElement | null | undefined =>
      shell.currentWidget?.node.querySelector<HTMLElement>('.jp-Cell.jp-mod-active [data-opens-tab]')
    commands.addCommand(COMMAND, {
      label: 'Open Gaugebook Editor in a Tab',
      describedBy: { args: { type: 'object', properties: {} } },
      isEnabled: () => Boolean(button()),
      execute: () => button()?.click(),
    })
    palette?.addItem({ command: COMMAND, category: 'Gaugebook' })
  },
}
