import { throwIfInterrupted } from '../host'
import type { Series } from '../series/series'
import { aggregate } from './aggregate'
import { attenuatedSignal } from './attenuated-signal'
import { climatology } from './climatology'
import type { QartodTests, TestName } from './config'
import type { Readings } from './flags'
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

/** Each test's flag for every point. The tests must have come through `checkConfig`. */
export function runTests(
  { columns: { x, y }, noDataValue, blocks }: Series,
  tests: QartodTests,
): Map<TestName, Uint8Array> {
  const results = new Map<TestName, Uint8Array>()
  for (const name of Object.keys(tests) as TestName[]) {
    throwIfInterrupted()
    results.set(name, TESTS[name]({ x, y, noDataValue, blocks }, tests[name] as never))
  }
  return results
}

/** The aggregate of what `runTests` gave. That of one test is its own array. */
export function overallOf(results: Map<TestName, Uint8Array>): Uint8Array {
  const lists = [...results.values()]
  return lists.length === 1 ? lists[0] : aggregate(lists)
}

/** Settings that ioos_qc accepts, but that cannot be what was meant. */
export function doubtsAbout({ spike_test, flat_line_test, climatology_test }: QartodTests): string[] {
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
