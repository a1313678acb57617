// Timing in units of one copy of an 80 MB array.

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

/** The median milliseconds of `work`. `before` and `after` run around each repeat, untimed. */
export async function timed(work, { before, after, repeats = 7 } = {}) {
  const times = []
  for (let k = 0; k < repeats; k++) {
    await before?.()
    const start = performance.now()
    await work()
    times.push(performance.now() - start)
    await after?.()
  }
  return median(times)
}

/** `slice` makes a new array, which is the unit. `set` writes into memory already in use, a stricter one. */
export async function copyTimes() {
  const from = new Float64Array(10_000_000).fill(1)
  const to = from.slice()
  return {
    slice: await timed(() => from.slice(), { after: globalThis.gc }),
    set: await timed(() => to.set(from)),
  }
}

export const figure = (number) => Number(number.toPrecision(2))

/** The milliseconds of one copy of 80 MB into memory that is already in use. */
export function warmCopy() {
  const from = new Float64Array(10_000_000).fill(1)
  const to = from.slice()
  return timed(() => to.set(from), { repeats: 15 })
}
