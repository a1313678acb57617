/** A script put into words. It works from the script alone, so counts are those that the script recorded. */
import { checkArguments, isFilter, operationOf } from '../operations'
import type { Parameter, Range } from '../operations/parameters'
import { ANCHOR_WIDTH } from '../series/anchors'
import { formatSpan, formatTime, isTime, toEpoch } from '../time'
import { zoneOf } from '../time-zone'
import { counted, formatCount, messageOf } from '../wording'
import { anchoredCount, anchorsFromJson } from './anchors-json'
import { extentOf, fingerprintFromJson } from './fingerprint'
import type { QcScript, QcScriptChecksum, QcScriptOperation } from './format'

export interface StepOutline {
  /** As people count: an edit and its filter are one step. */
  readonly number: number
  readonly method: string
  readonly isFilter: boolean
  readonly sentence: string
  /** How its points were chosen, and the arguments that the sentence leaves out. */
  readonly details: string
  /** Who made it, and where. */
  readonly by: string
  readonly when: string
  readonly note?: string
  readonly error?: string
}

const MOST_ITEMS = 6
const MOST_CHARACTERS = 400

/** The script's zone, or UTC if this machine does not know it. */
export function zoneOfScript({ gaugebook: { timeZone = 'UTC' } = { format: 1 } }: QcScript): string {
  try {
    return zoneOf(timeZone) && timeZone
  } catch {
    return 'UTC'
  }
}

/** Labelled facts about a script as a whole. */
export function factsOf(script: QcScript): [label: string, text: string][] {
  const { gaugebook, window, createdAt, version } = script
  const zone = zoneOfScript(script)
  const span = formatSpan(toEpoch(window.startDate, 'UTC'), toEpoch(window.endDate, 'UTC'), zone)
  const checksum = (label: string, of?: QcScriptChecksum): [string, string][] =>
    of ? [[label, `${counted(of.count)}, checksum ${of.checksum}`]] : []
  const written = [
    whenOf(createdAt, zone),
    `version ${version}`,
    !gaugebook && 'by another tool',
    gaugebook?.dialect === 'qc-utils' && 'in the qc-utils dialect',
  ]
  return [
    [gaugebook?.window ? 'Window' : 'Span', `${span} (${zone})`],
    ...checksum('Source', gaugebook?.source),
    ...checksum('Result', gaugebook?.result),
    ['Written', written.filter(Boolean).join(', ')],
  ]
}

/** `step` is one of the groups that `groupSteps` makes of the script's operations. */
export function outlineStep(
  script: QcScript,
  step: readonly QcScriptOperation[],
  number: number,
  zone: string,
): StepOutline {
  const { method, author, origin, createdAt, execution } = step[step.length - 1]
  const failed = step.find((part) => part.error !== undefined || part.execution?.status === 'failed')
  const outline = {
    number,
    method,
    isFilter: isFilter(method),
    by: [author, origin && `in ${origin === 'editor' ? 'the editor' : 'code'}`].filter(Boolean).join(', '),
    when: whenOf(createdAt ?? execution?.startedAt, zone),
    note: step.findLast(({ note }) => note !== undefined)?.note,
    error: failed && (failed.error ?? 'The script does not say why.'),
  }
  try {
    return { ...outline, ...inWords(script, step, zone) }
  } catch (fault) {
    return { ...outline, sentence: operationOf(method).label, details: '', error: messageOf(fault) }
  }
}

/** A step on one line: what it did, to which points, who made it, and why. */
export function stepInWords(script: QcScript, step: readonly QcScriptOperation[]): string {
  const { sentence, details, by, note } = outlineStep(script, step, 0, zoneOfScript(script))
  return `${sentence}${details && ` (${details})`}${by && `, ${by}`}${note ? `. Note: ${note.replace(/\s+/g, ' ')}` : ''}`
}

