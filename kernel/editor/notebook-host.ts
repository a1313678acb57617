import { currentKernel } from '../jupyter'
import type { SessionHost } from '../session'

/** The running kernel's cells, if there is one, and the console. */
export const NOTEBOOK_HOST: SessionHost = {
  cells: currentKernel,
  print: (level, text) => (level === 'info' ? console.info(text) : console.warn(text)),
}
