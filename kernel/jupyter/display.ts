import { randomUUID } from 'node:crypto'
import { bundleOf, encodeBundle } from './bundle'
import { currentKernel, type MimeBundle } from './kernel'

export interface DisplayOptions {
  /** The value is itself a MIME bundle, such as `{ 'text/html': '<b>Hi</b>' }`. */
  raw?: boolean
  /** Hints for the renderer, such as `{ 'image/png': { width: 400 } }`. */
  metadata?: Record<string, unknown>
}

/** An output that can be replaced. */
export interface DisplayHandle {
  /** Shows another value in the same place, even from a later cell. */
  update(value: unknown, options?: DisplayOptions): void
}

class Output implements DisplayHandle {
  readonly #id = randomUUID()
  #shown = false
  #version = 0

  update(value: unknown, { raw = false, metadata = {} }: DisplayOptions = {}): void {
    const bundle = raw
      ? encodeBundle(value)
      : typeof value === 'string'
        ? { 'text/plain': value }
        : bundleOf(value)
    const version = ++this.#version
    if (!(bundle instanceof Promise)) return this.#show(bundle, metadata)
    // Hold the output's place, so that what the cell prints next comes after it.
    if (!this.#shown && currentKernel()) this.#show({ 'text/plain': '…' }, {})
    const shown = bundle.then((ready) => {
      if (version === this.#version) this.#show(ready, metadata)
    })
    rendering.add(shown)
    void shown.finally(() => rendering.delete(shown))
  }

  #show(data: MimeBundle, metadata: Record<string, unknown>): void {
    const kernel = currentKernel()
    const type = this.#shown ? 'update_display_data' : 'display_data'
    if (kernel) void kernel.publish(type, { data, metadata, transient: { display_id: this.#id } })
    else console.log(data['text/plain'] ?? `[${Object.keys(data).join(', ')}]`)
    this.#shown = true
  }
}

const rendering = new Set<Promise<void>>()

/** Resolves when every output that is still being rendered has been shown, or has failed. */
export async function outputsRendered(): Promise<void> {
  const pending = [...rendering]
  rendering.clear()
  await Promise.allSettled(pending)
}

/** Whether `value` came from `display`. A cell that ends in one has already shown what it has to show. */
export function isDisplayHandle(value: unknown): boolean {
  return value instanceof Output
}

/**
 * Shows a value under the running cell: richly if it has a `Symbol.for('Jupyter.display')` method, as
 * records, tables and widgets do, and otherwise as text. In plain Node it prints the text.
 *
 * @example
 * const status = display('Reading…')
 * status.update({ 'text/html': '<b>Done</b>' }, { raw: true })
 */
export function display(value: unknown, options?: DisplayOptions): DisplayHandle {
  const output = new Output()
  output.update(value, options)
  return output
}

/** Clears the running cell's output. With `wait`, only when new output arrives, which avoids flicker. */
export function clearOutput(options: { wait?: boolean } = {}): void {
  void currentKernel()?.publish('clear_output', { wait: options.wait ?? false })
}
