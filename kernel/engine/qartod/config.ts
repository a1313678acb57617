import { checkFields, type FieldChecks } from '../operations/fields'
import { checkList, checkNumber, refuse } from '../operations/parameters'
import { toEpoch } from '../time'
import { isList, quoted } from '../wording'
import { type Period, PERIODS } from './periods'

/** Two limits in either order, both included. */
export type Span = readonly number[]

export interface GrossRangeTest {
  fail_span: Span
  suspect_span?: Span | null
}

export interface ClimatologyEntry {
  /** Two dates, read in UTC unless they give an offset; or two numbers, with `period`. */
  tspan: readonly (number | string | Date)[]
  /** The part of the UTC date to compare with `tspan`: year, quarter, month, week, day, dayofyear, dayofweek, hour, minute or second. */
  period?: string | null
  /** Outside it is suspect. */
  vspan: Span
  /** Outside it fails. */
  fspan?: Span | null
  /** The depths that the entry applies to. */
  zspan?: Span | null
}

export interface ClimatologyTest {
  /** The last entry that applies to a point decides. */
  config: readonly ClimatologyEntry[]
  /** The sensor's depth, or a depth for each point. */
  zinp?: number | ArrayLike<number | null> | null
}

export interface SpikeTest {
  /** In the value's units. 0 counts as not given. */
  suspect_threshold?: number | null
  fail_threshold?: number | null
  /** 'average', the default, or 'differential', which spares a spike's neighbours. */
  method?: string | null
}

export interface RateOfChangeTest {
  /** In units per second. */
  threshold: number
  fail_threshold?: number | null
}

export interface FlatLineTest {
  /** In seconds. */
  suspect_threshold: number
  fail_threshold: number
  /** A line is flat if it varies by less than this. The default, 0, flags nothing. */
  tolerance?: number | null
}

export interface AttenuatedSignalTest {
  /** The least spread, in the value's units. */
  suspect_threshold: number
  fail_threshold: number
  /** 'std', the default, or 'range'. */
  check_type?: string | null
  /** The length of a rolling window in seconds. Without it the whole series is one window. */
  test_period?: number | null
  min_obs?: number | null
  min_period?: number | null
}

/** The QARTOD tests to run, under the names and with the settings that ioos_qc uses. */
export interface QartodTests {
  gross_range_test?: GrossRangeTest
  climatology_test?: ClimatologyTest
  spike_test?: SpikeTest
  rate_of_change_test?: RateOfChangeTest
  flat_line_test?: FlatLineTest
  attenuated_signal_test?: AttenuatedSignalTest
}

export type TestName = keyof QartodTests

/** The tests alone or under `qartod`. The aggregate is always made. */
type StreamConfig =
  (QartodTests & { aggregate?: unknown }) | { qartod: QartodTests & { aggregate?: unknown } }

/** From `starting` up to, but not including, `ending`. Text with no offset is in UTC. */
interface Window<Time> {
  starting?: Time
  ending?: Time
}

/** Tests by the name of their record. */
interface ContextConfig {
  streams: Readonly<Record<string, object>>
  window?: Window<string | Date | null> | null
  /** It is skipped, with a warning. */
  region?: unknown
}

/** ioos_qc's configuration, as an object or as YAML or JSON text: the tests of one series, or streams and contexts. */
export type QartodConfig = StreamConfig | ContextConfig | { contexts: readonly ContextConfig[] } | string

/** Tests that see only the points in a window. */
export interface WindowedTests {
  window?: Window<string>
  qartod: QartodTests
}

/** A configuration for one record, as a step stores it. Where contexts overlap, a test's last result stands. */
export interface QartodSettings extends QartodTests {
  contexts?: readonly WindowedTests[]
  /** What the configuration had and Gaugebook lacks. */
  skipped?: readonly string[]
}

const checkTwo =
  <T>(checkEnd: (value: unknown) => T) =>
  (value: unknown): readonly T[] =>
    isList(value) && value.length === 2 ? checkList(checkEnd)(value, '') : refuse('two limits', value)

const checkSpan = checkTwo(checkNumber)

