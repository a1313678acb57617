/** Without the noise of arithmetic, which would put 33.35 or a ratio of exactly 0.4 on either side by chance. */
export const settled = (value: number): number => Number(value.toFixed(9)) + 0

/** To the nearest multiple of `step`. Halves go up. */
export const roundTo = (value: number, step: number): number =>
  settled(Math.round(settled(value / step)) * step)
