import { currentKernel } from '../../jupyter/kernel'
import { startKernel } from '../../jupyter/main'

/** Runs the kernel on the sockets that Jupyter's connection file names. */
export async function run(connectionFile: string): Promise<void> {
  const listening = startKernel(connectionFile, async () => (await import('../rehearsal.js')).rehearse())
  // "Open in QC notebook" asks this, since only the kernel can read every kind of file.
  currentKernel()?.registerTarget('gaugebook.columns', async (comm, { data }) => {
    const { seriesColumns } = await import('../../files/series-columns.js')
    // A file that cannot be read has no columns to offer. The notebook's first cell will say why.
    await comm.send({ columns: await seriesColumns(String(data.file)).catch(() => []) })
    comm.close()
  })
  await listening
}
