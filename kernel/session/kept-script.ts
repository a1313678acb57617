import { idOf, isMouseEdit, mainStep, sameList } from '../engine/history/actions'
import type { Change } from '../engine/history/changes'
import type { Doubt } from '../engine/history/doubts'
import type { Step } from '../engine/history/step'
import { identityOf } from '../engine/history/step-identity'
import { engineOf, type ObservationRecord } from '../engine/record'
import { extentOf, type Fingerprint, forget, forgetDifference } from '../engine/script/fingerprint'
import { isOfFirstRelease } from '../engine/script/format'
import {
  doubtsOfPlan,
  OTHER_RESULT,
  RAW_DATA,
  recordSteps,
  readOtherwise,
  revisedData,
} from '../engine/script/replay-doubts'
import {
  awaitedSteps,
  isAmended,
  mayStandFor,
  type PlannedStep,
  planReplay,
  type RecordStep,
  type ReplayPlan,
  type SavedStep,
  withEditsPutBack,
  withUnsavedEdits,
} from '../engine/script/replay-plan'
import type { SavedScript } from '../engine/script/saved-script'
import { NO_DATA, seeData, type SeenData, seenBy, withNewData } from '../engine/script/seen-data'
import { resultOf, settingsHeader, sourceOf } from '../engine/script/serialize'
import { sameMouseEdits, type ScriptFile } from './script-file'

const idsOf = (steps: readonly SavedStep[]): Set<string> => new Set(steps.map(({ action }) => idOf(action)))
const isNamed = ({ action, found }: PlannedStep, ids: ReadonlySet<string>): boolean =>
  ids.has(idOf(action)) || (!!found && ids.has(idOf(found.action)))
const isSameCall = (a: Step, b: Step): boolean =>
  identityOf([a]) === identityOf([b]) && a.note === b.note && a.author === b.author
const accepted = (step: PlannedStep): PlannedStep =>
  step.found && step.difference
    ? {
        ...step,
        action: step.isOwn ? step.action : step.found.action,
        effect: step.effect && forgetDifference(step.effect, step.difference),
      }
    : step

/**
 * A series' script as it should now be. `plan` and `doubts` are questions, and change nothing; the other methods say what
 * has happened. Call them in the history's turn.
 */
export class KeptScript {
  /** As of the last `update`. This is the one list of the mouse edits, in the history or not. */
  steps: readonly PlannedStep[] = []
  data: SeenData = NO_DATA
  isOpen = false
  /** By id, for the steps of a script that does not say what they did. */
  recovered = new Map<string, Fingerprint>()
  private saved: readonly SavedStep[] = []
  private above: ReadonlySet<string> = new Set()
  private had: ReadonlySet<string> = new Set()
  private lasting: ReadonlySet<string> = new Set()
  private awaited: readonly PlannedStep[] = []
  private hasReady = false
  private window: unknown
  /** The steps that were known when the record last started again from its raw data, if it has since `edit`. */
  private beforeRestart: ReadonlySet<string> | undefined
  /** A person has decided something that the file does not say yet. */
  private isDecided = false
  /** The ids of waiting edits that have been accepted, until they have run. */
  private letIn: ReadonlySet<string> = new Set()

  constructor(
    readonly record: ObservationRecord,
    readonly file: ScriptFile | undefined,
    /** That of the record which this one replaces. Only what it could not save is taken over. */
    private earlier?: KeptScript,
  ) {}

  plan(): ReplayPlan {
    const { present, newSpans } = this.data
    const { above, had, lasting } = this
    const run = {
      present,
      noEffect: newSpans.reduce(forget, []),
      above,
      had,
      lasting,
      stored: this.file?.ids ?? had,
    }
    return planReplay(this.saved, recordSteps(engineOf(this.record).history.entries), run)
  }

  /**
   * Whether a change by code, which kept so many entries, may let a mouse edit in or have to go before one. It spares a
   * loop of many steps a plan for each.
   */
  mayMoveEdits(kept: number): boolean {
    const { entries } = engineOf(this.record).history
    if (this.hasReady) return true
    if (this.awaited.length === 0) return false
    // An edit may have followed a filter that was there already.
    const made = recordSteps(entries.slice(Math.max(0, kept - 1)))
    const matters = (step: RecordStep): boolean =>
      isMouseEdit(step.action) || this.awaited.some((saved) => mayStandFor(saved, step, this.data.present))
    return kept >= entries.length || made.some(matters)
  }

  doubts(steps = this.plan().steps): Doubt[] {
    const { record, file, data } = this
    const names = {
      script: file?.store.name ?? 'the script',
      zone: record.timeZone,
      stored: file?.ids ?? this.had,
    }
    const causes = isOfFirstRelease(file?.saved?.header) ? record.source?.corrections : []
    const doubts = [
      ...(data.revised
        ? [
            revisedData(
              data.revised,
              names.zone,
              readOtherwise(
                causes,
                steps.flatMap(({ action }) => action),
              ),
            ),
          ]
        : []),
      ...doubtsOfPlan(steps, names),
    ]
    return doubts.length === 0 && this.givesOtherResult(steps) ? [OTHER_RESULT] : doubts
  }

