import { suggest } from '../../../kernel/quality'
import { DAY, recordOf, SENSORS, simulate, SITUATIONS, withFaults } from './river'
import { rowsOf } from './score'

/** Runs `suggest` on every simulated sensor in one situation, without faults and then with them. */
export function trial(situation, seeds) {
  const counts = { years: 0, alarms: 0, faults: 0, found: 0, named: 0 }
  Object.entries(SENSORS).forEach(([name, sensor], k) => {
    for (const seed of seeds) {
      const river = simulate(name, { seed: 100 * seed + k, ...SITUATIONS[situation](sensor) })
      const { parameter, x } = river
      counts.years += (x.at(-1) - x[0]) / (365 * DAY)
      counts.alarms += suggest(recordOf(river), { parameter }).length
      const { faults } = withFaults(river)
      const record = recordOf(river)
      const suggestions = suggest(record, { parameter })
      const spans = rowsOf(record, suggestions)
      for (const { kind, rows } of faults) {
        const near = suggestions.filter((_, s) => spans[s][0] <= rows[1] + 1 && spans[s][1] >= rows[0] - 1)
        counts.faults++
        counts.found += Number(near.length > 0)
        counts.named += Number(near.some((suggestion) => suggestion.kind === kind))
      }
    }
  })
  return counts
}
