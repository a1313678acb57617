/** Decides, from a script's steps and a record's, what the history should be, what the script should hold, and what differs. It is pure. */
import {
  type Action,
  idOf,
  isEdit,
  isMouseEdit,
  mainStep,
  needsSelection,
  sameEffect,
  sameList,
} from '../history/actions'
import type { Step } from '../history/step'
import { identityOf } from '../history/step-identity'
import type { PointHashes } from '../series/point-hashes'
import type { TimeSpan } from '../series/series'
import { compare, type Difference, fill, type Fingerprint, forget } from './fingerprint'

/** An edit, with its filter, as the editor's script keeps it. */
export interface SavedStep {
  readonly action: Action
  /** A mouse edit of this series, which `edit` replays. A cell makes any other step. */
  readonly isOwn: boolean
  /** Its cell runs after `edit`, so the mouse edits that follow wait for it. */
  readonly isBelow?: boolean
  /** Code took it out of the history. */
  readonly isAside?: boolean
  /** What it wrote. Without this, what it next writes is taken for right. */
  readonly effect?: Fingerprint
}

/** An action of the record's history. One that failed wrote nothing. */
export interface RecordStep {
  readonly action: Action
  readonly written?: PointHashes
}

/** What is known of the run, besides its steps. */
export interface Run {
  /** The span of the raw data. */
  readonly present: TimeSpan
  /** The effect of a step that did nothing to the data already seen. */
  readonly noEffect: Fingerprint
  /** The ids of the steps that the record had when `edit` ran. */
  readonly above: ReadonlySet<string>
  /** The ids of the saved steps that the record had at the last plan. If it lacks one now, code took that out. */
  readonly had: ReadonlySet<string>
  /** The ids of the cells' steps that an earlier run ended with. Code that takes one back changes what was seen. */
  readonly lasting?: ReadonlySet<string>
  /** The ids of the steps that are in the file. */
  readonly stored: ReadonlySet<string>
}

/** A step of the script as it should now be. */
export interface PlannedStep extends SavedStep {
  /**
   * `ready`: a mouse edit that the plan's history adds. `waiting`: one that follows a step which has not run.
   * `due`: a step that a cell below may still make. `missing`: one whose turn has passed. `undone`: a lasting one that code took back.
   */
  readonly state: 'present' | 'aside' | 'ready' | 'waiting' | 'due' | 'missing' | 'undone'
  /** What stands for it in the record, and where, counted from 0. */
  readonly found?: RecordStep & { readonly place: number }
  readonly difference?: Difference
}

export interface ReplayPlan {
  readonly steps: readonly PlannedStep[]
  /** The history that the record should have. */
  readonly history: readonly Step[]
}

type Found = NonNullable<PlannedStep['found']>
type Pairs = Map<SavedStep, Found>

const methodsOf = (action: Action): string => action.map(({ method }) => method).join()
const isByHand = (action: Action): boolean => isMouseEdit(action) && !mainStep(action).replayed

/** Whether a cell now makes another step in this one's place. */
export const isAmended = (saved: SavedStep, { action }: RecordStep): boolean =>
  !saved.isOwn &&
  !sameList(saved.action, action, Object.is) &&
  identityOf(saved.action) !== identityOf(action)

/** Whether the first release saved a cell's step, and its operation has been corrected since. */
export const isCorrected = (saved: SavedStep, { action }: RecordStep): boolean =>
  saved.action.some(({ firstRules }) => firstRules) && !action.some(({ firstRules }) => firstRules)

/** Pairs each saved step with the record's: by id, or else by what it does, or else as the same cell with other numbers. */
function pairUp(saved: readonly SavedStep[], edits: readonly Found[], run: Run): Pairs {
  const pairs: Pairs = new Map()
  const free = new Set(edits)
  function pairBy(keyOf: (action: Action) => string, fits: (step: SavedStep, found: Found) => boolean): void {
    if (free.size === 0 || pairs.size === saved.length) return
    const byKey = new Map<string, Found[]>()
    for (const found of free) {
      const key = keyOf(found.action)
      if (!byKey.get(key)?.push(found)) byKey.set(key, [found])
    }
    for (const step of saved) {
      const found = pairs.has(step)
        ? undefined
        : byKey.get(keyOf(step.action))?.find((f) => free.has(f) && fits(step, f))
      if (found && free.delete(found)) pairs.set(step, found)
    }
  }
  const ofCells = (step: SavedStep, { action }: Found): boolean => !step.isOwn && !isByHand(action)
  // Having written nothing says little, but a cell that works out its own indices has no other way to be known.
  const wroteTheSame = ({ action, effect }: SavedStep, { written }: Found): boolean =>
    !!effect &&
    (!!action[0].anchors || effect.some(({ count, to }) => count > 0 && to >= run.present[0])) &&
    !!written &&
    !compare(effect, written, run.present)
  pairBy(idOf, () => true)
  pairBy(identityOf, ofCells)
  pairBy(methodsOf, (step, found) => ofCells(step, found) && wroteTheSame(step, found))
  pairBy(methodsOf, (step, found) => ofCells(step, found) && run.above.has(idOf(found.action)))
  return pairs
}

