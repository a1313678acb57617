/** How the benchmarks of `suggest` print their scores. */
import { meanF2, pooled, scoreOfGroup } from '../quality/suggest/groups'
import { GROUPS } from '../quality/suggest/labelled'

export const percent = (share) => `${(100 * share).toFixed(1)}%`

export function print(title, rows) {
  console.log(`\n${title}`)
  console.table(Object.fromEntries(rows))
}

export const rowOf = ({ f2, coverage, falseAYear, ...counts }) => ({
  ...counts,
  F2: f2.toFixed(3),
  'false a series-year': falseAYear.toFixed(1),
  covered: percent(coverage),
})

export function printGroups(title, tallies) {
  print(`${title}: mean F2 ${meanF2(tallies).toFixed(3)}`, [
    ...GROUPS.map((name) => [name, rowOf(scoreOfGroup(tallies, name))]),
    ['pooled', rowOf(pooled(tallies.filter(({ scored }) => scored)))],
  ])
}
