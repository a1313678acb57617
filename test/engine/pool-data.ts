/** Data that no summary can rule out: short runs, gaps and missing points everywhere. It needs no imports. */
export function noisyData(length) {
  const datetimes = new Float64Array(length)
  const dataValues = new Float64Array(length)
  for (let i = 0, state = 1, time = 0; i < length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    const draw = state >>> 24
    datetimes[i] = time += draw % 3 ? 120_000 : 60_000
    dataValues[i] =
      draw < 4 ? [NaN, -9999][draw % 2] : draw < 150 && i > 0 ? dataValues[i - 1] : (draw % 10) / 10
  }
  return { datetimes, dataValues }
}

export const FILTER_CALLS = [
  ['VALUE_THRESHOLD', { 'Greater than': 0.5, Equal: -9999 }],
  ['CHANGE', 'Less than or equal to', 0],
  ['RATE_OF_CHANGE', 'Greater than', 0.2, [1e6, 7e10]],
  ['FIND_GAPS', 1, 'm'],
  ['PERSISTENCE', 3],
]
