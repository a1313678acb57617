import type { Entry } from '../engine/history/entry'
import type { Step } from '../engine/history/step'
import { engineOf, type ObservationRecord } from '../engine/record'
import {
  type Action,
  actionsOf,
  type Change,
  idOf,
  isEdit,
  isMouseEdit,
  mainStep,
  mouseEditsIn,
  type Notice,
  stepsOf,
  withChange,
} from '../session/messages'
import { MouseEdits } from './mouse-edits'
import * as notices from './notices'
import type { Saved, ScriptFile } from './script-file'

/** Whether the action is an edit that a cell makes again on every run. */
const isOfCell = (action: Action): boolean =>
  isEdit(action) && (!isMouseEdit(action) || !!mainStep(action).replayed)

/** Mouse edits that failed, but that code has since had its say on: they may have needed it to go first. */
function worthRetrying(entries: readonly Entry[], mouseEdits: MouseEdits): string[] {
  const failed = new Set(entries.filter(({ error }) => error !== undefined).map(({ step }) => step.id))
  const edits = actionsOf(stepsOf(entries)).filter(isEdit)
  const lastOfCode = edits.findLastIndex((edit) => !mouseEdits.owns(edit))
  return edits
    .slice(0, lastOfCode + 1)
    .filter((edit) => mouseEdits.owns(edit))
    .map(idOf)
    .filter((id) => failed.has(id))
}

/** What is left of one of these edits, if code took away its filter, makes way for the whole. */
const withOnTop = (steps: readonly Step[], edits: readonly Action[]): Step[] =>
  withChange(steps, { remove: edits.map(idOf), add: edits.flat() })

interface Opening {
  record: ObservationRecord
  cell: string | undefined
  /** The steps that the cell found when it last ran, and when it first did. */
  ids: Set<string>
  firstIds: Set<string>
}

/** The lasting side of a series' history: its script file and its mouse edits. It outlives a record that is read again. */
export class SavedHistory {
  file: ScriptFile | undefined
  /** Why the file is not up to date. */
  failure: Notice | undefined
  private readonly edits = new MouseEdits()
  private aside: Action[] = []
  private remarks: Notice[] = []
  /** The first `edit` of the record. The next run applies the mouse edits there. */
  private opening: Opening | undefined
  private restoring: { saved: Saved | undefined; restored: Action[] } | undefined

  get notices(): Notice[] {
    return [
      ...(this.failure ? [this.failure] : []),
      ...(this.aside.length > 0 ? [notices.setAside(this.aside, this.file?.name)] : []),
      ...this.remarks,
    ]
  }

  remark(notice: Notice): void {
    this.remarks = [...this.remarks.filter(({ id }) => id !== notice.id), notice]
  }

  /** Changes to another file, or none. What was set aside stays in the old one. */
  useFile(file: ScriptFile | undefined): void {
    if (file === this.file) return
    this.forgetAside()
    this.remarks = file || !this.file ? [] : [notices.SAVING_OFF]
    this.failure = undefined
    this.file = file
  }

  /** Notes that `edit` is running on the record in this cell. */
  noteOpening(record: ObservationRecord, cell: string | undefined): void {
    if (record === this.opening?.record && cell !== this.opening.cell) return
    const ids = new Set(engineOf(record).history.entries.map(({ step }) => step.id))
    this.opening = {
      record,
      cell,
      ids,
      firstIds: record === this.opening?.record ? this.opening.firstIds : ids,
    }
    this.remarks = this.remarks.filter(({ id }) => id !== notices.FOLLOWS_LATER_CELL)
  }

  /** Reads the file, and returns the record's history with the mouse edits that it lacks on top. */
  restore(record: ObservationRecord, isNew: boolean): Step[] {
    const { entries, undone } = engineOf(record).history
    const base = this.file?.saved
    const found = this.file?.read()
    this.edits.lackedBy(stepsOf(entries))
    const amended = this.edits.merge(base, found?.saved, isNew)
    found?.accept()
    const remove = worthRetrying(entries, this.edits)
    const steps = withChange(stepsOf(entries), { replace: amended.flat(), remove })
    const redoable = new Set(undone.map(({ step }) => step.id))
    const restored = this.edits.lackedBy(steps).filter((edit) => !redoable.has(idOf(edit)))
    if (isNew || restored.length > 0) this.remarks = []
    if (this.file && found?.saved)
      for (const notice of notices.repeatedByOwnFile(steps, found.saved, this.file.name)) this.remark(notice)
    this.restoring = { saved: found?.saved, restored }
    return withOnTop(steps, restored)
  }

  /** The history after a change from an editor. What that removes is gone for good. */
  change(entries: readonly Entry[], change: Change): Step[] {
    const steps = stepsOf(entries)
    const ofCells = actionsOf(steps).filter(isOfCell)
    const touched = new Set([...(change.remove ?? []), ...(change.replace ?? []).map(({ id }) => id)])
    if (ofCells.some((action) => action.some(({ id }) => touched.has(id))))
      this.remark(notices.CODE_STEP_CHANGED)
    const madeSince = (ids: Set<string> | undefined): Action | undefined =>
      ofCells.find((action) => !this.edits.owns(action) && !ids?.has(idOf(action)))
    if (this.file && mouseEditsIn(change.add ?? []).length > 0) {
      const [later, between] = [this.opening?.ids, this.opening?.firstIds].map(madeSince)
      if (later) this.remark(notices.followsLaterCell(later))
      else if (between) this.remark(notices.mayFollowLaterCell(between))
    }
    this.edits.forget(change.remove ?? [])
    return withChange(steps, change)
  }

  /** The history with what was set aside on top. */
  putBack(entries: readonly Entry[]): Step[] {
    const steps = stepsOf(entries)
    return withOnTop(steps, this.edits.lackedBy(steps))
  }

  forgetAside(): void {
    this.edits.forget(this.aside.map(idOf))
    this.aside = []
  }

  /** Brings the file up to date, or else sets `failure`. */
  save(record: ObservationRecord): void {
    const { saved, restored = [] } = this.restoring ?? {}
    this.restoring = undefined
    if (saved && restored.length > 0) this.remarks.push(...notices.afterRestoring(record, saved, restored))
    this.aside = this.edits.lackedBy(stepsOf(engineOf(record).history.entries))
    try {
      this.file?.save(record, this.edits.all)
      this.failure = undefined
    } catch (error) {
      this.failure = notices.saveFailed(error)
    }
  }
}
