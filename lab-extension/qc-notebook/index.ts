import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { ICommandPalette, showErrorMessage } from '@jupyterlab/apputils'
import { IFileBrowserFactory, IDefaultFileBrowser } from '@jupyterlab/filebrowser'
import { ILauncher } from '@jupyterlab/launcher'
import { LabIcon } from '@jupyterlab/ui-components'
import { createQcNotebook, type DataSource } from './create'

const NEW = 'gaugebook:new-qc-notebook'
const OPEN = 'gaugebook:open-in-qc-notebook'

const DATA_FILE = /\.(csv|tsv|tab|txt|dat|rdb|xlsx|xlsm|xle|parquet|pq|arrow|feather|(?<!\.qc\.)json)$/i

/** A line with a spike, and a ring round the spike. */
const icon = new LabIcon({
  name: 'gaugebook:qc-notebook',
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="16" fill="none" stroke-width="1.6" stroke-linejoin="round" stroke-linecap="round"><path stroke="#1e88e5" d="M1.5 18c2-4 4-4 6-1s2.5 3 3.2 2L12 6l1.5 10c2-3 3.5-1 5 1s3 2 4 0"/><circle stroke="#f57c00" cx="12" cy="6" r="4"/></svg>`,
})

export const qcNotebook: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:qc-notebook',
  description: 'Makes a notebook with its reading and editing cells filled in.',
  autoStart: true,
  // Notebook 7 has no launcher, and a file browser on only one of its pages.
  optional: [ILauncher, IFileBrowserFactory, IDefaultFileBrowser, ICommandPalette],
  activate(
    { commands, contextMenu, serviceManager },
    launcher: ILauncher | null,
    browsers: IFileBrowserFactory | null,
    defaultBrowser: IDefaultFileBrowser | null,
    palette: ICommandPalette | null,
  ) {
    async function createAndOpen(folder: string, data?: DataSource): Promise<unknown> {
      try {
        const path = await createQcNotebook(serviceManager, folder, data)
        return await commands.execute('docmanager:open', { path, factory: 'Notebook' })
      } catch (error) {
        return showErrorMessage('Cannot make a QC notebook', error as Error)
      }
    }

    commands.addCommand(NEW, {
      label: ({ isLauncher }) => (isLauncher ? 'QC notebook' : 'New QC notebook'),
      caption: 'A notebook that reads a time series and opens it in the editor',
      describedBy: {
        args: { type: 'object', properties: { cwd: { type: 'string' }, isLauncher: { type: 'boolean' } } },
      },
      execute: ({ cwd }) => createAndOpen(String(cwd ?? defaultBrowser?.model.path ?? '')),
    })
    // A card among the notebooks shows an image by its address, and not its command's icon.
    const kernelIconUrl = `data:image/svg+xml,${encodeURIComponent(icon.svgstr)}`
    launcher?.add({ command: NEW, args: { isLauncher: true }, category: 'Notebook', rank: 0, kernelIconUrl })
    palette?.addItem({ command: NEW, category: 'Gaugebook' })

    function selectedData(): (DataSource & { folder: string }) | undefined {
      const browser = browsers?.tracker.currentWidget
      const [item, another] = browser?.selectedItems() ?? []
      const isFolder = item?.type === 'directory'
      const isData = item && !another && (isFolder || DATA_FILE.test(item.name))
      return browser && isData ? { folder: browser.model.path, name: item.name, isFolder } : undefined
    }

    commands.addCommand(OPEN, {
      label: 'Open in QC notebook',
      icon,
      describedBy: { args: { type: 'object', properties: {} } },
      isVisible: () => selectedData() !== undefined,
      execute() {
        const data = selectedData()
        return data && createAndOpen(data.folder, data)
      },
    })
    contextMenu.addItem({ command: OPEN, selector: '.jp-DirListing-item[data-isdir]', rank: 2.5 })
  },
}
