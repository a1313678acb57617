import fc from 'fast-check'
import { engineOf, ObservationRecord } from '../../../kernel/engine/record'

export const MINUTE = 60_000

export function seriesOf(dataValues, datetimes = dataValues.map((_, i) => i * MINUTE)) {
  return engineOf(new ObservationRecord({ datetimes, dataValues })).series
}

/** Several blocks of a wandering line, with spikes, gaps, repeated times and stretches of missing points. */
export const anySeries = fc.integer().map((seed) => {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32
  const [x, y] = [[], []]
  const faults = random() < 0.5 ? 0.001 : 0.02
  for (let i = 0, time = 0, level = 0, missing = 0; i < 5000; i++) {
    time += random() < faults ? Math.floor(random() * 3) * 40 * MINUTE : MINUTE
    level += random() - 0.5
    if (random() < faults / 2) missing = Math.floor(random() ** 6 * 700) + 1
    x.push(time)
    y.push(missing-- > 0 ? (i % 2 ? NaN : -9999) : level + (random() < faults ? 60 * (random() - 0.5) : 0))
  }
  return seriesOf(y, x)
})
