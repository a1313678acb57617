import { setTimeout } from 'node:timers/promises'
import { afterEach, it } from 'vitest'
import { suggest } from '../../kernel/quality'
import { THRESHOLDS } from '../../kernel/quality/suggest/fault'
import { rankFaults } from '../../kernel/quality/suggest/rank'
import { fixedRules } from '../quality/suggest/fixed-rules'
import { loganSeries, SCORED, SITES } from '../quality/suggest/logan-river'
import { SITUATIONS } from '../quality/suggest/river'
import { scoreOf, tallyOf } from '../quality/suggest/score'
import { trial } from '../quality/suggest/trial'
import { describeShared } from '../shared-data'

const MOST_COVERED = 0.05
const GRID = [2, 3, 4, 6, 8].flatMap((jump) =>
  [5, 7, 10, 14, 20].flatMap((stuck) => [0.5, 1, 2].map((noise) => ({ jump, stuck, noise }))),
)

const percent = (share) => `${(100 * share).toFixed(1)}%`
function rowOf(tallies) {
  const { f2, coverage, ...counts } = scoreOf(tallies)
  return { ...counts, F2: f2.toFixed(3), covered: percent(coverage) }
}
function print(title, rows) {
  console.log(`\n${title}`)
  console.table(Object.fromEntries(rows))
}
const talliesOf = (all, find) => all.map((series) => ({ ...series, ...tallyOf(series, find) }))
const rowsBy = (tallies, key, names) =>
  names.map((name) => [name, rowOf(tallies.filter((counts) => counts[key] === name))])
const shipped = ({ record, parameter }) => suggest(record, { parameter })

// Vitest fails a run in which its own messages wait for a minute.
afterEach(() => setTimeout(100))

describeShared('the Logan River', () => {
  it('scores the suggestions and the fixed rules', () => {
    const all = loganSeries()
    const ours = talliesOf(all, shipped)
    print(`suggest, as shipped: ${JSON.stringify(THRESHOLDS)}`, [
      ['all', rowOf(ours)],
      ...rowsBy(ours, 'site', SITES),
      ...rowsBy(ours, 'variable', Object.keys(SCORED)),
      ...ours.map((counts) => [`${counts.site} ${counts.variable}`, rowOf([counts])]),
      ['all, with no parameter', rowOf(talliesOf(all, ({ record }) => suggest(record)))],
    ])
    const fixed = talliesOf(all, fixedRules)
    print('Fixed range, spike and flat-line rules', [['all', rowOf(fixed)], ...rowsBy(fixed, 'site', SITES)])
    const others = { turb: 'turbidity', stage: 'stage' }
    print(
      'Columns that played no part in the design',
      rowsBy(talliesOf(loganSeries(others), shipped), 'variable', Object.keys(others)),
    )
  })

  it('leaves one site out', () => {
    const all = loganSeries()
    const runs = GRID.map((thresholds) => ({
      thresholds,
      tallies: talliesOf(all, ({ record, parameter }) => rankFaults(record, { parameter, thresholds })),
    }))
    const folds = SITES.map((site) => {
      const merit = ({ tallies }) => {
        const { f2, coverage } = scoreOf(tallies.filter((counts) => counts.site !== site))
        return coverage <= MOST_COVERED ? f2 : 0
      }
      const { thresholds, tallies } = runs.reduce((best, run) => (merit(run) > merit(best) ? run : best))
      return { site, thresholds, tallies: tallies.filter((counts) => counts.site === site) }
    })
    print('Each site, with the thresholds that are best on the other two', [
      ...folds.map(({ site, thresholds, tallies }) => [site, { ...rowOf(tallies), ...thresholds }]),
      ['all', rowOf(folds.flatMap(({ tallies }) => tallies))],
    ])
    const scores = runs.map(({ tallies }) => scoreOf(tallies).f2).sort((a, b) => a - b)
    const [least, median, most] = [0, scores.length >> 1, scores.length - 1].map((k) => scores[k].toFixed(3))
    console.log(`F2 over all ${GRID.length} settings: ${least} to ${most}, median ${median}`)
  })
})

it('scores simulated rivers', () => {
  const rows = Object.keys(SITUATIONS).map((situation) => {
    const { years, alarms, faults, found, named } = trial(situation, [51, 52, 53, 54, 55])
    const alarmsAYear = (alarms / years).toFixed(1)
    return [
      situation,
      {
        faults,
        found: percent(found / faults),
        'rightly named': percent(named / faults),
        'a year, with no faults': alarmsAYear,
      },
    ]
  })
  print('Simulated sensors', rows)
})
