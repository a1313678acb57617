/** A script put into words. It works from the script alone, so counts are those that the script recorded. */
import { checkArguments, operationOf } from '../operations'
import type { Parameter, Range } from '../operations/parameters'
import { ANCHOR_WIDTH } from '../series/anchors'
import { formatSpan, formatTime, isTime, toEpoch } from '../time'
import { zoneOf } from '../time-zone'
import { counted, formatCount, messageOf } from '../wording'
import { anchoredCount, anchorsFromJson } from './anchors-json'
import type { QcScript, QcScriptChecksum, QcScriptOperation } from './format'

export interface StepOutline {
  /** Counted from 1. */
  readonly number: number
  readonly method: string
  readonly isFilter: boolean
  readonly sentence: string
  /** The arguments that the sentence leaves out. */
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

export function outlineStep(script: QcScript, index: number, zone: string): StepOutline {
  const { method, args, author, origin, createdAt, execution, note, error } = script.operations[index]
  const operation = operationOf(method)
  const outline = {
    number: index + 1,
    method,
    isFilter: operation.kind === 'filter',
    by: [author, origin && `in ${origin === 'editor' ? 'the editor' : 'code'}`].filter(Boolean).join(', '),
    when: whenOf(createdAt ?? execution?.startedAt, zone),
    note,
    error: error ?? (execution?.status === 'failed' ? 'The script does not say why.' : undefined),
  }
  try {
    const checked = checkArguments(method, args, zone)
    const count = countOf(script, index)
    const points = count === undefined ? 'points' : counted(count)
    const sentence =
      operation.kind === 'filter'
        ? `Selected ${points} ${operation.describe(...checked)}`
        : operation.describe(points, ...checked)
    const details =
      anchoredSpans(script.operations[index], zone) ??
      operation.parameters.flatMap((parameter, k) => detailOf(parameter, checked[k], zone) ?? []).join('; ')
    return { ...outline, sentence, details }
  } catch (fault) {
    return { ...outline, sentence: operation.label, details: '', error: messageOf(fault) }
  }
}

/** To the minute. */
export function whenOf(written: string | number | undefined, zone: string): string {
  const time = typeof written === 'string' ? Date.parse(written) : written
  return isTime(time) ? formatTime(Math.floor(time / 60_000) * 60_000, zone) : ''
}

function countOf({ operations, gaugebook }: QcScript, index: number): number | undefined {
  const { method, args, anchors, execution } = operations[index]
  if (method === 'SELECTION')
    return anchors ? anchoredCount(anchorsFromJson(anchors)) : new Set(args[0] as number[]).size
  const operation = operationOf(method)
  if (operation.kind === 'filter') return execution?.selectionSize
  if (operation.needsSelection) {
    const before = operations[index - 1]
    return execution?.selectionSize ?? before?.execution?.selectionSize
  }
  const next =
    index + 1 < operations.length ? operations[index + 1].execution?.datasetSize : gaugebook?.result?.count
  const added = (next ?? NaN) - (execution?.datasetSize ?? NaN)
  return added > 0 ? added : undefined
}

function some(count: number, item: (k: number) => string | number, separator = ', '): string {
  const items = Array.from({ length: Math.min(count, MOST_ITEMS) }, (_, k) => item(k)).join(separator)
  return count > MOST_ITEMS ? `${items} and ${formatCount(count - MOST_ITEMS)} more` : items
}

function anchoredSpans({ method, anchors }: QcScriptOperation, zone: string): string | undefined {
  if (method !== 'SELECTION' || !anchors) return undefined
  const { runs } = anchorsFromJson(anchors)
  const span = (r: number): string => formatSpan(runs[r * ANCHOR_WIDTH], runs[r * ANCHOR_WIDTH + 1], zone)
  return some(runs.length / ANCHOR_WIDTH, span, '; ')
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
