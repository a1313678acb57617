import type { QcScript } from '../engine/script/format'
import { readSavedScript, writeSavedScript } from '../engine/script/saved-script'

/** Brings editors' files of format 1 up to date, so that what the newer format spells out is not taken for a change. */
export const inOneFormat = (scripts: readonly QcScript[]): QcScript[] =>
  scripts.map((script) => {
    const header = script.gaugebook
    if (header?.savedBy !== 'edit' || header.format > 1) return script
    return writeSavedScript(readSavedScript(script, header))
  })