  /** `edit` is running. Returns the history with the mouse edits that it lacks. */
  open(withCodeSteps = false): readonly Step[] {
    const { history } = engineOf(this.record)
    const isFirst = !this.isOpen
    const last = this.earlier ?? this
    if (!isFirst) this.update()
    const base = this.file?.saved
    const found = this.file?.read()
    const isUnsaved = last.isDecided || !sameMouseEdits(last.saved, base?.steps ?? [])
    if (found !== base || (isFirst && !isUnsaved))
      this.start(found, withUnsavedEdits(found?.steps ?? [], base?.steps ?? [], last.saved))
    else if (isFirst) this.see(last.data.seen, last.saved)
    this.isDecided = last.isDecided
    if (isFirst) this.lasting = idsOf(this.saved.filter(({ isOwn, isAside }) => !isOwn && !isAside))
    const { beforeRestart } = this
    const below = withCodeSteps ? idsOf(this.saved.filter(({ isBelow }) => isBelow)) : undefined
    if (isFirst || beforeRestart)
      this.above = new Set(history.entries.flatMap(({ step: { id } }) => (below?.has(id) ? [] : id)))
    if (beforeRestart) {
      // Cells that ran since the restart were taken to lie below `edit`, and turn out to lie above it.
      const older = this.saved.filter(({ action, isOwn }) => isOwn || beforeRestart.has(idOf(action)))
      this.isDecided ||= older.length < this.saved.length
      this.saved = older
    }
    this.earlier = this.beforeRestart = undefined
    this.isOpen = true
    this.saved = withEditsPutBack(this.saved, new Set(history.undone.map(({ step }) => step.id)))
    this.update()
    this.saved = this.steps.filter(({ isAside, isOwn, isBelow }) => !isAside || isOwn || isBelow)
    return this.plan().history
  }

  /** Takes another script's steps for this one's. */
  adopt(script: SavedScript): void {
    this.start(script, withEditsPutBack(script.steps, new Set()))
    this.had = new Set()
    this.isDecided = true
  }

  /** The history has changed. */
  update(): void {
    if (String(this.window) !== String(engineOf(this.record).series.window))
      this.see(this.data.seen, this.saved)
    if (this.letIn.size > 0) this.acceptLetIn()
    let { steps } = this.plan()
    // Cells that ran in another order, to the same effect, set the order.
    if (steps.every(({ difference, state }) => !difference && state !== 'ready')) {
      const inOrder = steps.filter(({ found }) => found).sort((a, b) => b.found!.place - a.found!.place)
      steps = steps.map((step) => (step.found ? inOrder.pop()! : step))
    }
    this.saved = this.steps = steps
    this.awaited = awaitedSteps(steps)
    this.hasReady = steps.some(({ state }) => state === 'ready')
    this.had = idsOf(steps.filter(({ found, state }) => found || state === 'undone'))
  }

  restarted(): void {
    this.beforeRestart ??= idsOf(this.saved)
    // Unlike an undo, this gives the same result however often the cells before it ran.
    this.lasting = new Set()
  }

  /** A person has made this change in the editor, and has seen what it does to the steps after it. */
  changed({ remove = [], replace = [], add = [] }: Change): void {
    const before = this.steps
    const [removed, added] = [new Set(remove), new Set(add.map(({ id }) => id))]
    const replacements = new Map(replace.map((step) => [step.id, step]))
    const touched = new Set([...remove, ...added, ...replacements.keys()])
    const isTouched = ({ found }: PlannedStep): boolean => !!found?.action.some(({ id }) => touched.has(id))
    this.saved = before.flatMap((step) => {
      if (isNamed(step, removed) || (!step.found && isNamed(step, added))) return []
      if (!step.found?.action.some(({ id }) => replacements.has(id))) return step
      return { ...step, action: step.found.action.map((part) => replacements.get(part.id) ?? part) }
    })
    this.update()
    const differed = idsOf(before.filter(({ difference }) => difference))
    const spans = [...before, ...this.steps].filter(isTouched).flatMap(({ found }) => {
      const times = found?.written?.times
      return times?.length ? [[times[0], times[times.length - 1]] as const] : []
    })
    this.saved = this.steps.map((step) => {
      // An approval is there to notice just this, even if its cell has yet to run.
      if (mainStep(step.action).method === 'APPROVE') return step
      if (step.found) return differed.has(idOf(step.action)) ? step : accepted(step)
      return step.isBelow && step.effect ? { ...step, effect: spans.reduce(forget, step.effect) } : step
    })
    this.isDecided = true
  }

  accept(ids: ReadonlySet<string>): void {
    const { series } = engineOf(this.record)
    if (ids.has(RAW_DATA))
      this.data = {
        ...this.data,
        seen: seeData(this.data.seen, series, this.data.revised).seen,
        revised: undefined,
      }
    const lastWaiting = this.steps.findLastIndex((step) => step.state === 'waiting' && isNamed(step, ids))
    this.saved = this.steps.flatMap((step, place) => {
      if (
        !step.found &&
        !step.isOwn &&
        !step.isAside &&
        (isNamed(step, ids) || (step.isBelow && place < lastWaiting))
      )
        return []
      return isNamed(step, ids) ? accepted(step) : step
    })
    this.letIn = idsOf(this.steps.filter((step) => step.state === 'waiting' && isNamed(step, ids)))
    this.isDecided ||= ids.size > 0
  }

