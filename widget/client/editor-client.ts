import { proxy, type Remote, transfer, wrap } from 'comlink'
import type { EditorState, Notice, NoticeAction, Part, ToEditor } from '../../kernel/session/messages'
import { messageOf } from '../../kernel/engine/wording'
import type { EditorHost, KernelState } from '../host'
import type { WorkerApi } from '../worker/queries'
import type { Replica, ReplicaEvent, ReplicaStatus } from '../worker/replica'
import { chooseFiles, download } from './browser-files'
import { type Bytes, ownBuffer } from './buffers'
import { copyText } from './clipboard'
import { importScripts } from './import-scripts'
import { Outbox } from './outbox'
import { kernelNotices, RECOVERABLE, seriesNotices } from './page-notices'
import { scriptCell } from './script-cell'
import { withZipsOpened } from './script-zips'
import { Store } from './store'
import { keepUnsaved, leftUnsaved, liveOwners } from './unsaved-store'

/** A cell that runs again drops its view and soon shows another, which should not have to load the series anew. */
const WORKER_GRACE_MS = 3000
/** With an idle kernel, an answer that takes this long is not coming. */
const SILENCE_MS = 5000

export interface EditorStatus {
  kernel: KernelState
  series: ReplicaStatus[]
  /** How many times the worker's series have changed. */
  changes: number
  /** How many requests of any view may have changed the selection, which views share. */
  actions: number
  /** The session's notices that concern no one series. */
  sessionNotices: Notice[]
  /** The series for which this browser holds edits that never reached their script files. */
  recoverable: number[]
  /** How the last download, import or copy went. */
  outcome?: Notice
  dismissed: string[]
}

interface RunningWorker {
  /** Owns the changes that it keeps in storage. Later ids sort after earlier ones. */
  id: string
  thread: Worker
  ask: Remote<WorkerApi>['ask']
  replica: Remote<Replica>
}

const keyOf = ({ id, series }: Notice): string => `${series} ${id}`

function unloaded({ series }: EditorState): Pick<EditorStatus, 'series' | 'changes' | 'recoverable'> {
  const nothing = { path: null, loading: 0, unsaved: 0, saveError: null, canUndo: false, canRedo: false }
  return {
    series: series.map((info) => ({ ...info, ...nothing, notices: [], doubts: [] })),
    changes: 0,
    recoverable: [],
  }
}

/** The page's half of an editor. It holds the status, and carries messages between the host and the worker, which its views share. */
export class EditorClient extends Store<EditorStatus> {
  readonly outbox = new Outbox<Part>((part) => this.state.kernel !== 'dead' && this.host.send(part))
  private worker: RunningWorker | undefined
  private viewCount = 0
  private timers: ReturnType<typeof setTimeout>[] = []

  constructor(
    readonly host: EditorHost,
    /** What a new view starts from. A host may replace it, to keep its picture current. */
    public opening: EditorState,
  ) {
    super({
      ...unloaded(opening),
      kernel: 'idle',
      actions: 0,
      sessionNotices: opening.notices,
      dismissed: [],
    })
    this.subscribe(() => this.followStatus())
  }

  /** All that should be shown now. */
  get notices(): Notice[] {
    return this.allNotices().filter((notice) => !this.state.dismissed.includes(keyOf(notice)))
  }

  /** Takes a message from the session. */
  receive(message: ToEditor, views: readonly Bytes[] = []): void {
    const buffers = views.map(ownBuffer)
    this.worker?.replica.receive(message, transfer(buffers, buffers)).catch(this.workerFailed)
  }

  setKernel(kernel: KernelState): void {
    const before = this.state.kernel
    if (before === kernel || before === 'dead') return
    this.set({ kernel })
    if (before === 'away' && kernel !== 'dead') this.requestHistory()
  }

  setNotices(sessionNotices: Notice[]): void {
    this.set({ sessionNotices })
  }

  /** Gives a view the worker, starting it if need be. The view must call `detach` once, when it is removed. */
  attach(): RunningWorker['ask'] {
    this.worker ??= this.startWorker()
    this.viewCount++
    this.followStatus()
    return this.worker.ask
  }

