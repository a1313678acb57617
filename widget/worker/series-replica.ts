import {
  type Action,
  actionsOf,
  type Change,
  isEdit,
  mainStep,
  needsSelection,
  revisionTo,
  stepsOf,
  withChange,
} from '../../kernel/session/messages'
import type { History } from '../../kernel/engine/history/history'
import { newStep, type Step } from '../../kernel/engine/history/step'
import { checkArguments, isFilter } from '../../kernel/engine/operations'
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { planImport } from './import-script'
import type { SeriesLink } from './series-link'

/** A step as the editor asks for it. A `SELECTION` with anchors needs no indices. */
export type StepDraft = Pick<Step, 'method' | 'args' | 'anchors'>

interface Amendment {
  id: string
  args?: readonly unknown[]
  note?: string
}

interface Reversible {
  forward: Change
  back: Change
}

const appending = (steps: readonly Step[]): Reversible => ({
  forward: { add: steps },
  back: { remove: steps.map(({ id }) => id) },
})

/** One series in the worker. Each call takes effect here at once, and reaches the kernel when it can. Calls must not overlap. */
export class SeriesReplica {
  /** What was done here since anyone else changed the history. Past it, undo takes the history's last action. */
  private done: Reversible[] = []
  private undone: Reversible[] = []

  constructor(
    readonly link: SeriesLink,
    private readonly author: string | undefined,
  ) {}

  /** Undefined while loading, and a new object after a reload. Change it only through this class. */
  get record(): ObservationRecord | undefined {
    return this.link.record
  }

  get loaded(): ObservationRecord {
    if (!this.record) throw new Error('The series is still loading. Try again in a moment.')
    return this.record
  }

  get canUndo(): boolean {
    return !!this.record && this.done.length + this.history.entries.length > 0
  }

  get canRedo(): boolean {
    return !!this.record && this.undone.length > 0
  }

  /** Runs new steps as one, all or nothing. The note goes on each edit. */
  async apply(drafts: readonly StepDraft[], note?: string): Promise<void> {
    const steps = drafts.map(({ method, args, anchors }, index): Step => {
      if (needsSelection({ method }) && !(index > 0 && isFilter(drafts[index - 1].method)))
        throw new Error('Select some points first.')
      const details = { author: this.author, note: (!isFilter(method) && note) || undefined }
      return { ...newStep(method, args, { origin: 'editor', ...details }), anchors }
    })
    await this.history.run(steps)
    // As they ran: with their arguments in stored form, and each selection anchored.
    const ids = new Set(steps.map(({ id }) => id))
    const made = appending(stepsOf(this.history.entries.filter(({ step }) => ids.has(step.id))))
    this.link.submit(made.forward)
    this.remember(made)
  }

  async undo(): Promise<void> {
    const last = this.actions.at(-1)
    const reversible = this.done.pop() ?? (last && appending(last))
    if (!reversible) return
    this.undone.push(reversible)
    await this.make(reversible.back)
  }

  async redo(): Promise<void> {
    const reversible = this.undone.at(-1)
    if (!reversible) return
    await this.make(reversible.forward)
    this.undone.pop()
    this.done.push(reversible)
  }

  /** Changes steps' arguments or notes, all or nothing. Later steps replay, and any that then fail say why. */
  async amend(...amendments: Amendment[]): Promise<void> {
    const olds = amendments.map(({ id }) => this.actions[this.placeOf(id)].find((step) => step.id === id)!)
    const steps = amendments.map(({ args, note }, k): Step => {
      const old = olds[k]
      if (args && old.anchors) throw new Error('A selection made by hand cannot be amended. Select again.')
      return {
        ...old,
        args: args ? checkArguments(old.method, args, this.history.series.settings.timeZone) : old.args,
        note: note === undefined ? old.note : note || undefined,
      }
    })
    await this.make({ replace: steps })
    this.remember({ forward: { replace: steps }, back: { replace: olds } })
  }

  /** Takes out the action that holds this step. */
  async remove(id: string): Promise<void> {
    const place = this.placeOf(id)
    const [action, next] = this.actions.slice(place)
    const forward = appending(action).back
    await this.make(forward)
    this.remember({ forward, back: { add: action, before: next && mainStep(next).id } })
  }

  /** Undoes every action after the one that holds this step, or with null all of them. Undo brings them all back, and redo one. */
  async rollBack(id: string | null): Promise<void> {
    const later = this.actions.slice(id === null ? 0 : this.placeOf(id) + 1)
    if (later.length === 0) return
    const adding = appending(later.flat())
    await this.make(adding.back)
    this.done.push({ forward: adding.back, back: adding.forward })
    this.undone = [...this.undone, ...later.map(appending).reverse()]
  }

  /** Adds the steps of a script that the history lacks, as the editor's own. Resolves to what to tell the user. */
  async importScript(text: string): Promise<{ added: number; present: number; warnings: string[] }> {
    const { added, present, warnings } = await planImport(this.history, text)
    if (added.length > 0) {
      const made = appending(added.flat())
      await this.make(made.forward)
      this.remember(made)
    }
    return { added: added.filter(isEdit).length, present, warnings }
  }

  /** Makes changes that an earlier editor of this series could not save. */
  async recover(changes: readonly Change[]): Promise<void> {
    for (const change of changes) await this.make(change)
    this.forgetUndo()
  }

  /** For when someone else has changed the history. */
  forgetUndo(): void {
    this.done = []
    this.undone = []
  }

  private get history(): History {
    return engineOf(this.loaded).history
  }

  private get actions(): Action[] {
    return actionsOf(stepsOf(this.history.entries))
  }

  private placeOf(id: string): number {
    const place = this.actions.findIndex((action) => action.some((step) => step.id === id))
    if (place < 0) throw new Error('That step is no longer in the history.')
    return place
  }

  private remember(made: Reversible): void {
    this.done.push(made)
    this.undone = []
  }

  private async make(change: Change): Promise<void> {
    const { history } = this
    this.link.submit(change)
    await history.reviseWith((entries) => revisionTo(entries, withChange(stepsOf(entries), change)))
  }
}
