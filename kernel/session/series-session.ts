import { idOf } from '../engine/history/actions'
import { type Change, revisionTo, stepsOf, withChange } from '../engine/history/changes'
import type { History } from '../engine/history/history'
import type { Step } from '../engine/history/step'
import type { HistoryChange } from '../engine/history/timeline'
import { engineOf, type ObservationRecord } from '../engine/record'
import { mayOmitRepeats, withOmittedRepeats } from '../engine/script/omitted-repeats'
import { recoverEffects } from '../engine/script/recover-effects'
import type { Series } from '../engine/series/series'
import { findFittingScript, type FittingScript } from './find-script'
import type { ScriptStore, SessionHost } from './host'
import { KeptScript } from './kept-script'
import { type KernelCommand, type Notice, type SeriesInfo, toWire, type Update } from './messages'
import * as notices from './notices'
import { nameInCells, variableIn } from './record-name'
import { ScriptFile } from './script-file'
import { Throttle } from './throttle'

const sameSource = (a: Series, b: Series): boolean =>
  !a.window &&
  !b.window &&
  JSON.stringify(a.settings) === JSON.stringify(b.settings) &&
  a.sourceChecksum() === b.sourceChecksum()

export interface OpenOptions {
  /** Replays the steps that cells made too, where there are no cells to make them. */
  withCodeSteps?: boolean
}

/**
 * A record that is open for editing: it saves each change, and passes it on to every editor that shows the series.
 * When the series is read again, the new record takes the old one's place here, so no open editor is left behind.
 */
export class SeriesSession {
  sourceId = 0
  private script: KeptScript
  private revision = 0
  /** How many entries at the start of the history the editors have. */
  private published = 0
  private readonly taken: Record<string, number> = Object.create(null)
  private readonly listeners = new Set<(update: () => Update) => void>()
  private readonly throttle = new Throttle()
  private timer: ReturnType<typeof setInterval> | undefined
  private awaitsCellEnd = false
  private cells = new Set<string>()
  private variable: string | undefined
  private lostVariable: string | undefined
  private saveFailure: Notice | undefined
  private remarks: Notice[] = []
  private fitting: FittingScript | undefined
  private printed = new Set<string>()
  /** Whether the change under way was asked for here, and not by code. */
  private ownChange = false
  private detach: (() => void) | undefined

  constructor(
    record: ObservationRecord,
    private readonly host: SessionHost = {},
  ) {
    this.script = new KeptScript(record, undefined)
  }

  get record(): ObservationRecord {
    return this.script.record
  }

  get file(): ScriptFile | undefined {
    return this.script.file
  }

  get info(): SeriesInfo {
    const { name = '', unit = '', timeZone, noDataValue, source } = this.record
    const script = this.file?.store.name ?? null
    const downloads = source?.downloads
    return {
      name,
      unit,
      timeZone,
      noDataValue: Number.isNaN(noDataValue) ? null : noDataValue,
      script,
      downloads,
    }
  }

  get notices(): Notice[] {
    const { saveFailure, script, lostVariable } = this
    return [
      ...(saveFailure ? [saveFailure] : []),
      ...notices.setAside(script),
      ...this.remarks,
      ...notices.notRunYet(script),
      ...(lostVariable ? [notices.superseded(variableIn(lostVariable))] : []),
    ]
  }

