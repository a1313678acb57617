import { startKernel } from '../../jupyter/main'

/** Runs the kernel on the sockets that Jupyter's connection file names. */
export async function run(connectionFile: string): Promise<void> {
  await startKernel(connectionFile)
}
