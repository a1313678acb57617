import { writeSync } from 'node:fs'

/** Writes to Jupyter's own log. The console will not do, since it leads to the notebook. */
export function log(message: string): void {
  try {
    writeSync(2, `[gaugebook] ${message}\n`)
  } catch {
    // The log has been closed, and there is nowhere else to say so.
  }
}
