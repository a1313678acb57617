import { ObservationRecord } from '../../kernel/engine'
import { Station } from '../../kernel/station'

/** The time of the nth reading, an hour apart. */
export const hour = (n) => Date.UTC(2024, 5, 1) + n * 3_600_000

const NAMES = ['temp', 'cond', 'ph', 'do', 'turb', 'stage']

/** A simulated station. Each variable swings daily, on a scale of its own, but reads 7999 from hour 100 to 111. */
export function simulatedSite({ hours = 720, count = 6 } = {}) {
  const readings = [...Array(hours).keys()]
  const records = Array.from({ length: count }, (_, k) => {
    const usual = (n) => ((k + 1) * Math.round(1000 + 200 * Math.sin((n * Math.PI) / 12 + k) + (n % 7))) / 100
    const dataValues = readings.map((n) => (n >= 100 && n < 112 ? 7999 : usual(n)))
    return new ObservationRecord(
      { datetimes: readings.map(hour), dataValues },
      { name: NAMES[k] ?? `v${k + 1}` },
    )
  })
  return new Station(records, { name: 'creek' })
}
