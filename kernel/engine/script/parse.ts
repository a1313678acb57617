import { checkScript } from './check'
import type { QcScript } from './format'
import { showingScript } from './script-view'

/** Checks a QC script, given as an object, as JSON text or as a file's bytes. Errors name the step and the field. */
export function parseScript(json: unknown): QcScript {
  return showingScript(checkScript(json))
}