  detach(): void {
    this.viewCount--
    this.followStatus()
  }

  /** Does what a notice's button offers. */
  act({ series = 0 }: Notice, { command }: NoticeAction): Promise<void> {
    if (command === 'download') return this.downloadScript(series)
    return this.attempt(async ({ replica }) => {
      if (command === 'revise-as-imported') {
        await replica.reviseAsImported()
        return this.showOutcome(
          'info',
          'Removed and amended the mouse edits as the import did. Undo takes that back.',
        )
      }
      if (command !== 'recover' && command !== 'discard') return replica.command(series, command)
      const path = this.state.series[series].path ?? ''
      for (const { owner, changes } of leftUnsaved(path)) {
        if (command === 'recover') await replica.recover(series, changes)
        keepUnsaved(path, owner, null)
      }
      await this.lookForUnsaved(series)
    })
  }

  settleDoubts(series: number, how: 'accept' | 'remove', ids: string[]): Promise<void> {
    return this.attempt(({ replica }) => replica.command(series, how, ids))
  }

  dismiss(notice: Notice): void {
    this.set({ dismissed: [...this.state.dismissed, keyOf(notice)] })
  }

  /** The whole history as a script, with any steps that the kernel has not taken. */
  async scriptText(series: number): Promise<string> {
    if (!this.worker) throw new Error('The editor is not open.')
    return this.worker.replica.scriptText(series)
  }

  downloadScript(series: number): Promise<void> {
    const { script, name } = this.state.series[series]
    const file = script?.split(/[\\/]/).pop() ?? `${name || 'series'}.qc.json`
    return this.attempt(async () => {
      if (this.host.downloadScript) await this.host.downloadScript(series)
      else download(file, [await this.scriptText(series)])
    })
  }

  /** Asks for script files, and imports them. */
  importScript(series: number): Promise<void> {
    return this.attempt(async () => this.importFiles(await chooseFiles('.json,.zip'), series))
  }

  /** Adds the steps that the histories lack, and shows which the scripts removed or amended. */
  async importFiles(files: readonly File[], otherwise?: number): Promise<void> {
    if (!this.worker || files.length === 0) return
    const { replica } = this.worker
    await replica.forgetImported()
    const outcome = await importScripts(await withZipsOpened(files), {
      names: this.state.series.map(({ name }) => name),
      otherwise,
      importScript: (series, text) => replica.importScript(series, text),
    })
    this.set({ outcome: { ...outcome, id: `outcome ${performance.now()}` } })
  }

  /** Names whoever makes the steps from now on. */
  setAuthor(author: string | null): void {
    this.opening = { ...this.opening, author }
    this.worker?.replica.setAuthor(author).catch(this.workerFailed)
  }

  /** Inserts a cell that applies the script. It goes below the cells whose steps it holds, or they would be made twice. */
  copyToCell(series: number): Promise<void> {
    return this.attempt(async ({ replica }) => {
      const { script, variable, cells } = await replica.forCell(series)
      await this.host.insertCell?.(scriptCell(script, variable, this.host.language), cells)
    })
  }

  /** Copies one step, or else the whole history, as calls. Where there are no cells, they are in Python. */
  copyAsCode(series: number, step?: string): Promise<void> {
    return this.attempt(async ({ replica }) => {
      await copyText(await replica.asCode(series, this.host.language ?? 'python', step))
      const what = step === undefined ? 'the history' : 'the step'
      this.showOutcome(
        'info',
        `Copied ${what} as code. Run it on a record that lacks it, or it is applied twice.`,
      )
    })
  }

  /** Runs something that the user asked for, and shows its failure as a notice. */
  async attempt(work: (worker: RunningWorker) => Promise<void> | void): Promise<void> {
    try {
      if (this.worker) await work(this.worker)
    } catch (error) {
      this.showOutcome('error', messageOf(error))
    }
  }

  showOutcome(level: Notice['level'], text: string): void {
    this.set({ outcome: { id: `outcome ${performance.now()}`, level, text } })
  }

