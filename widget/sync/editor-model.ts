import { DOMWidgetModel } from '@jupyter-widgets/base'
import type { Remote } from 'comlink'
import {
  type EditorState,
  type NoticeAction,
  type Part,
  type ToEditor,
  WIDGET_MODULE,
} from '../../kernel/session/messages'
import type { Picture } from '../../kernel/engine/plot'
import { decodeScript } from '../../kernel/engine/script/decode'
import { counted, messageOf } from '../../kernel/engine/wording'
import { chooseFile, downloadText } from './browser-files'
import { insertScriptCell } from './copy-to-cell'
import { KernelWatch } from './kernel-watch'
import { announceModel } from './live-models'
import { Outbox } from './outbox'
import { kernelNotices, RECOVERABLE } from './page-notices'
import type { ReplicaEvent } from './replica'
import type { EditorStatus, Notice, SeriesStatus } from './status'
import { keepUnsaved, leftUnsaved } from './unsaved-store'
import { ownBuffer, WorkerSession } from './worker-session'

/** A cell that runs again drops its view and soon shows another, which should not have to load the series anew. */
const WORKER_GRACE_MS = 3000
/** With an idle kernel, an answer that takes this long is not coming. */
const SILENCE_MS = 5000

function readPicture({ span, line }: Picture): Picture {
  const [x, y, missing] = [line.x, line.y, line.missing].map((bytes) => new Float64Array(ownBuffer(bytes)))
  // JSON has no infinities.
  return {
    span,
    line: { ...line, x, y, missing, lowest: line.lowest ?? Infinity, highest: line.highest ?? -Infinity },
  }
}

/**
 * The page's half of an editor. It carries messages between the kernel and the worker, which its views share.
 * It triggers `status` when `status` changes, and `record`, with the worker's count of changes, when a series does.
 */
export class EditorModel extends DOMWidgetModel {
  // Backbone calls `initialize` before a subclass's fields are set, so all set-up is in the constructor.
  status: EditorStatus
  private readonly kernel: KernelWatch
  private readonly outbox = new Outbox<Part>((part) => this.kernel.send(part))
  private session: WorkerSession | undefined
  private viewCount = 0
  private series: SeriesStatus[] = this.unloaded()
  private readonly paths: (string | null)[] = []
  private readonly recoverable = new Set<number>()
  private readonly dismissed = new Set<string>()
  private readonly withdraw: (() => void) | undefined
  private outcome: Notice | undefined
  private endTimer: ReturnType<typeof setTimeout> | undefined
  private silenceTimer: ReturnType<typeof setTimeout> | undefined

  constructor(...args: ConstructorParameters<typeof DOMWidgetModel>) {
    super(...args)
    this.kernel = new KernelWatch(
      this,
      () => this.refresh(),
      () => void this.session?.replica.greet(),
    )
    this.status = this.currentStatus()
    this.on('msg:custom', (message: ToEditor, buffers) => this.session?.receive(message, buffers))
    this.on('change:notices', () => this.refresh())
    this.once('destroy', () => this.kernel.die())
    // A model made from widget state in a saved notebook has no kernel.
    if (this.kernel.state !== 'dead') this.withdraw = announceModel(this)
  }

  override defaults(): ReturnType<DOMWidgetModel['defaults']> {
    const { name, version } = WIDGET_MODULE
    return {
      ...super.defaults(),
      _model_name: 'EditorModel',
      _model_module: name,
      _model_module_version: version,
      _view_name: 'EditorView',
      _view_module: name,
      _view_module_version: version,
      series: [],
      notices: [],
    }
  }

  /** The first series as the kernel summarised it, to draw until its columns have arrived. */
  get firstPicture(): Picture {
    return readPicture(this.state.picture)
  }

  /** Gives a view the worker, starting it if need be. The view must call `detach` when it is removed. */
  attach<Api>(): { worker: Remote<Api>; detach: () => void } {
    this.session ??= new WorkerSession(
      this.state,
      (event, session) => session === this.session && this.handle(event, session),
      (error) => this.say('error', `The editor’s worker failed: ${messageOf(error)} Reload the page.`),
    )
    this.viewCount++
    this.refresh()
    let attached = true
    const detach = (): void => {
      if (attached) this.viewCount--
      attached = false
      this.planEnd()
    }
    return { worker: this.session.remote as Remote<Api>, detach }
  }

  /**
   * Keeps an edit from the kernel until its picture is made, though not until it is painted. Otherwise the kernel, the
   * server and JupyterLab's toolbar all work on that edit while the user is waiting to see it.
   */
  sendAfter(drawing: Promise<unknown>): void {
    void this.outbox.holdFor(drawing)
  }

  /** Does what a notice's button offers. */
  act({ series = 0 }: Notice, { command }: NoticeAction): Promise<void> {
    if (command === 'download') return this.downloadScript(series)
    return this.attempt(async ({ replica }) => {
      if (command !== 'recover' && command !== 'discard') return replica.command(series, command)
      const path = this.paths[series] ?? ''
      for (const { owner, changes } of leftUnsaved(path)) {
        if (command === 'recover') await replica.recover(series, changes)
        keepUnsaved(path, owner, null)
      }
      await this.lookForUnsaved(series)
    })
  }

  dismiss(notice: Notice): void {
    this.dismissed.add(keyOf(notice))
    this.refresh()
  }

