/** Scores by group of labelled records. */
import { search } from '../../../kernel/quality/suggest/search'
import { GROUPS } from './labelled'
import { DAY } from './river'
import { scoreOf, tallyOf } from './score'

/** Each series with the tally of what `find(series, station)` suggests on it. */
export const talliesOf = (stations, find) =>
  stations.flatMap((station) =>
    station.map((series) => ({ ...series, ...tallyOf(series, () => find(series, station)) })),
  )

/** The search that `suggest` makes with the rest of the station as context, but at any thresholds. */
export const searchAt = (thresholds) => (series, station) => search(series, station, { thresholds })

/** The pooled score of some series, with their false suggestions for each year of each. */
export function pooled(tallies) {
  const score = scoreOf(tallies)
  const days = tallies.reduce((sum, { record: { dataX } }) => sum + (dataX.at(-1) - dataX[0]) / DAY, 0)
  return { ...score, falseAYear: (365.25 * score.false) / days }
}

export const scoreOfGroup = (tallies, name) =>
  pooled(tallies.filter(({ group, scored }) => group === name && scored))

export const meanF2 = (tallies, groups = GROUPS) =>
  groups.reduce((sum, name) => sum + scoreOfGroup(tallies, name).f2, 0) / groups.length
