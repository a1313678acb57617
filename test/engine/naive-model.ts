/** The default dialect's sixteen operations, written as plainly as possible over a list of `[time, value]`. */

const NO_DATA = -9999
const MS = { s: 1e3, m: 6e4, h: 36e5, D: 864e5, W: 6048e5 }
const COMPARE = {
  'Less than': (a, b) => a < b,
  'Less than or equal to': (a, b) => a <= b,
  'Greater than': (a, b) => a > b,
  'Greater than or equal to': (a, b) => a >= b,
  Equal: (a, b) => a === b,
}

const missing = ([, y]) => Number.isNaN(y) || y === NO_DATA
const inside = ([x], range) => x >= (range?.[0] ?? -Infinity) && x <= (range?.[1] ?? Infinity)
const where = (points, test) => [...points.keys()].filter((i) => test(points[i], i))
const byTime = (points) => points.toSorted((a, b) => a[0] - b[0])
const line = ([x0, y0], [x1, y1], x) => (x0 === x1 ? y0 : y0 + ((x - x0) * (y1 - y0)) / (x1 - x0))

/** 5.2 - 5.1 is 0.1. */
const asDecimal = (change, limit) => (Math.abs(change - limit) < 1e-12 * Math.abs(limit) ? limit : change)

const changes = (measure) => (points, comparator, value, range) =>
  where(
    points,
    (point, i) =>
      i > 0 &&
      inside(point, range) &&
      !missing(point) &&
      !missing(points[i - 1]) &&
      COMPARE[comparator](asDecimal(measure(point[1], points[i - 1][1]), value), value),
  )

const isGap = (a, b, ms, range) => a && b && inside(a, range) && inside(b, range) && b[0] - a[0] > ms

export const filters = {
  VALUE_THRESHOLD: (points, limits, range) =>
    where(
      points,
      (point) =>
        inside(point, range) &&
        (missing(point)
          ? limits.Equal === NO_DATA
          : Object.entries(limits).some(([comparator, limit]) => COMPARE[comparator](point[1], limit))),
    ),
  DATETIME_RANGE: (points, from, to) => where(points, (point) => inside(point, [from, to])),
  CHANGE: changes((y, before) => y - before),
  RATE_OF_CHANGE: changes((y, before) => (y - before) / Math.abs(before)),
  FIND_GAPS: (points, amount, unit, range) =>
    where(
      points,
      (point, i) =>
        isGap(points[i - 1], point, amount * MS[unit], range) ||
        isGap(point, points[i + 1], amount * MS[unit], range),
    ),
  PERSISTENCE: (points, times, range) =>
    where(points, (point, i) => {
      const same = (other) => other && inside(other, range) && other[1] === point[1]
      let [first, last] = [i, i]
      while (same(points[first - 1])) first--
      while (same(points[last + 1])) last++
      return inside(point, range) && !missing(point) && last - first + 1 >= times
    }),
  SELECTION: (_, indices) => indices,
}

const withValues = (points, selected, valueOf) => {
  const places = new Map(selected.map((index, k) => [index, k]))
  return points.map((point, i) => (places.has(i) ? [point[0], valueOf(point, i, places.get(i))] : point))
}
const without = (points, selected) => points.filter((_, i) => !selected.includes(i))
const moved = (points, order, timeOf) =>
  byTime([...without(points, order), ...order.map((i, k) => [timeOf(points[i][0], k), points[i][1]])])

export const edits = {
  CHANGE_VALUES: (points, selected, operator, value) =>
    withValues(points, selected, (point) => {
      const [, y] = point
      if (operator === 'ASSIGN') return value
      return missing(point)
        ? y
        : { ADD: y + value, SUB: y - value, MULT: y * value, DIV: y / value }[operator]
    }),
  ASSIGN_VALUES_BULK: (points, selected, values) => withValues(points, selected, (_, __, k) => values[k]),
  ASSIGN_DATETIMES_BULK: (points, selected, times) => moved(points, selected, (_, k) => times[k]),
  DELETE_POINTS: without,
  INTERPOLATE: (points, selected) => {
    const chosen = new Set(selected)
    const usable = where(points, (point, i) => !chosen.has(i) && !missing(point))
    return withValues(points, selected, ([x], i) => {
      if (usable.length === 0) throw new Error('no neighbour')
      const left = usable.findLast((j) => j < i)
      const right = usable.find((j) => j > i)
      return line(points[left ?? right], points[right ?? left], x)
    })
  },
  DRIFT_CORRECTION: (points, selected, value) => {
    const chosen = new Set(selected)
    const reach = (i, direction) => {
      let end = i
      for (let j = i; points[j] && (chosen.has(j) || missing(points[j])); j += direction)
        if (chosen.has(j)) end = j
      return points[end][0]
    }
    return withValues(points, selected, (point, i) => {
      const [first, last] = [reach(i, -1), reach(i, 1)]
      return missing(point) || first === last
        ? point[1]
        : point[1] + value * ((point[0] - first) / (last - first))
    })
  },
  SHIFT_DATETIMES: (points, selected, amount, unit) =>
    moved(
      points,
      selected.toSorted((a, b) => a - b),
      (x) => x + amount * MS[unit],
    ),
  ADD_POINTS: (points, _, added) => byTime([...points, ...added]),
  FILL_GAPS: (points, _, gap, step, interpolate, fillValue, range) =>
    points.flatMap((left, i) => {
      const right = points[i + 1]
      const filled = [left]
      if (isGap(left, right, gap[0] * MS[gap[1]], range))
        for (
          let x = left[0] + step[0] * MS[step[1]];
          x < right[0] - 0.1 * step[0] * MS[step[1]];
          x += step[0] * MS[step[1]]
        )
          filled.push([
            x,
            !interpolate ? fillValue : missing(left) || missing(right) ? NO_DATA : line(left, right, x),
          ])
      return filled
    }),
}
