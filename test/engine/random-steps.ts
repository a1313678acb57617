import { MINUTE, START } from './records'

/** A small seeded generator, so that a failure names one number that reproduces it. */
export function randomFrom(seed) {
  let state = seed >>> 0
  const next = () => {
    state = (state + 0x6d2b79f5) >>> 0
    const t = Math.imul(state ^ (state >>> 15), state | 1)
    return ((t ^ (t + Math.imul(t ^ (t >>> 7), t | 61))) >>> 0) / 2 ** 32
  }
  const int = (low, high) => low + Math.floor(next() * (high - low + 1))
  return { next, int, pick: (list) => list[int(0, list.length - 1)] }
}

/** Repeated times, gaps, runs, spikes, zeros and both kinds of missing value, often over several blocks. */
export function randomSeries({ int, next, pick }) {
  const length = pick([0, 1, 2, int(3, 30), int(3, 30), int(200, 900), int(200, 900)])
  const roughness = pick([0.002, 0.03, 0.15])
  let [time, value] = [START, 2]
  const datetimes = Array.from(
    { length },
    () => (time += (next() < roughness ? pick([0, 3, 20]) : 1) * MINUTE),
  )
  const dataValues = Array.from({ length }, () => {
    if (next() < roughness) return pick([NaN, -9999, 50, 0])
    return next() < 0.4 ? value : (value = Math.round(value * 10 + int(-2, 2)) / 10 + 0)
  })
  return { datetimes, dataValues }
}

const COMPARATORS = [
  'Less than',
  'Less than or equal to',
  'Greater than',
  'Greater than or equal to',
  'Equal',
]

const timeNear = ({ int }, times) =>
  (times.length > 0 ? times[int(0, times.length - 1)] : START) + int(-2, 2) * MINUTE

function randomRange(random, times) {
  if (random.next() < 0.6) return []
  return [[timeNear(random, times), timeNear(random, times)].sort((a, b) => a - b)]
}

export function randomFilter(random, times) {
  const { int, pick, next } = random
  const range = randomRange(random, times)
  const indices = new Set()
  for (let runs = int(0, 4); runs > 0 && times.length > 0; runs--)
    for (let i = int(0, times.length - 1), n = pick([1, 2, 5, 300]); n > 0 && i < times.length; n--)
      indices.add(i++)
  const limit = () => pick([-9999, 0, 2, 50, int(-30, 60) / 10])
  return pick([
    [
      'VALUE_THRESHOLD',
      { [pick(COMPARATORS)]: limit(), ...(next() < 0.4 && { [pick(COMPARATORS)]: limit() }) },
      ...range,
    ],
    ['DATETIME_RANGE', ...(range[0] ?? [])],
    ['CHANGE', pick(COMPARATORS), pick([0, 0.1, -0.2, 5, -5]), ...range],
    ['RATE_OF_CHANGE', pick(COMPARATORS), pick([0, 0.05, -0.5, -1, 3]), ...range],
    [
      'FIND_GAPS',
      ...pick([
        [1, 'm'],
        [150, 's'],
        [10, 'm'],
      ]),
      ...range,
    ],
    ['PERSISTENCE', int(1, 7), ...range],
    ['SELECTION', [...indices]],
    ['SELECTION', [...indices].sort((a, b) => a - b)],
  ])
}

/** An edit that suits a selection of `count` points. */
export function randomEdit(random, times, count) {
  const { int, pick, next } = random
  const value = () => pick([-9999, int(-50, 50) / 10, int(-50, 50) / 10])
  return pick([
    ['CHANGE_VALUES', pick(['ADD', 'SUB', 'MULT', 'DIV']), pick([0.1, -2, 1.5])],
    ['CHANGE_VALUES', 'ASSIGN', value()],
    ['ASSIGN_VALUES_BULK', Array.from({ length: count }, value)],
    ['ASSIGN_DATETIMES_BULK', Array.from({ length: count }, () => timeNear(random, times))],
    ['DELETE_POINTS'],
    ['INTERPOLATE'],
    ['DRIFT_CORRECTION', int(-30, 30) / 10],
    [
      'SHIFT_DATETIMES',
      ...pick([
        [int(-3, 3), 'm'],
        [30, 's'],
        [-2, 'h'],
      ]),
    ],
    ['ADD_POINTS', Array.from({ length: int(0, 4) }, () => [timeNear(random, times), value()])],
    [
      'FILL_GAPS',
      [pick([1, 5]), 'm'],
      pick([
        [1, 'm'],
        [150, 's'],
      ]),
      next() < 0.5,
      value(),
      ...randomRange(random, times),
    ],
  ])
}
