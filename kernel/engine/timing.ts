/** A duration in milliseconds as text: '12 ms', '1.50 s', '2.00 m'. */
export function formatDuration(ms: number): string {
  if (ms >= 60_000) return `${(ms / 60_000).toFixed(2)} m`
  if (ms >= 1_000) return `${(ms / 1_000).toFixed(2)} s`
  return `${Math.round(ms)} ms`
}

/** Runs `fn`, and resolves to its result and how long it took in milliseconds. Spelt as in qc-utils. */
export async function measureEllapsedTime<T>(
  fn: () => T | Promise<T>,
): Promise<{ response: T; duration: number }> {
  const start = performance.now()
  const response = await fn()
  return { response, duration: performance.now() - start }
}
