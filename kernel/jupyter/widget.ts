import { isDeepStrictEqual } from 'node:util'
import { extractBuffers, insertBuffers } from './buffer-paths'
import { currentKernel } from './kernel'
import type { Bytes, Comm, CommMessage, Kernel, MimeBundle, Unsubscribe } from './kernel'
import { Listeners } from './listeners'

const PROTOCOL_VERSION = '2.1.0'

/** Names the classes that stand for a widget in the browser. */
export interface WidgetClasses {
  /** The front-end package, such as `'@jupyter-widgets/controls'`. */
  module: string
  /** Its version or a range of versions, such as `'2.0.0'`. */
  version: string
  /** The model class, such as `'IntSliderModel'`. */
  model: string
  /** The view class, such as `'IntSliderView'`. Layouts and styles have one too. */
  view?: string
}

/** Every open widget's state, by model id, for a page that has been reloaded. */
const openWidgets = new Map<string, () => Record<string, unknown>>()

/**
 * The kernel's half of a Jupyter widget: state that is kept equal on both sides, and custom messages.
 * Show it with `display`, or end a cell with it. State may hold binary values and other widgets.
 *
 * @example
 * const slider = new Widget(
 *   { module: '@jupyter-widgets/controls', version: '2.0.0', model: 'IntSliderModel', view: 'IntSliderView' },
 *   { value: 3, max: 10 },
 * )
 * slider.onChange(({ value }) => console.log(value))
 * slider
 */
export class Widget<State extends object = Record<string, unknown>> {
  private readonly comm: Comm
  private readonly current: State
  private readonly identity: Record<string, unknown>
  private readonly changes = new Listeners<[Partial<State>]>()
  private readonly messages = new Listeners<[unknown, Uint8Array[]]>()

  constructor(classes: WidgetClasses, state: State) {
    const kernel = currentKernel()
    if (!kernel) throw new Error('A widget needs Jupyter: run this in a notebook with the Gaugebook kernel.')
    for (const key of ['module', 'version', 'model'] as const)
      if (typeof classes?.[key] !== 'string') throw new TypeError(`new Widget: classes.${key} must be text.`)
    this.current = { ...state }
    this.identity = {
      _model_module: classes.module,
      _model_module_version: classes.version,
      _model_name: classes.model,
      _view_module: classes.module,
      _view_module_version: classes.version,
      _view_name: classes.view ?? null,
    }
    const { buffers, ...data } = extractBuffers(this.wholeState())
    this.comm = kernel.openComm('jupyter.widget', { data, buffers, metadata: { version: PROTOCOL_VERSION } })
    this.comm.onMessage((message) => this.receive(message))
    this.comm.onClose(() => openWidgets.delete(this.id))
    openWidgets.set(this.id, () => this.wholeState())
  }

  /** The model id, by which the front end knows this widget. */
  get id(): string {
    return this.comm.id
  }

  /** The current state. Change it with `set`. */
  get state(): Readonly<State> {
    return this.current
  }

  /** Whether either side has closed the widget. */
  get closed(): boolean {
    return this.comm.closed
  }

  /** Changes part of the state, here and in the browser. */
  set(changes: Partial<State>): Promise<void> {
    const sent = this.sendState('update', changes)
    Object.assign(this.current, changes)
    return sent
  }

  /** Sends a custom message to the browser's model. Await each part of a long stream, so that memory stays bounded. */
  send(content: unknown, buffers?: readonly Bytes[]): Promise<void> {
    return this.comm.send({ method: 'custom', content }, buffers)
  }

  /** Listens for state that the browser changed. The next message and the next cell wait for a returned promise. */
  onChange(listener: (changes: Partial<State>) => unknown): Unsubscribe {
    return this.changes.add(listener)
  }

  /** Listens for custom messages. The next message and the next cell wait for a returned promise. */
  onMessage(listener: (content: unknown, buffers: Uint8Array[]) => unknown): Unsubscribe {
    return this.messages.add(listener)
  }

  /** Called once, whichever side closes the widget. */
  onClose(listener: () => void): Unsubscribe {
    return this.comm.onClose(listener)
  }

  /** Removes the widget from every page. */
  close(): void {
    this.comm.close()
  }

  /** The output that shows this widget. Add formats to it for readers who have no live kernel. */
  toBundle(): MimeBundle {
    return {
      'application/vnd.jupyter.widget-view+json': { model_id: this.id, version_major: 2, version_minor: 0 },
      'text/plain': `Widget(${String(this.identity._model_name)})`,
    }
  }

  /** How another widget's state refers to this one. */
  toJSON(): string {
    return `IPY_MODEL_${this.id}`
  }

  [Symbol.for('Jupyter.display')](): MimeBundle {
    return this.toBundle()
  }

  private wholeState(): Record<string, unknown> {
    return { ...this.identity, ...this.current }
  }

  private sendState(method: 'update' | 'echo_update', state: object): Promise<void> {
    const { buffers, ...data } = extractBuffers(state)
    return this.comm.send({ method, ...data }, buffers)
  }

  private receive({ data, buffers }: CommMessage): Promise<void> | undefined {
    if (data.method === 'custom') return this.messages.call(data.content, buffers)
    if (data.method === 'request_state') return this.sendState('update', this.wholeState())
    if (data.method !== 'update' || typeof data.state !== 'object' || data.state === null) return undefined
    insertBuffers(data.state, data.buffer_paths, buffers)
    // The echo keeps other pages on the same notebook in step.
    void this.sendState('echo_update', data.state)
    const changed = Object.entries(data.state).filter(
      ([key, value]) => key !== '__proto__' && !isDeepStrictEqual(value, this.current[key as keyof State]),
    )
    if (changed.length === 0) return undefined
    const changes = Object.fromEntries(changed) as Partial<State>
    Object.assign(this.current, changes)
    return this.changes.call(changes)
  }
}

/** Answers a page that asks, as it loads, for the state of all widgets at once. */
export function serveWidgetStates(kernel: Kernel): void {
  kernel.registerTarget('jupyter.widget.control', (comm) => {
    comm.onMessage(({ data }) => {
      if (data.method !== 'request_states') return undefined
      const models = [...openWidgets].map(([id, read]) => {
        const state = read()
        const { _model_name, _model_module, _model_module_version } = state
        return [
          id,
          {
            model_name: _model_name,
            model_module: _model_module,
            model_module_version: _model_module_version,
            state,
          },
        ]
      })
      const { state: states, buffer_paths, buffers } = extractBuffers(Object.fromEntries(models))
      return comm.send({ method: 'update_states', states, buffer_paths }, buffers)
    })
  })
}
