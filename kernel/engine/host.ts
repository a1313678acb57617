/**
 * What the notebook kernel offers to code that may not import it. The kernel publishes these under global
 * symbols; in plain Node and in a browser they are absent, and everything here is quiet.
 */

export interface Progress {
  update(done: number, total?: number): void
  close(): void
}

interface Notebook {
  readonly signal: AbortSignal
  progress(label: string): Progress
  display(bundle: Record<string, unknown>): void
}

const published = globalThis as unknown as Record<symbol, unknown>
const NOTEBOOK = Symbol.for('gaugebook.notebook')
const INTERRUPT = Symbol.for('gaugebook.interrupt')

/** Slots of the shared interrupt flags: 1 while an interrupt is pending, and the count of shielded sections. */
const PENDING = 0
const SHIELDS = 1

const notebook = (): Notebook | undefined => published[NOTEBOOK] as Notebook | undefined
const interruptFlags = (): Int32Array | undefined => published[INTERRUPT] as Int32Array | undefined

/** Aborts when the running cell is interrupted. */
export function cellSignal(): AbortSignal | undefined {
  return notebook()?.signal
}

/** A progress bar under the running cell. */
export function startProgress(label: string): Progress {
  return notebook()?.progress(label) ?? { update: () => undefined, close: () => undefined }
}

/** Shows a MIME bundle under the running cell. Returns false where there is no notebook. */
export function displayInCell(bundle: Record<string, unknown>): boolean {
  notebook()?.display(bundle)
  return notebook() !== undefined
}

/** Prints a warning under the running cell, where it would otherwise go unseen. */
export function warnInCell(message: string): void {
  if (notebook()) console.warn(message)
}

export class Interrupted extends Error {
  override name = 'Interrupted'

  constructor() {
    super('Interrupted. The record is as it was before this call.')
  }
}

export function throwIfInterrupted(): void {
  const flags = interruptFlags()
  if (flags && Atomics.load(flags, PENDING) !== 0) throw new Interrupted()
}

/** Runs work that the kernel must not cut off halfway. The work polls `throwIfInterrupted` instead. */
export function shielded<T>(work: () => T): T {
  const flags = interruptFlags()
  if (!flags) return work()
  Atomics.add(flags, SHIELDS, 1)
  try {
    return work()
  } finally {
    Atomics.sub(flags, SHIELDS, 1)
  }
}
