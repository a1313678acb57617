/** Which steps two versions of a script share, and what became of the others. It needs no data. */
import { groupSteps } from '../history/numbering'
import { operationOf } from '../operations'
import { hashText, toHex } from '../series/hash'
import type { QcScript, QcScriptOperation } from './format'

/** What people call a step: an edit with its filter. */
export interface ScriptStep {
  readonly operations: readonly QcScriptOperation[]
  /** Null for one that code has taken out of the history, which the editor's file keeps aside. */
  readonly number: number | null
}

export const mainOf = ({ operations }: ScriptStep): QcScriptOperation => operations[operations.length - 1]

/** With those that are kept aside, each in its place. */
export function stepsOfScript({ operations, gaugebook }: QcScript): ScriptStep[] {
  const steps: ScriptStep[] = groupSteps(operations).map((operations, k) => ({ operations, number: k + 1 }))
  for (const { place, operations } of gaugebook?.setAside ?? [])
    steps.splice(place, 0, { operations: operations as QcScriptOperation[], number: null })
  return steps
}

/** JSON with its keys in order, and without what is null or absent at the end of a list. */
export function canonical(data: unknown): string {
  return JSON.stringify(data ?? null, (_, value: unknown) => {
    if (Array.isArray(value)) return value.slice(0, value.findLastIndex((item) => item != null) + 1)
    if (typeof value !== 'object' || value === null) return value
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
  })
}

/** What a step took from another record grows every month, while the step stays the same. */
function withoutTaken(method: string, args: readonly unknown[]): unknown[] {
  const { parameters } = operationOf(method)
  return args.map((value, k) =>
    parameters[k]?.kind === 'taken' ? (value as { name?: unknown } | null)?.name : value,
  )
}

const actions = new WeakMap<ScriptStep, string>()

/** The same text for two steps that do the same, whoever made them. Indices count only where there are no anchors. */
export function actionText(step: ScriptStep): string {
  if (!actions.has(step))
    actions.set(
      step,
      canonical(
        step.operations.map(({ method, args, anchors }) => [
          method,
          anchors ? { ...anchors, indexDigest: undefined } : withoutTaken(method, args),
        ]),
      ),
    )
  return actions.get(step)!
}

export const noteOf = ({ operations }: ScriptStep): string | undefined =>
  operations.findLast(({ note }) => note !== undefined)?.note

/** Whether a person would see no difference. */
export const isSameStep = (a: ScriptStep, b: ScriptStep): boolean =>
  actionText(a) === actionText(b) && noteOf(a) === noteOf(b)

/** For each step of `after`, the one of `before` that it is a version of. */
export function pairSteps<S extends ScriptStep>(before: readonly S[], after: readonly S[]): Map<S, S> {
  const pairs = new Map<S, S>()
  const taken = new Set<S>()
  function pairBy(keyOf: (step: ScriptStep, neighbour: number) => string | undefined): void {
    const free = new Map<string, S[]>()
    let neighbour = -1
    for (const [place, step] of before.entries()) {
      const key = taken.has(step) ? void (neighbour = place) : keyOf(step, neighbour)
      if (key !== undefined && !free.get(key)?.push(step)) free.set(key, [step])
    }
    const places = new Map(before.map((step, place) => [step, place]))
    const known = new Map(pairs)
    neighbour = -1
    for (const step of after) {
      const key = known.has(step) ? void (neighbour = places.get(known.get(step)!)!) : keyOf(step, neighbour)
      const found = key === undefined ? undefined : free.get(key)?.shift()
      if (found) taken.add(pairs.set(step, found).get(step)!)
    }
  }
  pairBy((step) => mainOf(step).id)
  // Other tools' steps have no ids, and in format 1 code's had new ones on every run.
  pairBy(actionText)
  // A cell whose numbers were changed makes a step of the same kind, in the same place.
  pairBy((step, neighbour) =>
    mainOf(step).origin === 'editor'
      ? undefined
      : `${neighbour} ${step.operations.map(({ method }) => method)}`,
  )
  return pairs
}

/** The items that must move to put their ranks in rising order: all but a longest rising run. */
function outOfOrder<T>(items: readonly T[], rankOf: (item: T) => number): Set<T> {
  const ends: T[] = []
  const previous = new Map<T, T | undefined>()
  for (const item of items) {
    const length = ends.findLastIndex((end) => rankOf(end) < rankOf(item)) + 1
    previous.set(item, ends[length - 1])
    ends[length] = item
  }
  const moved = new Set(items)
  for (let item = ends.at(-1); item; item = previous.get(item)) moved.delete(item)
  return moved
}

export type StepChange =
  | { kind: 'added'; after: ScriptStep; before?: undefined }
  | { kind: 'removed'; before: ScriptStep; after?: undefined }
  | { kind: 'amended' | 'moved'; before: ScriptStep; after: ScriptStep }

/** Removals first, and then the rest in their new order. A step that is kept aside counts as absent. */
export function stepChanges(older: readonly ScriptStep[], newer: readonly ScriptStep[]): StepChange[] {
  const [old, now] = [older, newer].map((steps) => steps.filter(({ number }) => number !== null))
  const pairs = pairSteps(old, now)
  const kept = new Set(pairs.values())
  const moved = outOfOrder(
    now.filter((step) => pairs.has(step)),
    (step) => pairs.get(step)!.number!,
  )
  return [
    ...old.flatMap((before): StepChange[] => (kept.has(before) ? [] : [{ kind: 'removed', before }])),
    ...now.flatMap((after): StepChange[] => {
      const before = pairs.get(after)
      if (!before) return [{ kind: 'added', after }]
      const changes: StepChange[] = isSameStep(before, after) ? [] : [{ kind: 'amended', before, after }]
      return moved.has(after) ? [...changes, { kind: 'moved', before, after }] : changes
    }),
  ]
}

/** A short digest of all that a person would see of a step. */
export const digestOfStep = (step: ScriptStep): string =>
  toHex(hashText(canonical([actionText(step), noteOf(step)])))

/**
 * Each step's id and digest. A script that comes back from a page has those that it left with in its header, which
 * tell the reviewer's changes from those made in the notebook meanwhile.
 */
export const basisOf = (script: QcScript): string[] =>
  stepsOfScript(script).flatMap((step) =>
    step.number === null ? [] : `${mainOf(step).id} ${digestOfStep(step)}`,
  )
