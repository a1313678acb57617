import type { ServiceManager, Session } from '@jupyterlab/services'
import { cellsForFile, cellsForStation, STARTING_CELLS, stemOf } from './cells'

const KERNEL = 'gaugebook'

/** A data file, or a folder of downloads. */
export interface DataSource {
  name: string
  isFolder: boolean
}

/** Writes a new QC notebook in a folder, for data there or for none, and gives its path. */
export async function createQcNotebook(
  services: ServiceManager.IManager,
  folder: string,
  data?: DataSource,
): Promise<string> {
  const { contents, kernelspecs, sessions } = services
  await kernelspecs.refreshSpecs()
  const spec = kernelspecs.specs?.kernelspecs[KERNEL]
  if (!spec) throw new Error('This Jupyter has no Gaugebook kernel. Run "gaugebook doctor" in a terminal.')
  const kernelspec = { name: KERNEL, display_name: spec.display_name, language: spec.language }

  const name = await freeName(
    services,
    folder,
    !data ? 'QC notebook' : data.isFolder ? data.name : stemOf(data.name),
  )
  const path = contents.resolvePath(folder, name)
  async function save(sources: readonly string[]): Promise<void> {
    const cells = sources.map((source, k) => {
      return {
        cell_type: 'code',
        id: `qc-${k + 1}`,
        metadata: {},
        execution_count: null,
        outputs: [],
        source,
      }
    })
    const content = { cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 }
    await contents.save(path, { type: 'notebook', format: 'json', content })
  }
  // This takes the name at once. To rename an untitled notebook would fail the file browser's listing, if that is under way.
  await save([])

  let sources = STARTING_CELLS
  if (data?.isFolder) sources = cellsForStation(data.name, data.name)
  else if (data) {
    // The notebook takes this session over when it opens, so no kernel is started in vain.
    const session = await sessions.startNew({ path, name, type: 'notebook', kernel: { name: KERNEL } })
    // Only a kernel's first connection gets its comms, and the editor will need them.
    sources = cellsForFile(data.name, await columnsOf(session, data.name).finally(() => session.dispose()))
  }
  await save(sources)
  return path
}

async function freeName(
  { contents }: ServiceManager.IManager,
  folder: string,
  stem: string,
): Promise<string> {
  const listing: { name: string }[] = (await contents.get(folder)).content
  const taken = new Set(listing.map(({ name }) => name.toLowerCase()))
  for (let copy = 1; ; copy++) {
    const name = `${stem}${copy > 1 ? ` ${copy}` : ''}.ipynb`
    if (!taken.has(name.toLowerCase())) return name
  }
}

/** Asks the kernel for the file's columns of values. There are none if it dies or cannot tell. */
function columnsOf(session: Session.ISessionConnection, file: string): Promise<string[]> {
  return new Promise((resolve) => {
    if (!session.kernel) return resolve([])
    session.statusChanged.connect((_, status) => /dead|restarting/.test(status) && resolve([]))
    session.disposed.connect(() => resolve([]))
    const comm = session.kernel.createComm('gaugebook.columns')
    let columns: string[] = []
    comm.onMsg = ({ content }) => void (columns = content.data.columns as string[])
    // The kernel is busy with the request until it has answered.
    const settle = (): void => resolve(columns)
    comm.open({ file }).done.then(settle, settle)
  })
}
