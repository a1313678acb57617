import { randomEdit, randomFilter } from '../engine/random-steps'
import { MINUTE, START } from '../engine/records'

/** All six tests, with settings that suit `randomSeries`. No spread lands on a threshold, where rounding would decide. */
export function randomTests({ int, next, pick }) {
  const season = () => ({
    period: pick(['hour', 'minute']),
    tspan: [int(0, 30), int(0, 30)],
    vspan: [int(0, 2), 3],
    fspan: pick([undefined, [-1, 10]]),
  })
  return {
    gross_range_test: { fail_span: [int(5, 60), -5], suspect_span: pick([undefined, [1, 2.5]]) },
    climatology_test: { config: Array.from({ length: int(1, 3) }, season) },
    spike_test: {
      suspect_threshold: pick([0, 0.1, 0.15]),
      fail_threshold: pick([undefined, 0.1, 5]),
      method: pick([undefined, 'differential']),
    },
    rate_of_change_test: { threshold: pick([0, 0.1, 1]) / 60, fail_threshold: pick([undefined, 0, 0.1]) },
    flat_line_test: {
      suspect_threshold: int(0, 400),
      fail_threshold: int(0, 3000),
      tolerance: pick([0, 0.05, 0.1, 0.7]),
    },
    attenuated_signal_test: {
      suspect_threshold: next() / 2,
      fail_threshold: next() / 10,
      check_type: pick([undefined, 'range']),
      test_period: pick([undefined, 60, 300, int(1, 3000)]),
      ...pick([{}, { min_obs: int(0, 6) }, { min_period: int(1, 600) }]),
    },
  }
}

const someTests = (random) =>
  Object.fromEntries(Object.entries(randomTests(random)).filter((_, k) => k === 0 || random.next() < 0.3))

function randomVisits({ int, pick }) {
  let time = START + int(-5, 5) * MINUTE
  return Array.from({ length: int(2, 4) }, () => ({
    time: (time += pick([1, 7, 200]) * MINUTE),
    ...pick([{}, { before: 2, after: 2.3 }, { fouling: -0.2, cleaned: false }]),
    ...pick([
      {},
      { drift: 0.4 },
      { standard1: 0, reading1: 0.1, standard2: 4, reading2: 3.5, recalibrated: false },
    ]),
  }))
}

const QUALIFIERS = ['Ice', 'Estimated', 'a, "b"; c', '=1+1']

/** A filter and an edit, from all that there are, and mostly those about flags. */
export async function randomFlagPair(random, record) {
  const { pick, next } = random
  const filter =
    next() < 0.6
      ? randomFilter(random, record.dataX)
      : pick([
          ['QARTOD', someTests(random), pick([null, 'suspect', 'fail'])],
          ['QUALITY', pick(['okay', 'rejected', 'protected', 'modified', 'unscreened', 'failed'])],
          ['QUALIFIER', pick([null, ...QUALIFIERS])],
          ['MISSING'],
          ['REPEATED_TIMES', pick(['all', 'all but first', 'all but last'])],
          ['CHANGE_PER_TIME', 'Greater than', 0.15, 'm', next() < 0.5],
        ])
  if (next() < 0.35)
    return [filter, randomEdit(random, record.dataX, await record.select.where(...filter).count())]
  return [
    filter,
    pick([
      [
        'MARK_QUALITY',
        pick(['okay', 'questionable', 'rejected', 'missing', 'unknown']),
        pick([null, 'USER_DEFINED']),
      ],
      ['ADD_QUALIFIERS', [pick(QUALIFIERS), pick(QUALIFIERS)]],
      ['REMOVE_QUALIFIERS', pick([null, ...QUALIFIERS])],
      ['PROTECT'],
      ['UNPROTECT'],
      ['RESTORE_RAW'],
      ['FLAG_QARTOD', someTests(random)],
      ['CORRECT_FROM_VISITS', randomVisits(random), pick([null, 'ph', 'oxygen'])],
    ]),
  ]
}
