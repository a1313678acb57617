import { Interrupted, throwIfInterrupted } from '../host'
import { checkArguments, type Method, operationOf } from '../operations'
import { ALL_TIME, type Series, type TimeSpan } from '../series/series'
import { messageOf } from '../wording'
import { append, appendFailed } from './append'
import { appendFromCode } from './code-steps'
import type { Entry } from './entry'
import { stepNamer } from './numbering'
import { Queue, settled, type Task } from './queue'
import type { Step } from './step'
import { type HistoryChange, Timeline } from './timeline'

/** What came of replaying steps. */
export interface ReplayReport {
  /** How many operations succeeded. A filter and its edit are two. */
  applied: number
  /** Those that did not, by their index among those replayed. They stay in the history, marked failed. */
  failed: { index: number; method: Method; error: string }[]
  warnings: string[]
}

/** Keep the first `keep` entries, and replay `steps` after them. */
export interface Revision {
  readonly keep: number
  readonly steps: readonly Step[]
}

/**
 * The steps applied to a series. Calls run in order, at once if none is waiting, and each is all or nothing:
 * after an error or an interrupt, data and history are as they were.
 */
export class History {
  /** Goes up with every change. */
  revision = 0
  /** Asked at the end of each change what else must go with it, such as the mouse edits that waited for a step. */
  followUp: ((entries: readonly Entry[], kept: number) => Revision | undefined) | undefined
  private readonly timeline: Timeline
  private readonly queue = new Queue()
  private readonly listeners = new Set<(change: HistoryChange) => void>()

  constructor(readonly series: Series) {
    this.timeline = new Timeline(series)
  }

  /** The live list: copy it to keep it. An entry is the same object for as long as it is not replayed. */
  get entries(): readonly Entry[] {
    return this.timeline.done
  }

  /** Whether a call is under way, so that the series may be half changed. */
  get isBusy(): boolean {
    return this.queue.isBusy
  }

  /** The next to redo is last. */
  get undone(): readonly Entry[] {
    return this.timeline.undone
  }