  /** Saves the whole history as a file, with any steps that the kernel has not taken. */
  downloadScript(series: number): Promise<void> {
    const { script, name } = this.series[series]
    const file = script?.split(/[\\/]/).pop() ?? `${name || 'series'}.qc.json`
    return this.attempt(async ({ replica }) => downloadText(file, await replica.scriptText(series)))
  }

  /** Asks for a script file, and adds the steps that the history lacks. */
  importScript(series: number): Promise<void> {
    return this.attempt(async ({ replica }) => {
      const file = await chooseFile()
      if (!file) return
      const text = decodeScript(new Uint8Array(await file.arrayBuffer()))
      const { added, present, warnings } = await replica.importScript(series, text).catch((error) => {
        throw new Error(`${file.name}: ${messageOf(error)}`)
      })
      const skipped = present > 0 ? [`The history had ${counted(present, 'step')} of it already.`] : []
      const sentences = [`Added ${counted(added, 'step')} from ${file.name}.`, ...skipped, ...warnings]
      this.say(warnings.length > 0 ? 'warning' : 'info', sentences.join(' '))
    })
  }

  /** Inserts a cell that holds the script and applies it. */
  copyToCell(series: number): Promise<void> {
    return this.attempt(async ({ replica }) => {
      await insertScriptCell({ ...(await replica.forCell(series)), kernelId: this.kernel.connection?.id })
    })
  }

  private get state(): EditorState {
    return this.attributes as EditorState
  }

  private unloaded(): SeriesStatus[] {
    const nothing = { loading: 0, unsaved: 0, saveError: null, canUndo: false, canRedo: false, notices: [] }
    return this.state.series.map((info) => ({ ...info, ...nothing }))
  }

  private async attempt(work: (session: WorkerSession) => Promise<void>): Promise<void> {
    try {
      if (this.session) await work(this.session)
    } catch (error) {
      this.say('error', messageOf(error))
    }
  }

  private say(level: Notice['level'], text: string): void {
    this.outcome = { id: `outcome ${performance.now()}`, level, text }
    this.refresh()
  }

  private handle(event: ReplicaEvent, session: WorkerSession): void {
    if (event.type === 'send') this.outbox.send(event.part)
    else if (event.type === 'unsaved') keepUnsaved(event.path, session.id, event.changes)
    else if (event.type === 'record') {
      this.trigger('record', event.changes)
      void this.lookForUnsaved(event.series)
    } else {
      this.series = this.series.with(event.series, event.status)
      this.paths[event.series] = event.path
      this.refresh()
    }
  }

  private lookForUnsaved(series: number): Promise<void> {
    return this.attempt(async ({ id, replica }) => {
      const path = this.paths[series]
      if (!path || this.series[series].loading !== null) return
      let lacking = false
      for (const { owner, changes } of leftUnsaved(path)) {
        if (owner === id) continue
        if (await replica.lacks(series, changes)) lacking = true
        else if (!this.series[series].saveError) keepUnsaved(path, owner, null)
      }
      if (lacking === this.recoverable.has(series)) return
      if (!this.recoverable.delete(series)) this.recoverable.add(series)
      this.refresh()
    })
  }

  private currentStatus(): EditorStatus {
    const { series, kernel } = this
    const named = (notice: Notice): Notice => {
      const name = series.length > 1 && notice.series !== undefined && series[notice.series].name
      return name ? { ...notice, text: `${name}: ${notice.text}` } : notice
    }
    const notices = [
      ...kernelNotices(kernel.state, series),
      ...[...this.recoverable].map((index) => named({ ...RECOVERABLE, series: index })),
      ...(kernel.state === 'dead' ? [] : series.flatMap((status) => status.notices).map(named)),
      ...this.state.notices,
      ...(this.outcome ? [this.outcome] : []),
    ]
    // A notice that has gone and comes again is news.
    const keys = new Set(notices.map(keyOf))
    for (const key of this.dismissed) if (!keys.has(key)) this.dismissed.delete(key)
    return { kernel: kernel.state, series, notices: notices.filter((n) => !this.dismissed.has(keyOf(n))) }
  }

  private refresh(): void {
    this.status = this.currentStatus()
    const { kernel, series } = this.status
    if (kernel === 'dead') {
      this.session?.abandon()
      this.withdraw?.()
    }
    clearTimeout(this.silenceTimer)
    if (this.session && kernel === 'idle' && series.some((s) => s.unsaved > 0 || s.loading !== null))
      this.silenceTimer = setTimeout(() => {
        void this.session?.replica.greet()
        this.refresh()
      }, SILENCE_MS)
    this.planEnd()
    this.trigger('status')
  }

  /** A worker ends once it has no view, and no change that it may have to send again. */
  private planEnd(): void {
    clearTimeout(this.endTimer)
    const dead = this.kernel.state === 'dead'
    if (!this.session || this.viewCount > 0 || (!dead && this.series.some(({ unsaved }) => unsaved > 0)))
      return
    this.endTimer = setTimeout(
      () => {
        this.session?.end()
        this.session = undefined
        this.series = this.unloaded()
        this.recoverable.clear()
        this.refresh()
      },
      dead ? 0 : WORKER_GRACE_MS,
    )
  }
}

const keyOf = ({ id, series }: Notice): string => `${series} ${id}`
