/** A three-way merge of QC scripts, by step. */
import { checkScript } from '../engine/script/check'
import { mergeFingerprints } from '../engine/script/fingerprint'
import { EXTENDED_VERSION, type QcScript, type QcScriptHeader } from '../engine/script/format'
import { stepInWords, zoneOfScript } from '../engine/script/outline'
import { actionText, canonical, type ScriptStep, stepsOfScript } from '../engine/script/step-changes'
import { formatOperation, formatScript } from '../engine/script/text'
import { formatSpan, toEpoch } from '../engine/time'
import { SETTINGS } from './diff-scripts'
import { type Conflict, type MergedSteps, mergeSteps, type Side, type Versions, winner } from './merge-steps'
import { inOneFormat } from './one-format'

type Scripts = Record<Side | 'base', QcScript>

export interface MergedScript {
  /** With conflicts, it has git's markers around their steps, so nothing will read it until a person has chosen. */
  text: string
  /** A paragraph for each. */
  conflicts: string[]
}

/** A checksum is kept only where one side's data, or data and steps, are still the whole story. */
function mergeHeaders(scripts: Scripts, steps: MergedSteps['steps']): QcScriptHeader | undefined {
  const [base, ours, theirs] = [scripts.base, scripts.ours, scripts.theirs].map(({ gaugebook }) => gaugebook)
  if (!ours || !theirs) return (ours ?? theirs) && { ...(ours ?? theirs)!, result: undefined }
  const header = { ...ours, ...theirs }
  for (const key of Object.keys(header) as (keyof QcScriptHeader)[]) {
    const side = winner(canonical(base?.[key]), canonical(ours[key]), canonical(theirs[key]))
    if (!side && key in SETTINGS)
      throw new Error(
        `They differ in the ${SETTINGS[key as keyof typeof SETTINGS]}: ours has ${canonical(ours[key])}, and theirs ${canonical(theirs[key])}.`,
      )
    Object.assign(header, {
      [key]: side === 'theirs' ? theirs[key] : side || key !== 'source' ? ours[key] : undefined,
    })
  }
  const merged = steps.flatMap((step) => ('merged' in step ? step.merged : []))
  const all = (list: ScriptStep[]): string =>
    list.flatMap((step) => (step.number === null ? [] : actionText(step))).join()
  const whole = [scripts.ours, scripts.theirs].find(
    (script) =>
      all(stepsOfScript(script)) === all(merged) &&
      canonical(script.gaugebook?.source) === canonical(header.source),
  )
  const replayed = [...new Set([...(ours.replayed ?? []), ...(theirs.replayed ?? [])])]
  const setAside = merged.flatMap(({ number, operations }, place) =>
    number === null ? { place, operations: [...operations] } : [],
  )
  return {
    ...header,
    format: Math.max(ours.format, theirs.format),
    result: merged.length === steps.length ? whole?.gaugebook?.result : undefined,
    seen: mergeFingerprints(ours.seen, theirs.seen, base?.seen),
    replayed: replayed.length > 0 ? replayed : undefined,
    setAside: setAside.length > 0 ? setAside : undefined,
  }
}

function mergeWindows({ base, ours, theirs }: Scripts): QcScript['window'] {
  const end = (key: keyof QcScript['window'], sign: number): string => {
    const [old, one, other] = [base, ours, theirs].map(({ window }) => window[key])
    const side = winner(old, one, other)
    return (side ? side === 'ours' : sign * (toEpoch(one, 'UTC') - toEpoch(other, 'UTC')) > 0) ? one : other
  }
  return { startDate: end('startDate', -1), endDate: end('endDate', 1) }
}

/** The list of operations. Its commas are so placed that it is valid with either side of a conflict, or both. */
function withMarkers(steps: MergedSteps['steps']): string {
  const listed = steps.filter((step) => !('merged' in step) || step.merged.number !== null)
  const lastAgreed = listed.findLastIndex((step) => 'merged' in step)
  const blocks: (string | Record<Side, string[]>)[] = []
  for (const [place, step] of listed.entries()) {
    const textOf = ({ operations }: ScriptStep, follows: boolean): string => {
      const text = operations.map(formatOperation).join(',\n')
      return place < lastAgreed ? `${text},` : place > lastAgreed && follows ? `    ,\n${text}` : text
    }
    if ('merged' in step) {
      blocks.push(textOf(step.merged, false))
      continue
    }
    if (typeof blocks.at(-1) !== 'object') blocks.push({ ours: [], theirs: [] })
    const block = blocks.at(-1) as Record<Side, string[]>
    for (const side of ['ours', 'theirs'] as const) {
      const version = step.disputed[side]
      if (version) block[side].push(textOf(version, lastAgreed >= 0 || block[side].length > 0))
    }
  }
  const lines = blocks.flatMap((block) =>
    typeof block === 'string'
      ? block
      : ['<<<<<<< ours', ...block.ours, '=======', ...block.theirs, '>>>>>>> theirs'],
  )
  return `[\n${lines.join('\n')}\n  ]\n}\n`
}

function describeConflict(conflict: Conflict, scripts: Scripts): string {
  const did = (side: Side, { base, [side]: step }: Versions): string => {
    if (!step || step.number === null)
      return `removed step ${base?.number}: ${stepInWords(scripts.base, (base ?? step)!.operations)}`
    return `${base ? 'amended' : 'added'} step ${step.number}: ${stepInWords(scripts[side], step.operations)}`
  }
  const { span } = conflict
  const when = span?.every(Number.isFinite) ? `, ${formatSpan(...span, zoneOfScript(scripts.ours))}` : ''
  return [
    span ? `Both changed the same points${when}.` : 'Both changed the same step.',
    `  Ours ${did('ours', conflict.ours)}`,
    `  Theirs ${did('theirs', conflict.theirs)}`,
  ].join('\n')
}

/** Checking puts each field where the editor writes it, so that the next save moves no line. */
const inUsualOrder = (script: QcScript): string => formatScript(checkScript(script))

/** With no `base`, each began the script alone. It throws if the two differ in a way that no choice of steps settles. */
export function mergeScripts(base: QcScript | undefined, ours: QcScript, theirs: QcScript): MergedScript {
  const none = { ...ours, window: { startDate: '', endDate: '' }, gaugebook: undefined, operations: [] }
  const upgraded = inOneFormat([base ?? none, ours, theirs])
  const scripts = { base: upgraded[0], ours: upgraded[1], theirs: upgraded[2] }
  const { steps, conflicts } = mergeSteps(
    {
      base: stepsOfScript(scripts.base),
      ours: stepsOfScript(scripts.ours),
      theirs: stepsOfScript(scripts.theirs),
    },
    zoneOfScript(ours),
  )
  const script: QcScript = {
    ...scripts.ours,
    version: scripts.theirs.version === EXTENDED_VERSION ? EXTENDED_VERSION : scripts.ours.version,
    window: mergeWindows(scripts),
    gaugebook: mergeHeaders(scripts, steps),
    operations: [],
  }
  if (conflicts.length > 0)
    return {
      text: inUsualOrder(script).slice(0, -'[]\n}\n'.length) + withMarkers(steps),
      conflicts: conflicts.map((conflict) => describeConflict(conflict, scripts)),
    }
  script.operations = steps.flatMap((step) =>
    'merged' in step && step.merged.number !== null ? step.merged.operations : [],
  )
  return { text: inUsualOrder(script), conflicts: [] }
}