const checkAmount = (value: unknown): number =>
  checkNumber(value) >= 0 ? (value as number) + 0 : refuse('0 or more', value)

const checkName =
  (names: readonly string[]) =>
  (value: unknown): string =>
    names.includes(value as string)
      ? (value as string)
      : refuse(`one of ${names.map(quoted).join(', ')}`, value)

/** A number here is far more often a month without its period than a time. */
function checkDate(value: unknown): string {
  if (typeof value === 'number')
    throw new RangeError('is a number, so the entry needs a period, such as "month".')
  const time = toEpoch(value, 'UTC')
  return typeof value === 'string' ? value : new Date(time).toISOString()
}

const checkEntry = (value: unknown): ClimatologyEntry =>
  checkFields<ClimatologyEntry>(
    value,
    {
      tspan: (value as ClimatologyEntry)?.period == null ? checkTwo(checkDate) : checkSpan,
      period: checkName(Object.keys(PERIODS) as Period[]),
      vspan: checkSpan,
      fspan: checkSpan,
      zspan: checkSpan,
    },
    ['tspan', 'vspan'],
  )

const checkDepths = checkList((depth) => (depth == null || Number.isNaN(depth) ? null : checkNumber(depth)))

export const ordered = ([a, b]: Span): [low: number, high: number] => (a <= b ? [a, b] : [b, a])

const THRESHOLDS = { suspect_threshold: checkAmount, fail_threshold: checkAmount }
const BOTH = ['suspect_threshold', 'fail_threshold'] as const

const TESTS: FieldChecks<QartodTests> = {
  gross_range_test(value) {
    const test = checkFields<GrossRangeTest>(value, { fail_span: checkSpan, suspect_span: checkSpan }, [
      'fail_span',
    ])
    const [low, high] = ordered(test.fail_span)
    if (test.suspect_span?.some((limit) => limit < low || limit > high))
      throw new RangeError(`suspect_span must lie within fail_span, ${low} to ${high}.`)
    return test
  },
  climatology_test: (value) =>
    checkFields<ClimatologyTest>(
      value,
      {
        config: (entries) => checkList(checkEntry)(entries, ''),
        zinp: (depths) => (isList(depths) ? checkDepths(depths, '') : checkNumber(depths)),
      },
      ['config'],
    ),
  spike_test: (value) =>
    checkFields<SpikeTest>(value, { ...THRESHOLDS, method: checkName(['average', 'differential']) }),
  rate_of_change_test: (value) =>
    checkFields<RateOfChangeTest>(value, { threshold: checkAmount, fail_threshold: checkAmount }, [
      'threshold',
    ]),
  flat_line_test: (value) =>
    checkFields<FlatLineTest>(value, { ...THRESHOLDS, tolerance: checkAmount }, BOTH),
  attenuated_signal_test: (value) =>
    checkFields<AttenuatedSignalTest>(
      value,
      {
        ...THRESHOLDS,
        check_type: checkName(['std', 'range']),
        test_period: checkAmount,
        min_obs: checkAmount,
        min_period: checkAmount,
      },
      BOTH,
    ),
}

export const TEST_LABELS: Readonly<Record<TestName, string>> = {
  gross_range_test: 'gross range',
  climatology_test: 'climatology',
  spike_test: 'spike',
  rate_of_change_test: 'rate of change',
  flat_line_test: 'flat line',
  attenuated_signal_test: 'attenuated signal',
}

/** The tests for all of the record, then those of each context. */
export function partsOf(settings: QartodSettings): WindowedTests[] {
  const tests = Object.entries(settings).filter(([name]) => Object.hasOwn(TEST_LABELS, name))
  return [{ qartod: Object.fromEntries(tests) }, ...(settings.contexts ?? [])]
}

export function describeTests(settings: QartodSettings): string {
  const names = partsOf(settings).flatMap(({ qartod }) => Object.keys(qartod) as TestName[])
  return [...new Set(names)].map((name) => TEST_LABELS[name]).join(', ') || 'with no test'
}

export const checkTests = (value: unknown): QartodTests => checkFields(value, TESTS)
