import { warnInCell } from '../engine/host'
import { loneValuesWarningFor } from '../engine/operations/lone-values'
import { within } from '../engine/operations/parameters'
import { aggregate } from '../engine/qartod/aggregate'
import type { QartodConfig, TestName } from '../engine/qartod/config'
import { checkConfig, recordsWithTests } from '../engine/qartod/document'
import { FAIL, GOOD, MISSING, SUSPECT, UNKNOWN } from '../engine/qartod/flags'
import { doubtsAbout, overallOf, runTests } from '../engine/qartod/run'
import { engineOf, type ObservationRecord } from '../engine/record'
import { formatCount, isList, quoted } from '../engine/wording'
import { Station } from '../station/station'

/** The numbers of QARTOD's flags. */
export const QartodFlag: {
  readonly GOOD: 1
  readonly UNKNOWN: 2
  readonly SUSPECT: 3
  readonly FAIL: 4
  readonly MISSING: 9
} = Object.freeze({ GOOD, UNKNOWN, SUSPECT, FAIL, MISSING })

/** A flag for each point, under the name of each test that ran, and the strongest of them under `aggregate`, which for a lone test is that same array. */
export type QartodFlags = { [N in TestName]?: Uint8Array } & { aggregate: Uint8Array }

/**
 * Runs QARTOD tests on a record's current values, with ioos_qc's configuration and results. It changes nothing:
 * `record.flagQartod(config)` is the step that writes quality codes.
 * @example runQartod(temp, { gross_range_test: { fail_span: [-1, 35] }, spike_test: { fail_threshold: 2 } }).aggregate
 */
export function runQartod(record: ObservationRecord, config: QartodConfig): QartodFlags
/** The same for each variable of a station that the configuration has a stream for, by the variable's name. */
export function runQartod(station: Station, config: QartodConfig): Record<string, QartodFlags>
export function runQartod(given: ObservationRecord | Station, config: QartodConfig): object {
  if (!(given instanceof Station)) return flagsOf(given, config)
  return Object.fromEntries(
    recordsWithTests([...given], config).map((record) => [record.name, flagsOf(record, config)]),
  )
}

function flagsOf(record: ObservationRecord, config: QartodConfig): QartodFlags {
  const { series } = engineOf(record)
  const tests = within('The QARTOD configuration', () => checkConfig(config, record.name))
  for (const warning of [...doubtsAbout(tests), ...loneValuesWarningFor(series, tests)]) warnInCell(warning)
  const results = runTests(series, tests)
  return { ...Object.fromEntries(results), aggregate: overallOf(results, series.length) }
}

/** A number that does not fit a byte would wrap round to a flag, so it becomes 0. */
const asBytes = (list: ArrayLike<number>): Uint8Array =>
  list instanceof Uint8Array ? list : Uint8Array.from(list, (flag) => ((flag & 255) === flag ? flag : 0))

/** The strongest flag at each position, in the order 4, 3, 1, 2, 9. Numbers that are not flags are ignored. */
export function aggregateFlags(lists: readonly ArrayLike<number>[]): Uint8Array {
  if (!Array.isArray(lists) || lists.length === 0 || !lists.every(isList))
    throw new TypeError(`aggregateFlags takes a list of one or more lists of flags, not ${quoted(lists)}.`)
  const lengths = [...new Set(lists.map(({ length }) => length))]
  if (lengths.length > 1)
    throw new RangeError(
      `The lists of flags must be of one length, not ${lengths.map(formatCount).join(' and ')}.`,
    )
  return aggregate((lists as ArrayLike<number>[]).map(asBytes))
}
