// The series of the engine's benchmarks.

export const MINUTE = 60_000
export const SPIKES = 1000
export const GAPS = 200

function randomFrom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32
}

/** A daily sine with noise, rounded to 0.01, at one-minute steps, with 1,000 spikes and 200 gaps of half an hour. */
export function river(length) {
  const random = randomFrom(1)
  const datetimes = new Float64Array(length)
  const dataValues = new Float64Array(length)
  const gaps = new Set(Array.from({ length: GAPS }, (_, k) => Math.floor(((k + random()) * length) / GAPS)))
  for (let i = 0, time = Date.UTC(2000, 0, 1); i < length; i++) {
    datetimes[i] = time += i > 0 && gaps.has(i) ? 30 * MINUTE : MINUTE
    dataValues[i] = Math.round((15 + 5 * Math.sin((2 * Math.PI * i) / 1440) + 0.2 * random()) * 100) / 100
  }
  for (let k = 0; k < SPIKES; k++) dataValues[Math.floor(((k + random()) * length) / SPIKES)] = 999
  return { datetimes, dataValues }
}

/** Uniform from 0 to 1, so that no summary rules anything out. */
export function whiteNoise(length) {
  const random = randomFrom(2)
  const datetimes = new Float64Array(length).map((_, i) => i * MINUTE)
  return { datetimes, dataValues: datetimes.map(random) }
}

/** A yearly sine with noise of 0.2, rounded to 0.01, so that equal neighbours are common and long runs are rare. */
export function slowSine(length) {
  const random = randomFrom(3)
  const datetimes = new Float64Array(length).map((_, i) => i * MINUTE)
  const valueAt = (i) => 15 + 5 * Math.sin((2 * Math.PI * i) / 525_600) + 0.2 * random()
  return { datetimes, dataValues: datetimes.map((_, i) => Math.round(valueAt(i) * 100) / 100) }
}
