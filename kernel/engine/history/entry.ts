import { type Method, operationOf } from '../operations'
import type { Origin, Outcome } from '../operations/operation'
import type { Patch } from '../series/patch'
import type { PointHashes } from '../series/point-hashes'
import { indicesOf, type Selection } from '../series/selection'
import type { TimeSpan } from '../series/series'
import { formatSpan } from '../time'
import { counted } from '../wording'
import { MOST_STORED_INDICES, type Step } from './step'

/** How a step ran. It is a record for audit, and never an input. */
export interface Execution {
  /** Epoch milliseconds. */
  startedAt?: number
  status?: 'success' | 'failed'
  durationMs?: number
  mode?: 'inline' | 'worker'
  /** The points in the record before the step. */
  datasetSize?: number
  selectionSize?: number
}

/** A step that has run. */
export interface Entry {
  readonly step: Step
  readonly execution: Execution
  /** What a filter chose, or where an edit put the points that it added or moved. */
  readonly selection?: Selection
  /** How many points it selected or changed, and their first and last times. */
  readonly affected: number
  readonly span?: TimeSpan
  readonly outcome?: Outcome
  readonly warnings: readonly string[]
  /** Why it could not be replayed. A failed step has no effect, but keeps its place. */
  readonly error?: string
  /** An edit's way back while it is in the history, and its way forward while it waits to be redone. */
  patch?: Patch
  /** What an edit wrote, once the history has been told to `trackEffects`. */
  written?: PointHashes
}

/** One step in a record's history. */
export interface HistoryItem {
  readonly method: Method
  readonly args: readonly unknown[]
  /** The indices that a filter chose, or of the points that an edit added or moved. */
  readonly selected?: number[]
  readonly execution: Readonly<Execution>
  readonly id: string
  readonly origin: Origin
  readonly author?: string
  readonly note?: string
  /** When the step was first made, in ISO 8601. */
  readonly createdAt: string
  /** The step as a sentence. */
  readonly description: string
  /** Why the step could not be replayed. */
  readonly error?: string
}

/** "Interpolated 14 points, 19 Aug 2019 13:15 to 16:30". */
export function describeEntry({ step, affected, span, outcome, error }: Entry, timeZone: string): string {
  const operation = operationOf(step.method)
  if (error !== undefined) return `${operation.label} failed`
  const sentence =
    operation.kind === 'filter'
      ? `Selected ${counted(affected)} ${operation.describe(...step.args)}`
      : operation.describe(counted(affected), ...step.args)
  const dated = span ? `${sentence}, ${formatSpan(...span, timeZone)}` : sentence
  return outcome?.summary ? `${dated} (${outcome.summary})` : dated
}

const items = new WeakMap<Entry, HistoryItem>()

/** The public face of an entry. Lists of indices are made only when read, since they can be huge. */
export function itemOf(entry: Entry, timeZone: string): HistoryItem {
  const known = items.get(entry)
  if (known) return known
  const { selection, execution, error } = entry
  const { step } = entry
  const { method, id, origin, author, note, createdAt, anchors } = step
  const fields = Object.entries({
    method,
    id,
    origin,
    author,
    note,
    createdAt,
    execution: { ...execution },
    error,
  })
  const item = Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as unknown as HistoryItem
  defineLazily(item, 'description', () => describeEntry(entry, timeZone))
  if (selection) defineLazily(item, 'selected', () => indicesOf(selection))
  defineLazily(item, 'args', () =>
    anchors && selection && entry.affected > MOST_STORED_INDICES
      ? [indicesOf(selection)]
      : structuredClone(step.args),
  )
  // Printed as it is, each of those would show as [Getter].
  Object.defineProperty(item, Symbol.for('nodejs.util.inspect.custom'), {
    value: () => ({ method, args: item.args, description: item.description, ...(item as object) }),
  })
  items.set(entry, Object.freeze(item))
  return item
}

function defineLazily(item: HistoryItem, name: keyof HistoryItem, make: () => unknown): void {
  let value: unknown
  Object.defineProperty(item, name, { enumerable: true, get: () => (value ??= make()) })
}
