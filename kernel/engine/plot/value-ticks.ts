/** About `most` round numbers from `low` to `high`. */
export function valueTicks(low: number, high: number, most: number): number[] {
  const least = (high - low) / most
  if (!(least > 0 && least < Infinity)) return []
  const power = 10 ** Math.floor(Math.log10(least))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10)
  const first = Math.ceil(low / step)
  const count = Math.min(Math.floor(high / step) - first + 1, most + 1)
  return Array.from({ length: count }, (_, k) => Number(((first + k) * step).toPrecision(14)))
}