  /** An update costs a checksum, so it is made only if a listener asks. Returns how to stop. */
  subscribe(listener: (update: () => Update) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Applies the mouse edits of the store's script that `record` lacks, and from now on follows that record. */
  async open(record: ObservationRecord, store?: ScriptStore, options: OpenOptions = {}): Promise<void> {
    this.flush()
    const isSameFile = store?.path === this.file?.store.path
    const isNew = !this.detach || record !== this.record || !isSameFile
    if (isNew) {
      this.remarks = this.file && !store ? [notices.SAVING_OFF] : []
      const file = isSameFile ? this.file : store && new ScriptFile(store, this.host.cells?.()?.language)
      this.follow(new KeptScript(record, file, isSameFile ? this.script : undefined))
    }
    this.noteCell()
    const { script, history, file } = this
    let saved = isNew ? file?.peek() : undefined
    const lacksRepeats = saved && saved !== file?.saved && mayOmitRepeats(saved, history.series)
    // Mouse edits alone, on the very same data, are vouched for by the result's checksum.
    const isOld =
      saved &&
      !saved.seen &&
      (saved.steps.some(({ isOwn }) => !isOwn) ||
        saved.header.source?.checksum !== history.series.sourceChecksum())
    const replaysAll = saved && options.withCodeSteps && history.entries.length === 0
    // Not awaited one by one, so that they take effect at once and nothing comes between them.
    await Promise.all([
      history.trackEffects(),
      lacksRepeats &&
        history.read(async () => file!.complete((saved = await withOmittedRepeats(saved!, history.series)))),
      isOld && history.read(async () => (script.recovered = await recoverEffects(saved!, history.series))),
      replaysAll &&
        history.reviseWith(() => ({
          keep: 0,
          steps: saved!.steps.flatMap(({ action, isAside }) => (isAside ? [] : action)),
        })),
      this.revise(() => this.restore(isNew, options)),
    ])
    // With a person there, the editor says it.
    if (!this.host.cells?.()?.hasFrontEnd) this.print(new Set())
  }

  /** Tells the editors if a cell has named the record, or given its variable to another. */
  review(): void {
    if (this.host.cells?.()?.busy) return
    const { variable, lostVariable } = this
    this.findVariable()
    if (this.variable !== variable || this.lostVariable !== lostVariable) this.holdBack(0)
  }

  /** Makes a page's change, if it is that page's next. Resolves to false if an earlier one has gone missing. */
  async take(client: string, number: number, change: Change): Promise<boolean> {
    const last = this.taken[client] ?? 0
    if (number !== last + 1) return number <= last
    await this.change(change, () => (this.taken[client] = number))
    return true
  }

  /** `ids` are those of the doubts to accept or remove. */
  async carryOut(command: KernelCommand, ids: readonly string[] = []): Promise<void> {
    const aside = this.script.steps.flatMap(({ action, isOwn, isAside }) =>
      isOwn && isAside ? idOf(action) : [],
    )
    if (command === 'remove' || command === 'forget')
      await this.change({ remove: command === 'remove' ? ids : aside })
    await this.revise(() => {
      const { script, fitting } = this
      if (command === 'merge') return this.restore(false)
      script.update()
      if (command === 'accept') script.accept(new Set(ids))
      if (command === 'remove-not-run')
        script.accept(new Set(notices.dueSteps(script).map(({ action }) => idOf(action))))
      if (command === 'put-back') script.putBack()
      if (command === 'use-script' && fitting) {
        script.adopt(fitting.script)
        this.remarks = this.remarks.filter(({ id }) => id !== notices.FITTING_SCRIPT)
        this.fitting = undefined
      }
      return script.plan().history
    })
  }

  /** Hands over the whole history, in order with the updates. */
  whole(use: (update: Update) => void): Promise<void> {
    return this.history.read(() => {
      if (this.timer) this.publish()
      use(this.update(0))
    })
  }

  /** Saves and sends any changes that were held back. An interrupt can refuse it, and then the timer tries again. */
  flush(): void {
    if (!this.timer) return
    this.history.read(() => this.timer && this.publishForCode()).catch(() => undefined)
  }

  /** The program is ending, so the steps that have not come by now never will. */
  finish(): void {
    this.flush()
    for (const { text } of [...notices.waitingEdits(this.record.doubts), ...notices.notRunYet(this.script)])
      this.host.print?.('warning', text)
  }

  private get history(): History {
    return engineOf(this.record).history
  }

  private follow(script: KeptScript): void {
    const { record } = script
    if (record !== this.record) {
      if (!sameSource(engineOf(this.record).series, engineOf(record).series)) this.sourceId++
      this.cells = new Set()
      this.variable = undefined
      this.published = 0
    }
    this.detach?.()
    this.script = script
    this.saveFailure = undefined
    const { history, checks } = engineOf(record)
    const unsubscribe = history.subscribe((change) => this.changed(change))
    history.followUp = (entries, kept) =>
      !this.ownChange && script.mayMoveEdits(kept) ? revisionTo(entries, script.plan().history) : undefined
    const byCode = (command: KernelCommand) => async (ids: readonly string[]) => {
      await this.carryOut(command, ids)
      if (this.saveFailure) throw new Error(this.saveFailure.text)
    }
    checks.set('edit', {
      doubts: () => script.doubts(),
      notRunYet: () => notices.lackedSoFar(script),
      forgetNotRun: () => byCode('remove-not-run')([]),
      accept: byCode('accept'),
      remove: byCode('remove'),
    })
    this.detach = () => {
      unsubscribe()
      history.followUp = undefined
      // The old record is no longer saved, but what was doubtful about it stays so.
      const doubts = script.doubts()
      checks.set('edit', { doubts: () => doubts, accept: async () => void checks.delete('edit') })
    }
  }

  private restore(isNew: boolean, { withCodeSteps }: OpenOptions = {}): readonly Step[] {
    const { script, file, record } = this
    const aside =
      (isNew ? file?.peek()?.steps : script.steps)?.filter(({ isOwn, isAside }) => isOwn && isAside) ?? []
    const before = stepsOf(this.history.entries)
    const steps = script.open(withCodeSteps)
    if (!file) return steps
    const returned = aside.filter(
      ({ action }) => steps.includes(action[0]) && !before.some(({ id }) => id === idOf(action)),
    )
    if (isNew)
      this.fitting = script.steps.some(({ isOwn }) => isOwn)
        ? undefined
        : findFittingScript(record, file.store)
    const found = [
      ...(file.saved?.warnings ?? []).map((text) => notices.warning(text)),
      ...notices.repeatedByOwnFile(before, file.saved?.steps ?? [], file.store.name),
      ...(returned.length > 0 ? [notices.putBack(returned.length)] : []),
      ...(isNew && this.fitting
        ? [notices.fittingScript(this.fitting, file.store.name, this.host.cells?.()?.language)]
        : []),
      ...(isNew ? notices.newData(script) : []),
    ]
    for (const notice of found) this.remark(notice)
    return steps
  }

  private remark(notice: Notice): void {
    this.remarks = [...this.remarks.filter(({ id }) => id !== notice.id), notice]
  }

  /** A change by a person. What it removes is gone for good. */
  private change(change: Change, onMade?: () => void): Promise<void> {
    const touched = new Set([...(change.remove ?? []), ...(change.replace ?? []).map(({ id }) => id)])
    return this.revise(
      () => {
        this.script.update()
        if (
          this.host.cells &&
          this.script.steps.some(
            ({ isOwn, found }) => !isOwn && found?.action.some(({ id }) => touched.has(id)),
          )
        )
          this.remark(notices.CODE_STEP_CHANGED)
        return withChange(stepsOf(this.history.entries), change)
      },
      () => {
        this.script.changed(change)
        onMade?.()
      },
    )
  }

  /** Makes the history that `plan` returns, and then saves and sends it. */
  private async revise(plan: () => readonly Step[], onMade?: () => void): Promise<void> {
    try {
      await this.history.reviseWith(
        (entries) => {
          this.ownChange = true
          return revisionTo(entries, plan())
        },
        () => {
          this.ownChange = false
          onMade?.()
          this.publish()
          this.printed = new Set(this.messages.map(({ id }) => id))
        },
      )
    } catch (error) {
      this.ownChange = false
      throw error
    }
  }

  private changed({ kept, restarted }: HistoryChange): void {
    this.published = Math.min(this.published, kept)
    if (this.ownChange || !this.script.isOpen) return
    this.noteCell()
    if (restarted) this.script.restarted()
    const { wait } = this.throttle
    if (wait === 0) return this.publishForCode()
    if (this.script.mayMoveEdits(kept)) this.script.update()
    this.holdBack(wait)
  }

  private publishForCode(): void {
    this.throttle.run(() => {
      this.publish()
      this.print(this.printed)
    })
  }

  private holdBack(wait: number): void {
    if (this.timer) return
    // It holds plain Node open until the file is written.
    this.timer = setInterval(() => this.flush(), Math.max(wait, 50))
    const cells = this.host.cells?.()
    if (cells?.busy && !this.awaitsCellEnd) {
      this.awaitsCellEnd = true
      void cells.cellFinished().then(() => {
        this.awaitsCellEnd = false
        this.flush()
      })
    }
  }

  private publish(): void {
    clearInterval(this.timer)
    this.timer = undefined
    this.script.update()
    try {
      this.script.save()
      this.saveFailure = undefined
    } catch (error) {
      this.saveFailure = notices.saveFailed(error)
    }
    this.findVariable()
    const keep = this.published
    this.published = this.history.entries.length
    this.revision++
    let update: Update | undefined
    for (const listener of this.listeners) listener(() => (update ??= this.update(keep)))
  }

  private update(keep: number): Update {
    const { series } = engineOf(this.record)
    const { info } = this
    return {
      revision: this.revision,
      keep,
      operations: stepsOf(this.history.entries.slice(keep)).map(toWire),
      info,
      source: {
        ...series.settings,
        id: this.sourceId,
        length: series.raw.x.length,
        noDataValue: info.noDataValue,
        hasQuality: !!series.raw.quality,
        qualifierSets: series.raw.tags ? series.qualifiers.sets : null,
      },
      window: series.window ?? null,
      checksum: series.checksum(),
      taken: { ...this.taken },
      path: this.file?.store.path ?? null,
      saveError: this.saveFailure?.text ?? null,
      notices: this.notices,
      doubts: this.record.doubts,
      variable: this.variable ?? null,
      cells: [...this.cells],
    }
  }

  /** The doubts and notices, for where there is no editor. An edit that waits is no warning while later cells may yet run. */
  private get messages(): Notice[] {
    const { doubts } = this.record
    return [
      ...doubts.flatMap(({ kind, id, message }) =>
        kind === 'waiting' ? [] : notices.warning(message, `${kind} ${id}`),
      ),
      ...notices.waitingEdits(doubts),
      ...this.notices.filter(({ id }) => id !== 'superseded' && id !== notices.NOT_RUN_YET),
    ]
  }

  /** What code did or met is also said where the code runs, once, since there may be no editor in sight. */
  private print(known: ReadonlySet<string>): void {
    const { messages } = this
    for (const { id, level, text } of messages) if (!known.has(id)) this.host.print?.(level, text)
    this.printed = new Set(messages.map(({ id }) => id))
  }

  private noteCell(): void {
    const cell = this.host.cells?.()?.cellId
    if (cell !== undefined) this.cells.add(cell)
  }

  private findVariable(): void {
    const cells = this.host.cells?.()
    const name = cells && nameInCells(this.record, cells)
    this.lostVariable = name === undefined ? this.variable : undefined
    this.variable = name ?? this.variable
  }
}
