import { idOf } from '../history/actions'
import type { Doubt } from '../history/doubts'
import { engineOf, type ObservationRecord } from '../record'
import type { QcScript } from './format'
import { doubtsOfPlan, RAW_DATA, recordSteps, revisedData } from './replay-doubts'
import { planReplay } from './replay-plan'
import { readSavedScript } from './saved-script'
import { seeData, withNewData } from './seen-data'

/**
 * Compares a record that has just replayed a script with what that script saw, if it says. The doubts stay with the
 * record until they are accepted, or their steps leave its history.
 */
export function checkEffects(record: ObservationRecord, script: QcScript): Doubt[] | undefined {
  const { series, history, checks } = engineOf(record)
  checks.delete('applyScript')
  if (!script.gaugebook?.seen) return undefined
  const { seen = [], steps } = readSavedScript(script, script.gaugebook)
  const data = seeData(seen, series)
  const ids = new Set(steps.map(({ action }) => idOf(action)))
  const run = { present: data.present, noEffect: [], above: ids, had: ids, stored: ids }
  const plan = planReplay(withNewData(steps, data), recordSteps(history.entries), run)
  const found = [
    ...(data.revised ? [revisedData(data.revised, record.timeZone)] : []),
    ...doubtsOfPlan(plan.steps, { script: 'the script', zone: record.timeZone, stored: ids }),
  ]
  let open = found
  checks.set('applyScript', {
    doubts() {
      const kept = open.length > 0 ? history.entries.filter(({ step }) => step.replayed) : []
      return open.filter(({ id }) => kept.some(({ step }) => id === RAW_DATA || step.id === id))
    },
    accept: async (accepted) => void (open = open.filter(({ id }) => !accepted.includes(id))),
  })
  return found
}
