/** What changed between two versions of a script, in the history's sentences. */
import { compareFingerprints } from './saved-effects'
import type { QcScript } from '../engine/script/format'
import { stepInWords, zoneOfScript } from '../engine/script/outline'
import {
  actionText,
  canonical,
  mainOf,
  pairSteps,
  type StepChange,
  stepChanges,
  stepsOfScript,
} from '../engine/script/step-changes'
import { formatSpan, toEpoch } from '../engine/time'
import { counted, formatCount } from '../engine/wording'
import { inOneFormat } from './one-format'

/** The fields of a header that decide what the steps give, and what people call them. */
export const SETTINGS = {
  name: 'series',
  unit: 'unit',
  timeZone: 'time zone',
  dialect: 'dialect',
  noDataValue: 'no-data value',
  window: 'window',
  read: 'options for reading',
} as const

function headerLines(old: QcScript, now: QcScript): string[] {
  const zone = zoneOfScript(now)
  const [before, after] = [old, now].map(({ window }) =>
    formatSpan(toEpoch(window.startDate, 'UTC'), toEpoch(window.endDate, 'UTC'), zone),
  )
  const settings = Object.entries(SETTINGS).flatMap(([key, label]) => {
    const [was, is] = [old, now].map(({ gaugebook }) => canonical(gaugebook?.[key as keyof typeof SETTINGS]))
    return was === is ? [] : `Changed the ${label}: ${is}, was ${was}`
  })
  const revised = compareFingerprints(old.gaugebook?.seen, now.gaugebook?.seen)
  return [
    ...settings,
    ...(before === after ? [] : [`The data now spans ${after}; it spanned ${before}`]),
    ...(revised ? [`Revised raw data was accepted, ${formatSpan(...revised, zone)}`] : []),
  ]
}

/** The same step can write other values, after a change to the data or to an earlier step. */
function resultLines(old: QcScript, now: QcScript): string[] {
  const pairs = pairSteps(stepsOfScript(old), stepsOfScript(now))
  return [...pairs].flatMap(([after, before]) => {
    const isSame = after.number !== null && actionText(before) === actionText(after)
    const span = isSame && compareFingerprints(mainOf(before).effect, mainOf(after).effect)
    return span
      ? `Step ${after.number} now has another result, ${formatSpan(...span, zoneOfScript(now))}`
      : []
  })
}

function lineOf({ kind, before, after }: StepChange, old: QcScript, now: QcScript): string {
  const was = before && stepInWords(old, before.operations)
  const is = after && stepInWords(now, after.operations)
  if (kind === 'added') return `Added step ${after.number}: ${is}`
  if (kind === 'removed') return `Removed step ${before.number}: ${was}`
  if (kind === 'moved') return `Moved step ${before.number} to ${after.number}: ${is}`
  const unseen = was === is ? ' (they differ in their points or in a long list of numbers)' : ''
  return `Amended step ${after.number}: ${is}\n  It was: ${was}${unseen}`
}

/** The editor's file holds edits only, so nothing in it tells where such a selection stood. */
const NUMBERS =
  'These numbers count the steps in the file. The editor also counts a selection that no edit used.'

/** A line for each change, and a last one that counts them. A script that does not exist has no steps. */
export function diffScripts(older: QcScript | undefined, newer: QcScript | undefined): string[] {
  const other = older ?? newer
  if (!other) return ['No steps.']
  const none = {
    ...other,
    operations: [],
    gaugebook: other.gaugebook && { ...other.gaugebook, setAside: undefined },
  }
  const [old, now] = inOneFormat([older ?? none, newer ?? none])
  const steps = stepsOfScript(now)
  const changes = stepChanges(stepsOfScript(old), steps)
  const counts = ['added', 'removed', 'amended', 'moved'].flatMap((kind) => {
    const count = changes.filter((change) => change.kind === kind).length
    return count > 0 ? `${formatCount(count)} ${kind}` : []
  })
  const total = counted(steps.filter(({ number }) => number !== null).length, 'step')
  const numbered = [...changes.map((change) => lineOf(change, old, now)), ...resultLines(old, now)]
  const isOfEditor = [old, now].some(({ gaugebook }) => gaugebook?.savedBy === 'edit')
  return [
    ...headerLines(old, now),
    ...numbered,
    ...(isOfEditor && numbered.length > 0 ? [NUMBERS] : []),
    `${total}: ${counts.join(', ') || 'none added, removed or amended'}. Times are in ${zoneOfScript(now)}.`,
  ]
}
