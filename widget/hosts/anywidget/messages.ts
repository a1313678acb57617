// What the page and kernel/python/gaugebook/_editor.py say to each other.

/** A file of dist/browser. */
export type CodeName = 'anywidget' | 'worker' | 'plotly'

/** A message of the widget protocol, to or from the engine's half of the editor. Python passes it on unread. */
export type WidgetMessage =
  | { method: 'request_state' }
  | { method: 'update'; state: object; buffer_paths: unknown }
  | { method: 'custom'; content: unknown }

export type ToPython = { code: CodeName } | { engine: WidgetMessage }

/** Code comes in the message's one buffer. `stopped` says why the engine has gone. */
export type FromPython = { code: CodeName } | { engine: WidgetMessage; modelId: string } | { stopped: string }

export type Listener = (message: FromPython, buffers: DataView[]) => void

/** As much of anywidget's model as the editor uses. */
export interface Model {
  get(name: '_build'): string
  get(name: 'revision'): number
  set(name: 'revision', value: number): void
  save_changes(): void
  send(message: ToPython): void
  on(event: 'msg:custom', listener: Listener): void
  off(event: 'msg:custom', listener: Listener): void
  widget_manager: { get_model(id: string): Promise<unknown> }
}

/** One editor's half in the page. */
export interface Connection {
  /** Shows a view, and returns how to remove it. */
  show(element: HTMLElement): () => void
  close(): void
}
