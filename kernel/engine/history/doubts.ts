import { operationOf } from '../operations'
import { ANCHOR_WIDTH, type Anchors } from '../series/anchors'
import type { Entry } from './entry'
import { groupSteps } from './numbering'

/** A reason not to trust a record's result, until someone has looked. */
export interface Doubt {
  /**
   * `failed`: the step could not run. `waiting`: a mouse edit follows a step that no cell has made yet. `differs`: the
   * step changed other points, or wrote other values, than when it was saved. `missing`: no cell makes a saved step.
   * `revised`: the raw data has changed within the span already seen.
   */
  readonly kind: 'failed' | 'waiting' | 'differs' | 'missing' | 'revised'
  /** For a doubt that a derived record has from one of its inputs, the kind that it was there. */
  readonly inherited?: Doubt['kind']
  /** The id of the step, or "raw-data". */
  readonly id: string
  /** The step's number in the history or, if it is not there, in the script. Null for the raw data. */
  readonly step: number | null
  readonly message: string
  /** How many points are concerned, at most. */
  readonly points: number
  /** Where they are, in epoch milliseconds. */
  readonly spans: readonly (readonly [from: number, to: number])[]
}

/** Compares a record with a script that it was replayed from. */
export interface ReplayCheck {
  doubts(): Doubt[]
  /** Names the saved steps that cells further down may yet make. They are no doubt, but a result written now lacks them. */
  notRunYet?(): string | undefined
  /** Takes those steps out of the script. */
  forgetNotRun?(): Promise<void>
  /** Takes the record as it now is for right, as far as these doubts go. */
  accept(ids: readonly string[]): Promise<void>
  /** Takes these steps out of the record and the script for good. */
  remove?(ids: readonly string[]): Promise<void>
}

/** "Step 2 (Interpolate)". */
export const labelledStep = (number: number, method: string): string =>
  `Step ${number} (${operationOf(method).label})`

/** A doubt lists no more spans than this. The last takes in any others. */
export const MOST_SPANS = 500

/** Where the points of a selection made by hand were. */
function placesOf(
  { runs }: Pick<Anchors, 'runs'> = { runs: new Float64Array() },
): Pick<Doubt, 'points' | 'spans'> {
  const spans: [number, number][] = []
  let points = 0
  for (let a = 0; a < runs.length; a += ANCHOR_WIDTH) {
    spans.push([spans.length < MOST_SPANS ? runs[a] : spans.pop()![0], runs[a + 1]])
    points += runs[a + 2]
  }
  return { points, spans }
}

function failedSteps(entries: readonly Entry[]): Doubt[] {
  if (entries.every(({ error }) => error === undefined)) return []
  return groupSteps(entries.map((entry) => ({ ...entry, method: entry.step.method }))).flatMap(
    (group, index): Doubt[] => {
      // An edit fails with its filter, and the filter has the reason.
      const error = group.find(({ error }) => error !== undefined)?.error
      if (error === undefined) return []
      const { id, method } = group[group.length - 1].step
      const message = `${labelledStep(index + 1, method)} could not be replayed. ${error}`
      return [{ kind: 'failed', id, step: index + 1, message, ...placesOf(group[0].step.anchors) }]
    },
  )
}

/** Every doubt of a history, with at most one for a step. */
export function doubtsOf(entries: readonly Entry[], checks: Iterable<ReplayCheck>): Doubt[] {
  const byId = new Map<string, Doubt>()
  for (const doubt of [...failedSteps(entries), ...[...checks].flatMap((check) => check.doubts())])
    if (!byId.has(doubt.id)) byId.set(doubt.id, doubt)
  return [...byId.values()].sort((a, b) => (a.step ?? 0) - (b.step ?? 0))
}

/** Those that say that an approved span is not as it was approved. */
export const doubtsOfApprovals = (entries: readonly Entry[], doubts: readonly Doubt[]): Doubt[] =>
  doubts.filter(
    ({ kind, id }) =>
      kind === 'differs' && entries.some(({ step }) => step.id === id && step.method === 'APPROVE'),
  )

/** The ids of one doubt or several, given as themselves or by id. */
export function idsOfDoubts(given: unknown, present: readonly Doubt[]): string[] {
  return [given].flat().map((item) => {
    const id: unknown = typeof item === 'string' ? item : (item as Doubt | undefined)?.id
    if (present.some((doubt) => doubt.id === id)) return id as string
    throw new RangeError('That is not one of the record’s doubts. Pass items of its doubts, or their ids.')
  })
}
