import {
  type Action,
  actionsOf,
  type Change,
  idOf,
  mainStep,
  needsSelection,
  revisionTo,
  sameStep,
  type SeriesInfo,
  stepsOf,
  withChange,
} from '../../kernel/session/messages'
import type { Doubt } from '../../kernel/engine/history/doubts'
import type { History } from '../../kernel/engine/history/history'
import { closeOpenEnds } from '../../kernel/engine/history/open-ends'
import { newStep, newStepId, type Step } from '../../kernel/engine/history/step'
import { checkArguments, isFilter } from '../../kernel/engine/operations'
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { STILL_LOADING } from '../wording'
import { watchApproved } from './approved-data'
import { planImport } from './import-script'
import type { SeriesLink } from './series-link'

/** A step as the editor asks for it. A `SELECTION` with anchors needs no indices. */
export type StepDraft = Pick<Step, 'method' | 'args' | 'anchors'> & {
  /** A rule covers only the data now loaded, unless this lets it act on later data too. */
  alsoFuture?: boolean
}

/** What came of importing a script: see `ImportPlan`. */
export interface Imported {
  added: number
  present: number
  warnings: string[]
  differences?: string[]
  canRevise?: boolean
}

interface Amendment {
  id: string
  args?: readonly unknown[]
  note?: string
}

interface Reversible {
  forward: Change
  back: Change
  /** The id of an edit that was made in several series at once. */
  joint?: string
}

/** An edit made in several series has the same id in each, which starts with this. So one undo finds it, even next month. */
const JOINT = 'joint-'

/** A change to one series. If `guarded`, it must leave approved data as it is. */
interface Rewrite {
  replica: SeriesReplica
  change: Change
  guarded?: boolean
}