/** The saved steps, with each that only the record has put in after those that it follows there. */
function withNewSteps(
  saved: readonly SavedStep[],
  edits: readonly Found[],
  pairs: Pairs,
  run: Run,
): SavedStep[] {
  const places = new Map(saved.flatMap((step, place) => (pairs.has(step) ? [[pairs.get(step), place]] : [])))
  const isPast = (step: SavedStep | undefined): boolean =>
    !!step &&
    !pairs.has(step) &&
    (!!step.isAside || run.had.has(idOf(step.action)) || !(step.isOwn || step.isBelow))
  const lastToCome = saved.findLastIndex((step) => !step.isOwn && !pairs.has(step) && !isPast(step))
  const hasAmended = pairs.size < edits.length && [...pairs].some((pair) => isAmended(...pair))
  const added = new Map<number, SavedStep[]>()
  let next = 0
  for (const found of edits) {
    const place = places.get(found)
    if (place !== undefined) {
      next = Math.max(next, place + 1)
      continue
    }
    const isOwn = isByHand(found.action)
    const isAbove = !isOwn && run.above.has(idOf(found.action))
    while (!isAbove && isPast(saved[next])) next++
    // Only a step at the end of the same notebook is plainly new work. Any other answers for what it does to data already seen.
    const cutsIn = isAbove || (!isOwn && (next <= lastToCome || hasAmended))
    // An approval changes nothing, and any later edit that it keeps out is reported itself.
    const answers = cutsIn && mainStep(found.action).method !== 'APPROVE'
    const step = { action: found.action, isOwn, effect: answers ? run.noEffect : undefined }
    pairs.set(step, found)
    if (!added.get(next)?.push(step)) added.set(next, [step])
  }
  if (added.size === 0) return [...saved]
  // The work has moved on from a step that code took out, unless a mouse edit that went with it may come back.
  const lastAside = saved.findLastIndex(({ isOwn, isAside }) => isOwn && isAside)
  const isKept = (step: SavedStep, place: number): boolean =>
    place <= lastAside || pairs.has(step) || !step.isAside || !step.isBelow
  return [
    ...saved.flatMap((step, place) => [...(added.get(place) ?? []), ...(isKept(step, place) ? [step] : [])]),
    ...(added.get(saved.length) ?? []),
  ]
}

/** A step that the record has. Until a difference is accepted, the script keeps the step and its effect as they were. */
function presentStep(step: SavedStep, found: Found, run: Run): PlannedStep {
  const { action, written } = found
  const { isOwn } = step
  const amended = isAmended(step, found)
  let effect = step.effect ?? (amended ? run.noEffect : undefined)
  const difference = effect && written && compare(effect, written, run.present)
  const isHeld = (amended || isCorrected(step, found)) && !!difference
  if (written && !isHeld) effect = fill(effect ?? forget([], run.present), written, run.present)
  const isSame = (a: Step, b: Step): boolean =>
    a === b ||
    (sameEffect(a, b) && a.firstRules === b.firstRules && a.note === b.note && a.author === b.author)
  const keepsItsBytes =
    isHeld || (isOwn ? !mainStep(action).replayed : false) || sameList(step.action, action, isSame)
  return {
    action: keepsItsBytes ? step.action : action,
    isOwn,
    isBelow: !isOwn && !run.above.has(idOf(action)),
    effect,
    state: 'present',
    found,
    difference,
  }
}

/** Each mouse edit goes straight after the last of the steps that it followed. Cells decide the order of the rest. */
function historyOf(steps: readonly PlannedStep[], record: readonly RecordStep[]): Step[] {
  const actions = record.map(({ action }): Action => action)
  const moved = new Map<number, Action[]>()
  let last = -1
  for (const { action, isOwn, state, found } of steps) {
    const isOurs = isOwn && (found ? !mainStep(found.action).replayed : state === 'ready')
    if (found && isOurs) actions[found.place] = found.place > last ? action : []
    if (found && (!isOurs || found.place > last)) last = Math.max(last, found.place)
    else if (isOurs && !moved.get(last)?.push(action)) moved.set(last, [action])
  }
  // What is left of a mouse edit, if code took away its other half, makes way for the whole.
  const ids = new Set([...moved.values()].flat(2).map(({ id }) => id))
  const rest = actions.map((action) => (action.every(({ id }) => ids.has(id)) ? [] : action))
  return [[], ...rest].flatMap((action, k) => [...action, ...(moved.get(k - 1) ?? []).flat()])
}

