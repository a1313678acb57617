import { findFirstGreaterOrEqual } from '../binary-search'
import { throwIfInterrupted } from '../host'
import { QualifierSets } from '../series/qualifier-sets'
import { Series } from '../series/series'
import { aggregate } from './aggregate'
import { attenuatedSignal } from './attenuated-signal'
import { climatology } from './climatology'
import { partsOf, type QartodSettings, type QartodTests, type TestName } from './config'
import { skippedWarnings } from './document'
import { type Readings, UNKNOWN } from './flags'
import { flatLine } from './flat-line'
import { grossRange } from './gross-range'
import { rateOfChange } from './rate-of-change'
import { spike } from './spike'

const TESTS: { [N in TestName]-?: (readings: Readings, test: NonNullable<QartodTests[N]>) => Uint8Array } = {
  gross_range_test: grossRange,
  climatology_test: climatology,
  spike_test: spike,
  rate_of_change_test: rateOfChange,
  flat_line_test: flatLine,
  attenuated_signal_test: attenuatedSignal,
}

/** The points from `start` up to `end`, as a series of their own. */
function partOf(series: Series, start: number, end: number): Series {
  if (end - start === series.length) return series
  const [x, y] = [series.columns.x, series.columns.y].map((column) => column.subarray(start, end))
  return new Series({ x, y }, new QualifierSets(), series.settings)
}

/** Each test's flag for every point. The settings must have come through `checkConfig`. */
export function runTests(series: Series, settings: QartodSettings): Map<TestName, Uint8Array> {
  const results = new Map<TestName, Uint8Array>()
  const indexOf = (time: string | undefined, otherwise: number): number =>
    time === undefined ? otherwise : findFirstGreaterOrEqual(series.columns.x, Date.parse(time))
  for (const { window, qartod } of partsOf(settings)) {
    const [start, end] = [indexOf(window?.starting, 0), indexOf(window?.ending, series.length)]
    const part = partOf(series, start, end)
    const { columns, noDataValue, blocks } = part
    for (const name of Object.keys(qartod) as TestName[]) {
      throwIfInterrupted()
      const test = { ...qartod[name] }
      if ('zinp' in test && Array.isArray(test.zinp) && test.zinp.length === series.length)
        test.zinp = test.zinp.slice(start, end)
      const flags = TESTS[name]({ x: columns.x, y: columns.y, noDataValue, blocks }, test as never)
      const all = part === series ? flags : (results.get(name) ?? new Uint8Array(series.length).fill(UNKNOWN))
      if (all !== flags) all.set(flags, start)
      results.set(name, all)
    }
  }
  return results
}

/** The aggregate of what `runTests` gave for `length` points. That of one test is its own array. */
export function overallOf(results: Map<TestName, Uint8Array>, length: number): Uint8Array {
  const lists = [...results.values()]
  if (lists.length === 0) return new Uint8Array(length).fill(UNKNOWN)
  return lists.length === 1 ? lists[0] : aggregate(lists)
}

/** What was skipped, and settings that ioos_qc accepts but that cannot be what was meant. */
export const doubtsAbout = (settings: QartodSettings): string[] => [
  ...skippedWarnings(settings),
  ...new Set(partsOf(settings).flatMap(({ qartod }) => doubtsAboutTests(qartod))),
]

function doubtsAboutTests({ spike_test, flat_line_test, climatology_test }: QartodTests): string[] {
  const doubts: string[] = []
  if (spike_test && !spike_test.suspect_threshold && !spike_test.fail_threshold)
    doubts.push('The spike test has no threshold above 0, so it flags nothing.')
  if (flat_line_test && !flat_line_test.tolerance)
    doubts.push(
      'The flat line test has a tolerance of 0, so it flags nothing. Give it about half the resolution of the sensor.',
    )
  for (const { period, tspan } of climatology_test?.config ?? [])
    if (period && tspan[0] > tspan[1])
      doubts.push(
        `A climatology span does not wrap: ${period} ${tspan[0]} to ${tspan[1]} means ${tspan[1]} to ${tspan[0]}. Use two entries.`,
      )
  return doubts
}
