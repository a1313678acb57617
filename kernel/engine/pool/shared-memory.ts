/** Columns shorter than this are scanned sooner than a worker could be told to, so they are not shared. */
export const FEWEST_SHARED = 500_000

/** A browser offers shared memory only to a page that is cross-origin isolated. */
export const canShare = (): boolean =>
  typeof SharedArrayBuffer === 'function' &&
  (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated !== false

/**
 * A column that workers can read, if it is long enough for that to pay. It has a fixed size, because a growable shared
 * buffer makes a scan up to 3.5 times as slow.
 */
export function allocateScannable(count: number): Float64Array {
  return count >= FEWEST_SHARED && canShare()
    ? new Float64Array(new SharedArrayBuffer(count * 8))
    : new Float64Array(count)
}

export const isShared = (column: Float64Array): boolean =>
  canShare() && column.buffer instanceof SharedArrayBuffer
