import type { Step } from '../engine/history/step'
import {
  type Action,
  idOf,
  isMouseEdit,
  mainStep,
  sameList,
  sameStep,
  wholeActionsOf,
} from '../session/messages'
import type { Saved } from './script-file'

const byId = (edits: readonly Action[]): Map<string, Action> => new Map(edits.map((e) => [idOf(e), e]))

const same = (a: Action | undefined, b: Action | undefined): boolean => !!a && !!b && sameList(a, b, sameStep)

/**
 * Every mouse edit of a series that the user has not taken back in the editor, whether or not it is in the history.
 * Code can be run again and a gesture cannot, so `reload`, `applyScript` and `undo` in a cell only set one aside.
 * Those that `applyScript` brings from elsewhere are not among them: they come and go with that cell's script.
 */
export class MouseEdits {
  private edits = new Map<string, Action>()

  get all(): Action[] {
    return [...this.edits.values()]
  }

  /** Whether an action is a mouse edit of this series, and not of a script that a cell has applied to it. */
  owns(action: Action): boolean {
    return isMouseEdit(action) && (!mainStep(action).replayed || this.edits.has(idOf(action)))
  }

  /** Takes in a history's mouse edits, and returns the known ones that it lacks. */
  lackedBy(steps: readonly Step[]): Action[] {
    const actions = wholeActionsOf(steps)
    const present = byId(actions.filter((action) => this.owns(action)))
    // Those present fill their places in the history's order, and the others stay where they were.
    const inOrder = [...present.values()]
    let next = 0
    const known = this.all.map((edit) => (present.has(idOf(edit)) ? inOrder[next++] : edit))
    this.edits = byId([...known, ...inOrder.slice(next)])
    // By id alone: a step that was imported as a mouse edit is the same step when a cell applies its script.
    const ids = new Set(actions.map(idOf))
    return known.filter((edit) => !ids.has(idOf(edit)))
  }

  forget(ids: Iterable<string>): void {
    for (const id of ids) this.edits.delete(id)
  }

  /**
   * Takes in what has happened to the file since it held `base`. What was changed here and not yet saved wins.
   * With `afresh`, an edit that was taken out of the file goes too. Returns the edits that the file has amended.
   */
  merge(base: Saved | undefined, found: Saved | undefined, afresh: boolean): Action[] {
    const before = byId(base?.edits ?? [])
    const merged = new Map<string, Action>()
    const amended: Action[] = []
    for (const [id, theirs] of byId(found?.edits ?? [])) {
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
