/** The scripts that a page carries. They have the form of the editor's file, which its session keeps up to date. */
import { idOf, isEdit, isMouseEdit, wholeActionsOf } from '../engine/history/actions'
import { stepsOf } from '../engine/history/changes'
import { engineOf, type ObservationRecord } from '../engine/record'
import type { QcScript } from '../engine/script/format'
import { type SavedScript, writeSavedScript } from '../engine/script/saved-script'
import { resultOf, settingsHeader, sourceOf } from '../engine/script/serialize'
import { basisOf } from '../engine/script/step-changes'
import { formatScript } from '../engine/script/text'
import type { PageScript } from './page-file'

/**
 * A record's history as it stands. `saved` is the file that it was replayed from, whose fingerprints let the page tell
 * which steps differ. Without them, the checksums tell whether the page has the same result.
 * Call it inside `history.read`.
 */
export function scriptForPage(record: ObservationRecord, saved?: SavedScript): QcScript {
  const { series, history } = engineOf(record)
  const known = new Map(saved?.steps.map((step) => [idOf(step.action), step]))
  const times = series.raw.x.subarray(...series.rawSpan)
  return writeSavedScript({
    createdAt: saved?.createdAt ?? new Date().toISOString(),
    header: {
      ...settingsHeader(record),
      savedBy: 'edit',
      source: sourceOf(series),
      result: resultOf(series),
    },
    span: [times[0] ?? 0, times.at(-1) ?? 0],
    seen: saved?.seen,
    steps: wholeActionsOf(stepsOf(history.entries))
      .filter(isEdit)
      .map((action) => {
        const { isBelow, effect } = known.get(idOf(action)) ?? {}
        return { action, isOwn: isMouseEdit(action), isBelow, effect }
      }),
  })
}

export const pageScriptOf = (name: string, script: QcScript): PageScript => ({
  name,
  text: formatScript(script),
  basis: basisOf(script),
})