  private readonly workerFailed = (error: unknown): void =>
    this.showOutcome('error', `The editor’s worker failed: ${messageOf(error)} Reload the page.`)

  private startWorker(): RunningWorker {
    const thread = this.host.startWorker()
    thread.addEventListener('error', ({ message }) =>
      this.workerFailed(message ?? 'Its script did not load.'),
    )
    // Comlink reaches through a nested object, though its types do not say so.
    const { ask, replica } = wrap(thread) as unknown as RunningWorker
    const id = `${Date.now()} ${Math.random()}`
    const { series, author, station } = this.opening
    const hear = proxy((event: ReplicaEvent) => void (id === this.worker?.id && this.handle(event, id)))
    replica.connect({ series, author, station }, hear).catch(this.workerFailed)
    liveOwners.add(id)
    return { id, thread, ask, replica }
  }

  private endWorker({ id, thread }: RunningWorker): void {
    liveOwners.delete(id)
    thread.terminate()
    this.worker = undefined
    this.set(unloaded(this.opening))
  }

  private requestHistory(): void {
    this.worker?.replica.requestHistory().catch(this.workerFailed)
    this.followStatus()
  }

  private handle(event: ReplicaEvent, owner: string): void {
    if (event.type === 'send') return this.outbox.send(event.part)
    if (event.type === 'unsaved') return keepUnsaved(event.path, owner, event.changes)
    const changed = event.changes !== this.state.changes
    this.set({ series: this.state.series.with(event.series, event.status), changes: event.changes })
    if (changed) void this.lookForUnsaved(event.series)
  }

  private lookForUnsaved(series: number): Promise<void> {
    return this.attempt(async ({ id, replica }) => {
      const { path, loading, saveError } = this.state.series[series]
      if (!path || loading !== null) return
      let lacking = false
      for (const { owner, changes } of leftUnsaved(path)) {
        if (owner === id) continue
        if (await replica.lacks(series, changes)) lacking = true
        else if (!saveError) keepUnsaved(path, owner, null)
      }
      const { recoverable } = this.state
      if (lacking !== recoverable.includes(series))
        this.set({
          recoverable: lacking ? [...recoverable, series] : recoverable.filter((k) => k !== series),
        })
    })
  }

  private allNotices(): Notice[] {
    const { kernel, series, recoverable, sessionNotices, outcome } = this.state
    const named = (notice: Notice): Notice => {
      const name = series.length > 1 && notice.series !== undefined && series[notice.series].name
      return name && notice.id !== 'superseded' ? { ...notice, text: `${name}: ${notice.text}` } : notice
    }
    return [
      ...kernelNotices(kernel, series),
      ...recoverable.map((index) => named({ ...RECOVERABLE, series: index })),
      ...(kernel === 'dead' ? [] : seriesNotices(series).map(named)),
      ...sessionNotices,
      ...(outcome ? [outcome] : []),
    ]
  }

  private followStatus(): void {
    const { worker } = this
    const { kernel, series, dismissed } = this.state
    // A notice that has gone and comes again is news.
    const present = dismissed.filter((key) => this.allNotices().some((notice) => keyOf(notice) === key))
    if (present.length < dismissed.length) return this.set({ dismissed: present })
    for (const timer of this.timers.splice(0)) clearTimeout(timer)
    if (!worker) return
    const dead = kernel === 'dead'
    const unsaved = series.some((status) => status.unsaved > 0)
    // Another editor may now offer the changes that this one could not save.
    if (dead) liveOwners.delete(worker.id)
    if (kernel === 'idle' && (unsaved || series.some(({ loading }) => loading !== null)))
      this.timers.push(setTimeout(() => this.requestHistory(), SILENCE_MS))
    // A worker ends once it has no view, and no change that it may have to send again.
    if (this.viewCount === 0 && (dead || !unsaved))
      this.timers.push(setTimeout(() => this.endWorker(worker), dead ? 0 : WORKER_GRACE_MS))
  }
}
