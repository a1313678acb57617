import { Station } from '../../../kernel/station/station'
import { MINUTE, recordOf, simulate, START } from './river'

const SENSORS = {
  temp: 'temperature, °C',
  cond: 'conductance, µS/cm',
  ph: 'ph, ',
  turb: 'turbidity, NTU',
  stage: 'stage, m',
}
export const timeOf = (i) => START + 15 * i * MINUTE
/** Thirty calm days of a sonde. Each change gives a variable's reading from its true value and its index. */
export const siteOf = (changes = {}) =>
  new Station(
    Object.entries(SENSORS).map(([name, sensor], seed) => {
      const river = simulate(sensor, { days: 30, storm: 0, seed })
      return recordOf(
        { ...river, y: river.y.map((y, i) => river.round(changes[name]?.(y, i) ?? y)) },
        { name },
      )
    }),
  )
export const during = (first, last, valueAt) => (y, i) => (i >= first && i <= last ? valueAt(y, i) : y)
export const inAir = () =>
  siteOf({ cond: during(1000, 1039, (_, i) => 1 + (i % 3) / 10), temp: during(1000, 1039, (y) => y + 14) })
