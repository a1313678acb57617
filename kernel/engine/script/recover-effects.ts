import { idOf } from '../history/actions'
import { History } from '../history/history'
import { Series } from '../series/series'
import { fill, type Fingerprint, forget } from './fingerprint'
import { recordSteps } from './replay-doubts'
import type { SavedScript } from './saved-script'

/** For a script that does not say what its steps did: replays it on a copy of the span that it was made on, to find out. */
export async function recoverEffects(
  { steps, span }: SavedScript,
  series: Series,
): Promise<Map<string, Fingerprint>> {
  const copy = new History(new Series(series.raw, series.qualifiers, series.settings, span))
  const start = copy.series.columns.x[0] ?? Infinity
  await copy.trackEffects()
  await copy.revise(
    0,
    steps.flatMap(({ action, isAside }) => (isAside ? [] : action)),
  )
  return new Map(
    recordSteps(copy.entries).flatMap(({ action, written }) =>
      written ? [[idOf(action), fill(forget([], span), written, [Math.floor(start), span[1]])]] : [],
    ),
  )
}
