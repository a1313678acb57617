import { engineOf, type ObservationRecord } from '../engine/record'
import { seeData, seenBy } from '../engine/script/seen-data'
import type { ScriptStore } from './host'
import { parseStored, type StoredScript } from './script-file'

/** Another script in the folder, with mouse edits that were made on this same data. */
export interface FittingScript {
  readonly name: string
  readonly script: StoredScript
}

/** The script that a series had before its data file was renamed. Of several, the one that saw the most of this data. */
export function findFittingScript(record: ObservationRecord, store: ScriptStore): FittingScript | undefined {
  const { series } = engineOf(record)
  let best: (FittingScript & { shared: number }) | undefined
  for (const other of store.neighbours?.() ?? [])
    try {
      const text = other.read() ?? ''
      const isLikely =
        text.includes(JSON.stringify(record.name ?? '"')) || text.includes(series.sourceChecksum())
      if (!isLikely || !text.includes('"editor"')) continue
      const script = parseStored(text)
      const { points, newPoints, revised } = seeData(seenBy(script, record), series)
      const shared = points - newPoints - 2 * (revised?.points ?? 0)
      if (shared > (best?.shared ?? 0) && script.steps.some(({ isOwn }) => isOwn))
        best = { name: other.name, script, shared }
    } catch {
      // A script that cannot be read fits nothing, and is no reason to stop this series.
    }
  return best
}
