import type { Step } from '../engine/history/step'
import { type Action, actionsOf, isMouseEdit, mainStep, sameList, sameStep } from './messages'
import type { Saved } from './script-file'

export const idOf = (action: Action): string => mainStep(action).id

export const mouseEditsIn = (steps: readonly Step[]): Action[] => actionsOf(steps).filter(isMouseEdit)

/** A file's mouse edits, with those set aside back where they were made. */
export function savedEdits(saved: Saved | undefined): Action[] {
  const edits = mouseEditsIn(saved?.steps ?? [])
  for (const edit of mouseEditsIn(saved?.setAside ?? [])) {
    const later = edits.findIndex((other) => mainStep(other).createdAt > mainStep(edit).createdAt)
    edits.splice(later < 0 ? edits.length : later, 0, edit)
  }
  return edits
}

const byId = (edits: readonly Action[]): Map<string, Action> => new Map(edits.map((e) => [idOf(e), e]))

const same = (a: Action | undefined, b: Action | undefined): boolean => !!a && !!b && sameList(a, b, sameStep)

/**
 * Every mouse edit of a series that the user has not taken back in the editor, whether or not it is in the history.
 * Code can be run again and a gesture cannot, so `reload`, `applyScript` and `undo` in a cell only set one aside.
 */
export class MouseEdits {
  private edits = new Map<string, Action>()

  /** Takes in a history's mouse edits, and returns the known ones that it lacks. */
  lackedBy(steps: readonly Step[]): Action[] {
    const present = byId(mouseEditsIn(steps))
    for (const [id, edit] of present) this.edits.set(id, edit)
    return [...this.edits].filter(([id]) => !present.has(id)).map(([, edit]) => edit)
  }

  forget(ids: Iterable<string>): void {
    for (const id of ids) this.edits.delete(id)
  }

  /**
   * Takes in what has happened to the file since it held `base`. What was changed here and not yet saved wins.
   * With `afresh`, an edit that was taken out of the file goes too. Returns the edits that the file has amended.
   */
  merge(base: Saved | undefined, found: Saved | undefined, afresh: boolean): Action[] {
    const before = byId(savedEdits(base))
    const merged = new Map<string, Action>()
    const amended: Action[] = []
    for (const [id, theirs] of byId(savedEdits(found))) {
      const ours = this.edits.get(id)
      if (!ours && before.has(id)) continue
      const untouchedHere = same(ours, before.get(id))
      merged.set(id, !ours || untouchedHere ? theirs : ours)
      if (untouchedHere && !same(ours, theirs)) amended.push(theirs)
    }
    for (const [id, ours] of this.edits)
      if (!merged.has(id) && !(afresh && same(ours, before.get(id)))) merged.set(id, ours)
    this.edits = merged
    return amended
  }
}
