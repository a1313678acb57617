import { createRequire } from 'node:module'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { afterEach, it } from 'vitest'
import { suggest } from '../../kernel/quality'
import { Station } from '../../kernel/station/station'
import { meanF2, pooled, scoreOfGroup, searchAt, talliesOf } from '../quality/suggest/groups'
import { GROUPS, labelledStations } from '../quality/suggest/labelled'
import { SITUATIONS } from '../quality/suggest/river'
import { trial } from '../quality/suggest/trial'
import { describeShared } from '../shared-data'
import { builtRelease, RELEASE } from './release.mjs'
import { percent, print, printGroups, rowOf } from './suggest-scores'

/** The values to try. The first of each is where the tuning starts. */
const CHOICES = {
  jump: [4, 3, 5, 6],
  stuck: [10, 7, 14],
  noise: [1, 2],
  size: [0.01, 0.05, 0.1],
  shift: [4, 2, 8],
  ratio: [3, 2, 5],
  turbid: [30, 10, 100],
  storm: [3, 1.5, 6],
}
const START = Object.fromEntries(Object.entries(CHOICES).map(([name, [first]]) => [name, first]))
/** A smaller gain in mean F2 is about one event, and moves no threshold. */
const LEAST_GAIN = 0.005

// Vitest fails a run in which its own messages wait for a minute.
afterEach(() => setTimeout(100))

describeShared('the labelled records', () => {
  it('scores the shipped thresholds', () => {
    const stations = labelledStations()
    const inContext = (sensitivity) =>
      talliesOf(stations, ({ record, parameter }, station) =>
        suggest(record, { parameter, sensitivity, context: station.map((other) => other.record) }),
      )
    const normal = inContext('normal')
    printGroups('With context', normal)
    const parts = {
      'Logan, turbidity and stage': ({ scored }) => !scored,
      'Florida, turbidity': ({ group, name }) => group === 'florida' && name === 'turb',
      'Florida, the rest': ({ group, name }) => group === 'florida' && name !== 'turb',
      ...Object.fromEntries(
        stations.map(([first]) => [first.site, ({ site, scored }) => site === first.site && scored]),
      ),
    }
    print(
      'In parts',
      Object.entries(parts).map(([name, test]) => [name, rowOf(pooled(normal.filter(test)))]),
    )
    printGroups(
      'Each series alone',
      talliesOf(stations, ({ record, parameter }) => suggest(record, { parameter })),
    )
    for (const sensitivity of ['low', 'high'])
      printGroups(`Sensitivity ${sensitivity}`, inContext(sensitivity))
  })

  it('scores the first release, which sees each series alone', () => {
    const released = (part) => createRequire(__filename)(path.join(builtRelease(), 'dist/kernel', part))
    const [{ ObservationRecord }, quality] = ['engine', 'quality'].map(released)
    const find = ({ record: { dataX, dataY }, parameter }) =>
      quality.suggest(
        new ObservationRecord({ datetimes: dataX, dataValues: dataY }, { noDataValue: -9999 }),
        { parameter },
      )
    printGroups(`Release ${RELEASE}`, talliesOf(labelledStations(), find))
  })

  it('times each station-year', () => {
    const rows = labelledStations().map((station) => {
      const site = new Station(station.map(({ record }) => record))
      const start = performance.now()
      const { length } = suggest(site)
      return [station[0].site, { suggestions: length, ms: Math.round(performance.now() - start) }]
    })
    print('suggest(station), once each', rows)
  })

  it('leaves each group out of the tuning in turn', async () => {
    const stations = labelledStations()
    const start = talliesOf(stations, searchAt(START))
    const trials = []
    for (const [name, [, ...others]] of Object.entries(CHOICES))
      for (const value of others) {
        trials.push({ name, value, tallies: talliesOf(stations, searchAt({ ...START, [name]: value })) })
        await setTimeout(10)
      }
    /** Each threshold takes the value that does best on these groups while the others stay at their start. */
    const tunedOn = (groups) => {
      const isAllowed = ({ tallies }) =>
        groups
          .map((name) => scoreOfGroup(tallies, name))
          .every(({ falseAYear, coverage }) => falseAYear <= 15 && coverage <= 0.02)
      const gain = ({ tallies }) => meanF2(tallies, groups) - meanF2(start, groups)
      const better = trials
        .filter((tried) => isAllowed(tried) && gain(tried) >= LEAST_GAIN)
        .sort((a, b) => gain(a) - gain(b))
      return { ...START, ...Object.fromEntries(better.map(({ name, value }) => [name, value])) }
    }
    const folds = GROUPS.map((name) => [name, tunedOn(GROUPS.filter((other) => other !== name))])
    printGroups('With no tuning', start)
    print('Thresholds tuned without a group', [...folds, ['none left out', tunedOn(GROUPS)]])
    printGroups(
      'Each group, with the thresholds tuned without it',
      folds.flatMap(([name, thresholds]) =>
        talliesOf(
          stations.filter(([{ group }]) => group === name),
          searchAt(thresholds),
        ),
      ),
    )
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
