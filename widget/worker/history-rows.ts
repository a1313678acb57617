import { actionsOf } from '../../kernel/session/messages'
import { describeEntry, type Entry } from '../../kernel/engine/history/entry'
import { isOpenEnded } from '../../kernel/engine/history/open-ends'
import type { Step } from '../../kernel/engine/history/step'
import { operationOf } from '../../kernel/engine/operations'
import type { Filter } from '../../kernel/engine/operations/operation'
import { formatMoment } from '../wording'
import type { Workspace } from './workspace'
import type { Draft } from './frame-types'

/** An edit with the filter that chose its points, or a filter that nothing has used yet. */
export interface HistoryRow {
  /** Of the edit, or the lone filter. */
  id: string
  sentence: string
  /** How its points were chosen, unless by hand. */
  how?: string
  note?: string
  byline: string
  error?: string
  /** Those of its steps that have arguments to amend. */
  steps: (Draft & { id: string })[]
}

/** A longer list of values or times is not offered for retyping. */
const LONGEST_AMENDABLE = 1000

const isAmendable = ({ method, args }: Step): boolean =>
  method !== 'SELECTION' &&
  operationOf(method).parameters.length > 0 &&
  !operationOf(method).parameters.some(({ take }) => take) &&
  args.every((argument) => !Array.isArray(argument) || argument.length <= LONGEST_AMENDABLE)

export function bylineOf({ author, origin, createdAt }: Step, zone: string): string {
  const made = Date.parse(createdAt)
  const parts = [
    author,
    origin === 'code' && 'in code',
    Number.isFinite(made) && formatMoment(made - (made % 60_000), zone),
  ]
  return parts.filter(Boolean).join(' · ')
}

function rowOf(entries: Entry[], zone: string): HistoryRow {
  const main = entries.at(-1)!
  const filter = entries.length > 1 && entries[0].step.method !== 'SELECTION' ? entries[0].step : undefined
  const reachesFuture = entries.some(({ step }) => step.origin === 'editor' && isOpenEnded(step))
  return {
    id: main.step.id,
    sentence: describeEntry(main, zone),
    how:
      [filter && howOf(filter), reachesFuture && 'Also on future data'].filter(Boolean).join('. ') ||
      undefined,
    note: main.step.note,
    byline: bylineOf(main.step, zone),
    // The filter's reason comes first, since it is why the edit failed.
    error: entries.find(({ error }) => error !== undefined)?.error,
    steps: entries
      .filter(({ step }) => isAmendable(step))
      .map(({ step: { id, method, args } }) => ({ id, method, args })),
  }
}

function howOf({ method, args }: Step): string {
  const filter = operationOf(method) as Filter
  try {
    return `Points ${filter.describe(...args)}`
  } catch {
    // A step that failed keeps its arguments as they came, however wrong.
    return filter.label
  }
}

/** Wording a row takes time-zone arithmetic, so it is done once for each entry. */
const worded = new WeakMap<Entry, HistoryRow>()

export function historyRows({ history: { entries }, zone }: Workspace): HistoryRow[] {
  let next = 0
  return actionsOf(entries.map(({ step }) => step)).map(({ length }) => {
    const action = entries.slice(next, (next += length))
    const main = action[length - 1]
    if (!worded.has(main)) worded.set(main, rowOf(action, zone))
    return worded.get(main)!
  })
}
