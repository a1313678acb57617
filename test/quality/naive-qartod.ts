/** The QARTOD tests, written as plainly as their rules read. Times are in seconds, and null is missing. */

const present = (values) => values.filter((value) => value !== null)
const range = (values) => Math.max(...values) - Math.min(...values)
const mean = (values) => values.reduce((a, b) => a + b) / values.length
const deviation = (values, centre = mean(values)) =>
  Math.sqrt(mean(values.map((value) => (value - centre) ** 2)))
const outside = (value, span) => span && (value < Math.min(...span) || value > Math.max(...span))
const flag = (fails, isSuspect) => (fails ? 4 : isSuspect ? 3 : 1)

function medianStep(t) {
  const steps = t
    .slice(1)
    .map((time, i) => time - t[i])
    .sort((a, b) => a - b)
  return Math.floor((steps[(steps.length - 1) >> 1] + steps[steps.length >> 1]) / 2)
}

/** Each gives the flag of the present point i. */
const RULES = {
  gross_range_test: (t, x, test) => (i) =>
    flag(outside(x[i], test.fail_span), outside(x[i], test.suspect_span)),
  climatology_test:
    (t, x, { config }) =>
    (i) => {
      const date = new Date(t[i] * 1000)
      const parts = { hour: date.getUTCHours(), minute: date.getUTCMinutes() }
      const entry = config.findLast(({ tspan, period }) => !outside(parts[period], tspan))
      return entry ? flag(outside(x[i], entry.fspan), outside(x[i], entry.vspan)) : 2
    },
  spike_test: (t, x, test) => (i) => {
    if (x[i - 1] == null || x[i + 1] == null) return 2
    const [into, out] = [x[i] - x[i - 1], x[i + 1] - x[i]]
    const nearer = into * out < 0 ? Math.min(Math.abs(into), Math.abs(out)) : 0
    const size = test.method === 'differential' ? nearer : Math.abs(x[i] - (x[i - 1] + x[i + 1]) / 2)
    return flag(size > (test.fail_threshold || Infinity), size > (test.suspect_threshold || Infinity))
  },
  rate_of_change_test: (t, x, test) => (i) => {
    if (x[i - 1] == null || x[i] === x[i - 1]) return 1
    if (t[i] === t[i - 1]) return 2
    const rate = Math.abs(x[i] - x[i - 1]) / (t[i] - t[i - 1])
    return flag(rate > (test.fail_threshold ?? Infinity), rate > test.threshold)
  },
  flat_line_test(t, x, test) {
    const step = medianStep(t)
    const isFlat = (i, k) => x.length >= 3 && i >= k && range(present(x.slice(i - k, i + 1))) < test.tolerance
    return (i) =>
      flag(
        isFlat(i, Math.floor(test.fail_threshold / step)),
        isFlat(i, Math.floor(test.suspect_threshold / step)),
      )
  },
  attenuated_signal_test(t, x, { test_period, check_type, min_obs, min_period, ...test }) {
    const least =
      min_obs ?? (!min_period ? 1 : x.length < 2 ? Infinity : Math.floor(min_period / medianStep(t)))
    return (i) => {
      const window = test_period
        ? x.slice(
            t.findIndex((time) => time > t[i] - test_period),
            i + 1,
          )
        : present(x)
      if (
        test_period &&
        (present(window).length < least || (check_type === 'range' && window.includes(null)))
      )
        return 2
      const spread = (check_type === 'range' ? range : deviation)(present(window))
      return flag(spread < test.fail_threshold, spread < test.suspect_threshold)
    }
  },
}

export function naiveFlags(name, t, x, test) {
  const flagAt = RULES[name](t, x, test)
  return x.map((value, i) => (value === null ? 9 : flagAt(i)))
}
