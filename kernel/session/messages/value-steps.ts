// A logger's values have few decimals and change little, so most cross as one byte in place of eight.

/** Each value is a step from the one before, counted in units of 1/`scale`, in an integer of so many `bytes`. */
export interface ValueSteps {
  scale: number
  bytes: 1 | 2
}

const STEP_ARRAYS = { 1: Int8Array, 2: Int16Array }
/** The lowest integer is no step. It stands for the next of the values that cross whole. */
const escapeOf = (bytes: number): number => -(2 ** (8 * bytes - 1))

const SAMPLES = 64
const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6]

/** Undefined if more than a sixteenth of the values would have to cross whole. */
function stepsOf(y: Float64Array, { scale, bytes }: ValueSteps): [Float64Array, ArrayBufferView] | undefined {
  const steps = new STEP_ARRAYS[bytes](y.length)
  const escape = escapeOf(bytes)
  const whole: number[] = []
  for (let i = 0, last = NaN; i < y.length; i++) {
    const value = y[i]
    const units = Math.round(value * scale)
    const step = units - last
    // The very sum that the other side will do must give the value back, to the sign of a zero.
    if (step > escape && step < -escape && (last + step) / scale === value && (value !== 0 || 1 / value > 0))
      steps[i] = step
    else if (whole.push(value) > y.length / 16) return undefined
    else steps[i] = escape
    last = units
  }
  return [Float64Array.from(whole), steps]
}

/** The values that cross whole, and the steps. Undefined if steps do not suit these values. */
export function packValues(y: Float64Array): { layout: ValueSteps; buffers: ArrayBufferView[] } | undefined {
  const sample = Array.from({ length: SAMPLES }, (_, k) => y[Math.floor((k * y.length) / SAMPLES)])
  const misfits = SCALES.map(
    (scale) => sample.filter((value) => Math.round(value * scale) / scale !== value).length,
  )
  const scale = SCALES[misfits.indexOf(Math.min(...misfits))]
  for (const bytes of [1, 2] as const) {
    const buffers = stepsOf(y, { scale, bytes })
    if (buffers) return { layout: { scale, bytes }, buffers }
  }
  return undefined
}

export function unpackValues(y: Float64Array, { scale, bytes }: ValueSteps, buffers: ArrayBuffer[]): void {
  const [whole, steps] = [new Float64Array(buffers[0]), new STEP_ARRAYS[bytes](buffers[1])]
  const escape = escapeOf(bytes)
  for (let i = 0, next = 0, units = NaN; i < steps.length; i++)
    if (steps[i] === escape) units = Math.round((y[i] = whole[next++]) * scale)
    else y[i] = (units += steps[i]) / scale
}