  /** Calls `listener` after each change, before the call that made it resolves. Returns how to stop. */
  subscribe(listener: (change: HistoryChange) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Has each edit note what it wrote, in `written`. It costs time and memory, so only a replay check asks for it. */
  trackEffects(): Promise<void> {
    return this.read(() => this.timeline.trackEffects())
  }

  /** Runs new steps. If one fails, none has run. Those from code get the ids that they have on every run. */
  async run(steps: readonly Step[]): Promise<Entry[]> {
    // Checked, and so copied, now: the caller may change its arrays while the steps wait their turn.
    const checked = steps.map((step, index) => {
      operationOf(step.method)
      try {
        return this.checked(step)
      } catch (error) {
        throw stepError(steps, index, error)
      }
    })
    return this.change(this.runAll(checked))
  }

  /** Undoes down to `keep` entries, then replays. A step that fails does not stop the rest. */
  revise(keep: number, steps: readonly Step[]): Promise<ReplayReport> {
    return this.reviseWith(() => ({ keep, steps }))
  }

  /** The same, for a revision that depends on the entries as they are when its turn comes. `onDone` runs in that same turn. */
  reviseWith(plan: (entries: readonly Entry[]) => Revision, onDone?: () => void): Promise<ReplayReport> {
    return this.change(this.revising(plan), onDone)
  }

  /** Starts again from the raw data, in `window` (null for all of it) or else the present one, then replays. */
  reload(window?: TimeSpan | null, steps: readonly Step[] = []): Promise<ReplayReport> {
    return this.change(this.reloading(window, steps))
  }

  /** Starts again in `window`, unless that is the present one. */
  moveWindow(window: TimeSpan): Promise<void> {
    return this.change(this.movingWindow(window))
  }

  undo(): Promise<void> {
    const { timeline } = this
    return this.travel(() => {
      if (timeline.done.length > 0) timeline.set('undone', [...timeline.undone, timeline.pop()])
    })
  }

  redo(): Promise<void> {
    const { timeline } = this
    return this.travel(() => {
      const next = timeline.undone.at(-1)
      if (!next) return
      timeline.push(next)
      timeline.set('undone', timeline.undone.slice(0, -1))
    })
  }

  /** Runs `work` in its turn, while nothing changes the series. */
  read<T>(work: () => T | Promise<T>): Promise<T> {
    return this.queue.run(deferred(work))
  }

  private checked(step: Step): Step {
    return { ...step, args: checkArguments(step.method, step.args, this.series.settings.timeZone) }
  }

  private *runAll(steps: readonly Step[]): Task<Entry[]> {
    const entries: Entry[] = []
    for (const [index, step] of steps.entries())
      try {
        const { timeline, series } = this
        entries.push(
          yield* step.origin === 'code'
            ? appendFromCode(timeline, series, step, steps[index + 1])
            : append(timeline, series, step),
        )
      } catch (error) {
        throw stepError(steps, index, error)
      }
    return entries
  }

  private *revising(plan: (entries: readonly Entry[]) => Revision): Task<ReplayReport> {
    const { keep, steps } = plan(this.entries)
    // What waits to be redone is still good if nothing changes.
    if (keep >= this.entries.length && steps.length === 0) return { applied: 0, failed: [], warnings: [] }
    while (this.entries.length > keep) {
      throwIfInterrupted()
      this.timeline.pop()
    }
    return yield* this.replay(steps)
  }

  private *movingWindow(window: TimeSpan): Task<void> {
    const [from, to] = this.series.window ?? ALL_TIME
    if (from !== window[0] || to !== window[1]) yield* this.reloading(window, [])
  }

  private *reloading(window: TimeSpan | null | undefined, steps: readonly Step[]): Task<ReplayReport> {
    this.timeline.reload(window === undefined ? this.series.window : (window ?? undefined))
    return yield* this.replay(steps)
  }

  private *replay(steps: readonly Step[]): Task<ReplayReport> {
    const { timeline, series } = this
    timeline.set('undone', [])
    timeline.set('emptySelection', undefined)
    const report: ReplayReport = { applied: 0, failed: [], warnings: [] }
    const kept = timeline.done.length
    const nameOf = stepNamer([...timeline.done.map(({ step }) => step), ...steps])
    for (const [index, step] of steps.entries()) {
      const { mark } = timeline
      try {
        const { warnings } = yield* append(timeline, series, this.checked(step))
        report.applied++
        report.warnings.push(...warnings.map((warning) => `${nameOf(kept + index)}: ${warning}`))
      } catch (error) {
        if (error instanceof Interrupted) throw error
        timeline.rollBack(mark)
        appendFailed(timeline, series, step, messageOf(error))
        report.failed.push({ index, method: step.method, error: messageOf(error) })
      }
    }
    return report
  }

  private travel(move: () => void): Promise<void> {
    return this.change(
      deferred(() => {
        move()
        if (this.timeline.emptySelection) this.timeline.set('emptySelection', undefined)
      }),
    )
  }

  private change<T>(task: Task<T>, onDone?: () => void): Promise<T> {
    return this.queue.run(followedBy(this.transaction(task), onDone))
  }

  private *transaction<T>(task: Task<T>): Task<T> {
    let result: T
    try {
      result = yield* task
      const more = this.timeline.mark > 0 && this.followUp?.(this.entries, this.timeline.kept)
      if (more) yield* this.revising(() => more)
    } catch (error) {
      this.timeline.rollBack(0)
      this.timeline.commit()
      throw error
    }
    if (this.timeline.mark === 0) return result
    const change = this.timeline.commit()
    this.revision++
    for (const listener of [...this.listeners])
      try {
        listener(change)
      } catch (error) {
        // The change stands, so its caller must not see a failure; the listener's is reported as unhandled.
        void Promise.reject(error)
      }
    return result
  }
}

function* followedBy<T>(task: Task<T>, onDone?: () => void): Task<T> {
  const result = yield* task
  onDone?.()
  return result
}

function* deferred<T>(work: () => T | Promise<T>): Task<T> {
  return yield* settled(work())
}

function stepError(steps: readonly Step[], index: number, error: unknown): Error {
  if (error instanceof Interrupted) return error
  const { method } = steps[index]
  // A chain that fails gets no place in the history, so it has no step's number.
  const isOnly = steps.filter((step) => step.method === method).length === 1
  return new Error(`${isOnly ? method : `Call ${index + 1} (${method})`}: ${messageOf(error)}`)
}