export function planReplay(saved: readonly SavedStep[], record: readonly RecordStep[], run: Run): ReplayPlan {
  const edits = record
    .map((step, place): Found => ({ ...step, place }))
    .filter(({ action }) => isEdit(action) && !needsSelection(action[0]))
  const pairs = pairUp(saved, edits, run)
  const all = withNewSteps(saved, edits, pairs, run)

  const ranBelow = (step: SavedStep): boolean =>
    !step.isOwn && pairs.has(step) && !run.above.has(idOf(pairs.get(step)!.action))
  const hasNewBelow = all.some((step) => ranBelow(step) && !run.stored.has(idOf(step.action)))
  const lastRun = all.findLastIndex(ranBelow)
  const lastOwn = all.findLastIndex(({ isOwn, isAside }) => isOwn && !isAside)
  let isBlocked = false
  const steps = all.map((step, place): PlannedStep => {
    const found = pairs.get(step)
    if (found) return presentStep(step, found, run)
    const { action, isOwn, isBelow, effect } = step
    const absent = { action, isOwn, isBelow, effect }
    if (run.had.has(idOf(action)) && run.lasting?.has(idOf(action))) return { ...absent, state: 'undone' }
    if (step.isAside || run.had.has(idOf(action))) return { ...absent, isAside: true, state: 'aside' }
    if (isOwn) return { ...absent, state: isBlocked ? 'waiting' : 'ready' }
    isBlocked ||= !!isBelow
    if (isBelow && !hasNewBelow && place > lastRun) return { ...absent, state: 'due' }
    // With no mouse edit to hold back, it is saved as a step that should have run, so that every run reports it.
    return { ...absent, isBelow: isBelow && place < lastOwn, state: 'missing' }
  })
  return { steps, history: historyOf(steps, record) }
}

/**
 * The cells' steps whose coming would change a plan's history: the last that the first waiting edit waits for, and
 * any that must go before an edit which has been made.
 */
export function awaitedSteps(steps: readonly PlannedStep[]): PlannedStep[] {
  const isToCome = ({ state }: PlannedStep): boolean => state === 'due' || state === 'missing'
  const firstWaiting = steps.findIndex(({ state }) => state === 'waiting')
  const lastBlocking = steps.findLastIndex((step, k) => k < firstWaiting && isToCome(step) && step.isBelow)
  const lastMade = steps.findLastIndex(({ isOwn, found }) => isOwn && found)
  return steps.filter((step, k) => k === lastBlocking || (k < lastMade && !step.isOwn && !step.found))
}

/** Whether a plan could take a step that a cell below `edit` has made for this saved one. */
export const mayStandFor = (saved: SavedStep, { action, written }: RecordStep, present: TimeSpan): boolean =>
  idOf(saved.action) === idOf(action) ||
  identityOf(saved.action) === identityOf(action) ||
  (methodsOf(saved.action) === methodsOf(action) &&
    !!saved.effect &&
    !!written &&
    !compare(saved.effect, written, present))

/** The steps for a new run of `edit`: the mouse edits that code took out come back, with the steps that they followed. */
export function withEditsPutBack(saved: readonly SavedStep[], staysAside: ReadonlySet<string>): SavedStep[] {
  const returns = ({ action, isOwn, isAside }: SavedStep): boolean =>
    isOwn && !!isAside && !staysAside.has(idOf(action))
  const last = saved.findLastIndex(returns)
  return saved.map((step, place) =>
    returns(step) || (!step.isOwn && place < last) ? { ...step, isAside: false } : step,
  )
}

/** Three-way: the steps that someone else saved, with the changes to mouse edits that were made here since `base`. */
export function withUnsavedEdits(
  theirs: readonly SavedStep[],
  base: readonly SavedStep[],
  ours: readonly SavedStep[],
): SavedStep[] {
  const [inTheirs, inBase, inOurs] = [theirs, base, ours].map(
    (steps) => new Map(steps.filter(({ isOwn }) => isOwn).map((step) => [idOf(step.action), step])),
  )
  const isUnsaved = ({ action }: SavedStep): boolean => inBase.get(idOf(action))?.action !== action
  return [
    ...theirs.flatMap((step) => {
      const own = inOurs.get(idOf(step.action))
      if (!own) return inBase.has(idOf(step.action)) ? [] : step
      return isUnsaved(own) ? own : step
    }),
    ...[...inOurs].flatMap(([id, step]) => (!inTheirs.has(id) && isUnsaved(step) ? step : [])),
  ]
}