/** A reviewer's note or number must not pass for the first author's. */
function amendedBy(author: string | undefined, by: string | undefined): string | undefined {
  if (!by || author === by || author?.endsWith(`amended by ${by}`)) return author
  return author ? `${author}, amended by ${by}` : `amended by ${by}`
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
  /** The removals and amendments of the script that was last imported, which the user may ask for. */
  importedRevision: Change | undefined

  constructor(
    readonly link: SeriesLink,
    public author: string | undefined,
    /** All the editor's series, this one included. */
    private readonly all: readonly SeriesReplica[],
  ) {}

  /** Undefined while loading, and a new object after a reload. Change it only through this class. */
  get record(): ObservationRecord | undefined {
    return this.link.record
  }

  get loaded(): ObservationRecord {
    if (!this.record) throw new Error(STILL_LOADING)
    return this.record
  }

  /** Where each of the files that it was read from starts. */
  get downloads(): SeriesInfo['downloads'] {
    return this.link.status?.info.downloads
  }

  /** As the kernel last said. */
  get doubts(): readonly Doubt[] {
    return this.link.status?.doubts ?? []
  }

  get canUndo(): boolean {
    return !!this.record && this.done.length + this.history.entries.length > 0
  }

  get canRedo(): boolean {
    return !!this.record && this.undone.length > 0
  }

  /** Runs new steps as one, here and in any `others`, all or nothing. The note goes on each edit. */
  async apply(
    drafts: readonly StepDraft[],
    note?: string,
    others: readonly { replica: SeriesReplica; drafts: readonly StepDraft[] }[] = [],
  ): Promise<void> {
    const joint = others.length > 0 ? JOINT + newStepId() : undefined
    const parts = [{ replica: this, drafts }, ...others]
    const made = await SeriesReplica.allOrNothing(parts, ({ replica, drafts }) =>
      replica.run(drafts, note, joint),
    )
    parts.forEach(({ replica }, k) => replica.remember({ ...appending(made[k].add!), joint }))
  }

  async undo(): Promise<void> {
    const last = this.actions.at(-1)
    const own = this.done.at(-1)
    const reversible =
      own ?? (last && { ...appending(last), joint: idOf(last).startsWith(JOINT) ? idOf(last) : undefined })
    if (!reversible) return
    const { joint } = reversible
    const twins = this.all.filter(
      (other) => joint && other !== this && other.actions.some((a) => idOf(a) === joint),
    )
    const undoing = [
      { replica: this, reversible, guarded: !own },
      ...twins.map((replica) => {
        const { forward, back } = replica.removal(joint!)
        return {
          replica,
          reversible: { forward: back, back: forward, joint },
          guarded: replica.done.at(-1)?.joint !== joint,
        }
      }),
    ]
    await this.make(...undoing.map((part) => ({ ...part, change: part.reversible.back })))
    for (const { replica, reversible } of undoing) {
      replica.done = replica.done.filter((other) => other !== own && !(joint && other.joint === joint))
      replica.undone.push(reversible)
    }
  }

  async redo(): Promise<void> {
    const own = this.undone.at(-1)
    const redoing = this.all.flatMap((replica) =>
      replica.undone
        .filter((other) => other === own || (other.joint && other.joint === own?.joint))
        .map((reversible) => ({
          replica,
          reversible,
          change: reversible.forward,
          guarded: replica !== this,
        })),
    )
    await this.make(...redoing)
    for (const { replica, reversible } of redoing) {
      replica.undone = replica.undone.filter((other) => other !== reversible)
      replica.done.push(reversible)
    }
  }

  /** Changes steps' arguments or notes, all or nothing. Later steps replay, and any that then fail say why. */
  async amend(...amendments: Amendment[]): Promise<void> {
    const olds = amendments.map(({ id }) => this.actions[this.placeOf(id)].find((step) => step.id === id)!)
    const steps = amendments.map(({ args, note }, k): Step => {
      const old = olds[k]
      if (args && old.anchors) throw new Error('A selection made by hand cannot be amended. Select again.')
      const step = {
        ...old,
        args: args ? checkArguments(old.method, args, this.history.series.settings.timeZone) : old.args,
        note: note === undefined ? old.note : note || undefined,
      }
      return sameStep(step, old) ? old : { ...step, author: amendedBy(old.author, this.author) }
    })
    await this.make({ replica: this, change: { replace: steps }, guarded: true })
    this.remember({ forward: { replace: steps }, back: { replace: olds } })
  }

  /** Takes out the action that holds this step. */
  async remove(id: string): Promise<void> {
    const removal = this.removal(id)
    await this.make({ replica: this, change: removal.forward, guarded: true })
    this.remember(removal)
  }

  /** Undoes every action after the one that holds this step, or with null all of them. Undo brings them all back, and redo one. */
  async rollBack(id: string | null): Promise<void> {
    const later = this.actions.slice(id === null ? 0 : this.placeOf(id) + 1)
    if (later.length === 0) return
    const adding = appending(later.flat())
    await this.make({ replica: this, change: adding.back, guarded: true })
    this.done.push({ forward: adding.back, back: adding.forward })
    this.undone = [...this.undone, ...later.map(appending).reverse()]
  }

  /** Adds the steps of a script that the history lacks, as the editor's own. Resolves to what to tell the user. */
  async importScript(text: string): Promise<Imported> {
    const { added, present, warnings, differences, revision } = await planImport(this.loaded, text)
    if (added.length > 0) {
      const made = appending(added.flat())
      await this.make({ replica: this, change: made.forward })
      this.remember(made)
    }
    this.importedRevision = revision
    return {
      added: added.length,
      present,
      warnings,
      ...(differences.length > 0 && { differences, canRevise: !!revision }),
    }
  }

  /** Removes and amends steps as the imported script did. One undo takes it all back. */
  async reviseAsImported(): Promise<void> {
    const forward = this.importedRevision
    if (!forward) return
    const { actions } = this
    const touched = new Set([...(forward.remove ?? []), ...(forward.replace ?? []).map(({ id }) => id)])
    const first = actions.findIndex((action) => touched.has(idOf(action)))
    if (first < 0) return
    await this.make({ replica: this, change: forward, guarded: true })
    const later = actions.slice(first)
    this.remember({ forward, back: { remove: later.map(idOf), add: later.flat() } })
    this.importedRevision = undefined
  }

  /** Makes changes that an earlier editor of this series could not save. */
  async recover(changes: readonly Change[]): Promise<void> {
    for (const change of changes) await this.make({ replica: this, change })
    this.forgetUndo()
  }

  /** For when someone else has changed the history. */
  forgetUndo(): void {
    this.done = []
    this.forgetRedo()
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
    this.forgetRedo()
  }

  /** An edit of several series is redone in all of them or in none. */
  private forgetRedo(): void {
    const joints = this.undone.splice(0).flatMap(({ joint }) => joint ?? [])
    for (const other of this.all)
      if (other.undone.some(({ joint }) => joints.includes(joint!))) other.forgetRedo()
  }

  private removal(id: string): Reversible {
    const [action, next] = this.actions.slice(this.placeOf(id))
    return { forward: appending(action).back, back: { add: action, before: next && mainStep(next).id } }
  }

  private async run(drafts: readonly StepDraft[], note?: string, joint?: string): Promise<Change> {
    const { x } = this.history.series.columns
    const steps = drafts.map((draft, index): Step => {
      const { method, args, anchors } =
        draft.alsoFuture || x.length === 0 ? draft : closeOpenEnds(draft, [x[0], x[x.length - 1]])
      if (needsSelection({ method }) && !(index > 0 && isFilter(drafts[index - 1].method)))
        throw new Error('Select some points first.')
      const step = { ...newStep(method, args, { origin: 'editor', author: this.author }), anchors }
      return isFilter(method) ? step : { ...step, id: joint ?? step.id, note: note || undefined }
    })
    await this.history.run(steps)
    // As they ran: with their arguments in stored form, and each selection anchored.
    const ids = new Set(steps.map(({ id }) => id))
    return { add: stepsOf(this.history.entries.filter(({ step }) => ids.has(step.id))) }
  }

  private async make(...rewrites: Rewrite[]): Promise<void> {
    await SeriesReplica.allOrNothing(rewrites, async ({ replica: { history, loaded }, change, guarded }) => {
      const check = guarded ? watchApproved(history.series, loaded.name) : undefined
      await history.reviseWith((entries) => revisionTo(entries, withChange(stepsOf(entries), change)))
      check?.()
      return change
    })
  }

  /** Makes a change in each series, and only then sends them. If one fails, every history is put back. */
  private static async allOrNothing<Part extends { replica: SeriesReplica }>(
    parts: readonly Part[],
    make: (part: Part) => Promise<Change>,
  ): Promise<Change[]> {
    const before = parts.map(({ replica }) => stepsOf(replica.history.entries))
    const changes: Change[] = []
    try {
      for (const part of parts) changes.push(await make(part))
    } catch (error) {
      for (const [k, { replica }] of parts.entries())
        await replica.history.reviseWith((entries) => revisionTo(entries, before[k]))
      throw error
    }
    parts.forEach(({ replica }, k) => replica.link.submit(changes[k]))
    return changes
  }
}