  putBack(): void {
    this.saved = this.steps.map((step) => (step.isOwn ? { ...step, isAside: false } : step))
  }

  /** Writes the script, unless that would be for no more than having looked. It throws if it cannot. */
  save(): void {
    const { record, file, steps, data } = this
    const base = file?.saved
    if (!file || (!base && steps.length === 0)) return
    const isAllThere = steps.every(({ state }) => state === 'present' || state === 'aside')
    const isTrusted = isAllThere && this.doubts(steps).length === 0
    if (base && !this.isDecided && sameMouseEdits(steps, base.steps)) {
      // A notebook that lacks a step, or makes another, may not be the one that the script belongs to.
      const isForeign = steps.some(
        (step) => step.difference && (!file.ids.has(idOf(step.action)) || isAmended(step, step.found!)),
      )
      if (!isAllThere || isForeign || (this.isAsSaved(steps) && !(isTrusted && this.hasOtherSource(base))))
        return
    }
    const { series } = engineOf(record)
    const dataFile = record.source?.file
    const header = {
      ...settingsHeader(record),
      savedBy: 'edit',
      file: dataFile && (file.store.relative?.(dataFile) ?? dataFile),
      source: sourceOf(series),
      result: isTrusted ? resultOf(series) : undefined,
    }
    file.write({
      createdAt: base?.createdAt ?? new Date().toISOString(),
      header,
      span: data.points > 0 ? data.present : [0, 0],
      seen: data.seen,
      steps: steps.map(({ action, isOwn, isBelow, isAside, effect }) => ({
        action,
        isOwn,
        isBelow,
        isAside,
        effect,
      })),
    })
    this.isDecided = false
  }

  /** Such an edit may well give other values. If it reaches fewer points, as under a new approval, that is still a doubt. */
  private acceptLetIn(): void {
    const [from, to] = this.data.present
    const reachesAll = ({ effect = [], found }: PlannedStep): boolean =>
      (found?.written?.times.length ?? 0) >=
      extentOf(effect.filter((part) => part.from >= from && part.to <= to)).points
    this.saved = this.plan().steps.map((step) =>
      isNamed(step, this.letIn) && reachesAll(step) ? accepted(step) : step,
    )
    this.letIn = new Set()
  }

  private start(script: SavedScript | undefined, steps: readonly SavedStep[]): void {
    const withEffects = steps.map((step) => ({
      ...step,
      effect: step.effect ?? this.recovered.get(idOf(step.action)),
    }))
    this.see(script ? seenBy(script, this.record) : [], withEffects)
  }

  private see(seen: SeenData['seen'], steps: readonly SavedStep[]): void {
    const { series } = engineOf(this.record)
    this.window = series.window
    this.data = seeData(seen, series)
    this.saved = withNewData(steps, this.data)
  }

  /** A step that has moved above `edit` holds nothing back, so that alone is no reason to write. */
  private isAsSaved(steps: readonly SavedStep[]): boolean {
    const base = this.file?.saved
    if (!base) return false
    const settings = ({ window, dialect }: SavedScript['header']): string => String([window, dialect])
    const isSame = (then: SavedStep, now: SavedStep): boolean =>
      (then.action === now.action || (!base.seen && sameList(then.action, now.action, isSameCall))) &&
      !then.isAside === !now.isAside &&
      (!!then.isBelow || !now.isBelow) &&
      (!base.seen || then.effect === now.effect)
    return (
      sameList(base.steps, steps, isSame) &&
      (base.seen ? base.seen === this.data.seen : this.data.newPoints === 0) &&
      base.header.savedBy === 'edit' &&
      settings(base.header) === settings(settingsHeader(this.record))
    )
  }

  /**
   * Whether all the data seen is here, but with other flags or copies of rows, so that the checksums are out of date.
   * Another code for missing values changes them too, and is no reason to write.
   */
  private hasOtherSource({ header, span }: SavedScript): boolean {
    const { series } = engineOf(this.record)
    const { count, checksum } = sourceOf(series)
    const mayDiffer = header.source?.count !== count || !!series.raw.quality || !!series.raw.tags
    return (
      this.data.present[0] <= span[0] &&
      (!header.result || (mayDiffer && header.source?.checksum !== checksum))
    )
  }

  /** The last check, and for a script with no effects the only one. */
  private givesOtherResult(steps: readonly PlannedStep[]): boolean {
    const { series } = engineOf(this.record)
    const { source, result, noDataValue } = this.file?.saved?.header ?? {}
    return (
      !!result &&
      !this.isDecided &&
      noDataValue === settingsHeader(this.record).noDataValue &&
      source?.checksum === series.sourceChecksum() &&
      steps.every(({ state }) => state === 'present' || state === 'aside') &&
      this.isAsSaved(steps) &&
      result.checksum !== series.checksum()
    )
  }
}
