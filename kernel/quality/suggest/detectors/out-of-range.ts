import { CERTAIN, type Fault, type Criteria } from '../fault'
import { eachRun, type Readings } from '../readings'

/** Values that no natural water has. */
export function outOfRange({ y, index, length }: Readings, { quantity, amount }: Criteria): Fault[] {
  if (!quantity.limits) return []
  const [low, high] = quantity.limits
  const found: Fault[] = []
  eachRun(
    length,
    (i) => y[i] < low || y[i] > high,
    (first, last) => {
      const limit = y[first] < low ? `below ${amount(low)}` : `above ${amount(high)}`
      const reason = `Reads ${amount(y[first])}, and natural water is never ${limit}`
      found.push({ kind: 'out of range', first: index[first], last: index[last], strength: CERTAIN, reason })
    },
  )
  return found
}