function inWords(
  script: QcScript,
  step: readonly QcScriptOperation[],
  zone: string,
): Pick<StepOutline, 'sentence' | 'details'> {
  const { effect } = step[step.length - 1]
  const written = effect && extentOf(fingerprintFromJson(effect))
  const count = countOf(script, step) ?? written?.points
  const points = count === undefined ? 'points' : counted(count)
  const runs = step[0].method === 'SELECTION' && step[0].anchors ? anchorsFromJson(step[0].anchors).runs : []
  const spanOf = (first: number, last = first): string =>
    formatSpan(runs[first * ANCHOR_WIDTH], runs[last * ANCHOR_WIDTH + 1], zone)
  const runCount = runs.length / ANCHOR_WIDTH
  const details: string[] = runCount > 1 ? [some(runCount, (run) => spanOf(run), '; ')] : []
  let sentence = ''
  for (const part of step) {
    const operation = operationOf(part.method)
    const checked = checkArguments(part.method, part.args, zone)
    if (operation.kind === 'edit') sentence = operation.describe(points, ...checked)
    else if (step.length === 1) sentence = `Selected ${points} ${operation.describe(...checked)}`
    else if (runCount === 0) details.push(`Points ${operation.describe(...checked)}`)
    if (part !== step[0] || runCount === 0)
      details.push(
        ...operation.parameters.flatMap((parameter, k) => detailOf(parameter, checked[k], zone) ?? []),
      )
  }
  const [first, last] = [written?.spans[0], written?.spans.at(-1)]
  const when = runCount > 0 ? spanOf(0, runCount - 1) : first && last && formatSpan(first[0], last[1], zone)
  return { sentence: when ? `${sentence}, ${when}` : sentence, details: details.join('; ') }
}

/** To the minute. */
export function whenOf(written: string | number | undefined, zone: string): string {
  const time = typeof written === 'string' ? Date.parse(written) : written
  return isTime(time) ? formatTime(Math.floor(time / 60_000) * 60_000, zone) : ''
}

function countOf(
  { operations, gaugebook }: QcScript,
  step: readonly QcScriptOperation[],
): number | undefined {
  const [first, main] = [step[0], step[step.length - 1]]
  const { execution } = main
  if (first.method === 'SELECTION')
    return first.anchors
      ? anchoredCount(anchorsFromJson(first.anchors))
      : new Set(first.args[0] as number[]).size
  if (isFilter(first.method)) return execution?.selectionSize ?? first.execution?.selectionSize
  const index = operations.indexOf(main)
  const next =
    index + 1 < operations.length ? operations[index + 1].execution?.datasetSize : gaugebook?.result?.count
  const added = (next ?? NaN) - (execution?.datasetSize ?? NaN)
  return added > 0 ? added : undefined
}

function some(count: number, item: (k: number) => string | number, separator = ', '): string {
  const items = Array.from({ length: Math.min(count, MOST_ITEMS) }, (_, k) => item(k)).join(separator)
  return count > MOST_ITEMS ? `${items} and ${formatCount(count - MOST_ITEMS)} more` : items
}

function detailOf({ kind, label }: Parameter, value: unknown, zone: string): string | undefined {
  if (value == null) return undefined
  const time = (at: number | null, open = ''): string => (at === null ? open : formatTime(at, zone))
  const list = value as number[]
  switch (kind) {
    case 'time':
      return `${label} ${time(value as number)}`
    case 'range':
      return `${label} ${time((value as Range)[0], 'the start')} and ${time((value as Range)[1], 'the end')}`
    case 'indices':
    case 'values':
      return `${label}: ${some(list.length, (k) => list[k])}`
    case 'times':
      return `${label}: ${some(list.length, (k) => time(list[k]))}`
    case 'points':
      return some(list.length, (k) => {
        const [at, reading] = (value as number[][])[k]
        return `${reading} at ${time(at)}`
      })
    case 'visits':
      return `${label}: ${some(list.length, (k) => time((value as { time: number }[])[k].time))}`
    case 'qartod':
    case 'limits':
    case 'json': {
      const text = JSON.stringify(value)
      return `${label}: ${text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text}`
    }
    default:
      return undefined
  }
}
