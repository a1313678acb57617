import { expect, it } from 'vitest'
import { suggest } from '../../../kernel/quality'
import { Station } from '../../../kernel/station/station'
import { describeShared } from '../../shared-data'
import { fixedRules } from './fixed-rules'
import { meanF2, scoreOfGroup, talliesOf } from './groups'
import { GROUPS, labelledStations } from './labelled'
import { scoreOf } from './score'

describeShared('on the labelled records', () => {
  it('the mean F2 is at least 0.80 and Logan 0.73, with few false suggestions and few clean points covered', () => {
    const stations = labelledStations()
    const ours = talliesOf(stations, ({ record, parameter }, station) =>
      suggest(record, { parameter, context: station.map((other) => other.record) }),
    )
    expect(meanF2(ours)).toBeGreaterThanOrEqual(0.8)
    for (const { falseAYear, coverage } of GROUPS.map((name) => scoreOfGroup(ours, name))) {
      expect(falseAYear).toBeLessThanOrEqual(15)
      expect(coverage).toBeLessThanOrEqual(0.02)
    }
    const logan = stations.map((station) =>
      station.filter(({ group, scored }) => group === 'logan' && scored),
    )
    const fixed = scoreOf(talliesOf(logan, fixedRules))
    expect(scoreOfGroup(ours, 'logan').f2).toBeGreaterThanOrEqual(Math.max(0.73, fixed.f2))
  }, 60_000)

  it('with no context, Logan has an F2 of at least 0.70, covers at most 5% of clean points, and beats fixed rules', () => {
    const logan = labelledStations().map((station) =>
      station.filter(({ group, scored }) => group === 'logan' && scored),
    )
    const ours = scoreOf(talliesOf(logan, ({ record, parameter }) => suggest(record, { parameter })))
    expect(ours.f2).toBeGreaterThanOrEqual(0.7)
    expect(ours.coverage).toBeLessThanOrEqual(0.05)
    expect(ours.f2).toBeGreaterThan(scoreOf(talliesOf(logan, fixedRules)).f2)
  }, 60_000)

  it('a sonde failure of four days is one suggestion, in one variable or in all', () => {
    const station = labelledStations().find(([{ site }]) => site === 'nerr-drybar2012')
    const [start, end] = [Date.parse('2012-02-06T10:30Z'), Date.parse('2012-02-11T02:15Z')]
    const during = (suggestions) => suggestions.filter((found) => found.end >= start && found.start <= end)
    const site = new Station(station.map(({ record }) => record))
    expect(during(suggest(site.get('cond'), { parameter: 'conductance' }))).toMatchObject([
      { end, action: 'Set 447 points to no data' },
    ])
    expect(during(suggest(site))).toMatchObject([{ start, end, variables: station.map(({ name }) => name) }])
  }, 60_000)
})
