import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { INotebookTracker } from '@jupyterlab/notebook'
import { labServices } from '../widget/hosts/jupyterlab/live-models'

const COMMAND = 'gaugebook:insert-script-cell'

export const copyToCell: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:copy-to-cell',
  description: "Inserts a cell that holds an editor's script.",
  autoStart: true,
  requires: [INotebookTracker],
  activate({ commands, shell }, notebooks: INotebookTracker) {
    commands.addCommand(COMMAND, {
      label: 'Insert a QC Script Cell',
      describedBy: {
        args: {
          type: 'object',
          required: ['source', 'below'],
          properties: {
            source: { type: 'string' },
            kernelId: { type: 'string', description: 'The kernel of the notebook to insert it in.' },
            below: { type: 'array', items: { type: 'string' }, description: 'Ids of the cells to go below.' },
          },
        },
      },
      async execute(args) {
        const { source, kernelId, below } = args as { source: string; kernelId?: string; below: string[] }
        const candidates = notebooks.filter((panel) => panel.sessionContext.session?.kernel?.id === kernelId)
        const panel =
          candidates.find(({ content }) => content.widgets.some(({ model }) => below.includes(model.id))) ??
          candidates[0]
        if (!panel?.model) throw new Error('The editor’s notebook is not open. Download the script instead.')
        const { content, model } = panel
        const last = content.widgets.findLastIndex((cell) => below.includes(cell.model.id))
        const index = last < 0 ? content.widgets.length : last + 1
        model.sharedModel.insertCell(index, { cell_type: 'code', source, metadata: { trusted: true } })
        shell.activateById(panel.id)
        content.deselectAll()
        content.activeCellIndex = index
        await content.scrollToItem(index)
      },
    })
    labServices.insertCell = (source, below, kernelId) =>
      commands.execute(COMMAND, { source, below, kernelId })
  },
}
