/** A configuration as ioos_qc's users keep it: YAML or JSON, with contexts, windows and streams. */
import { parse } from 'yaml'
import { warnInCell } from '../host'
import { type Parameter, refuse, within } from '../operations/parameters'
import { toEpoch } from '../time'
import { isList, messageOf, quoted } from '../wording'
import { checkTests, type QartodSettings, type QartodTests, TEST_LABELS, type WindowedTests } from './config'

type Fields = Record<string, unknown>

const MODULES = ['qartod', 'argo', 'axds']
const LACKED_TESTS = [
  'location_test',
  'density_inversion_test',
  'pressure_increasing_test',
  'speed_test',
  'valid_range_test',
]
const REGION = 'region'

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !isList(value)
const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : refuse('an object', value))
const hasModule = (value: unknown): boolean => isFields(value) && MODULES.some((name) => name in value)

/** The object that YAML or JSON text stands for. Anything else is returned as it is. */
function parsed(value: unknown): unknown {
  if (typeof value !== 'string') return value
  if (/^[^\n{]+\.(ya?ml|json)$/i.test(value))
    throw new RangeError(
      `is the name of a file. Read it first, with await readQartodConfig(${quoted(value)}).`,
    )
  try {
    // As in Python, a key that is given twice keeps its last value.
    return parse(value, { merge: true, uniqueKeys: false, logLevel: 'error' })
  } catch (error) {
    throw new RangeError(`is neither YAML nor JSON. ${messageOf(error).split('\n')[0].replace(/:$/, '.')}`)
  }
}

/** One context of a document. It has tests for named streams, or else for whatever record it is used on. */
interface Context {
  window: unknown
  hasRegion: boolean
  streams?: Fields
  tests?: Fields
}

function contextOf({ window, region, streams, ...rest }: Fields): Context {
  delete rest.attrs
  const context = { window, hasRegion: region != null }
  if (streams != null) {
    const [stranger] = Object.keys(rest)
    if (stranger !== undefined)
      throw new RangeError(`has ${quoted(stranger)} beside streams. Is it indented enough?`)
    return { ...context, streams: within('streams', () => fieldsOf(streams)) }
  }
  return Object.values(rest).some(hasModule) ? { ...context, streams: rest } : { ...context, tests: rest }
}

function contextsOf(config: unknown): { contexts: Context[]; skipped: string[] } {
  const document = parsed(config)
  if (!isFields(document)) return refuse('an object such as { spike_test: { fail_threshold: 2 } }', document)
  const { contexts = [], skipped = [], ...own } = document
  if (!Array.isArray(contexts) || !Array.isArray(skipped))
    throw new RangeError('needs its contexts as a list.')
  const listed = contexts.map((one, k) => within(`context ${k + 1}`, () => contextOf(fieldsOf(one))))
  return { contexts: [contextOf(own), ...listed], skipped: skipped.map(String) }
}

/** The names of the streams that a configuration has tests for. With none, it suits any record. */
export const streamsIn = (config: unknown): string[] => [
  ...new Set(contextsOf(config).contexts.flatMap(({ streams }) => Object.keys(streams ?? {}))),
]

/** The stream that a record's name means. Case does not matter, and a unit in brackets may be left out. */
function streamFor(name: string, streams: readonly string[]): string | undefined {
  const simplified = (text: string): string => text.normalize('NFC').trim().toLowerCase()
  const forms = [name, name.replace(/\s*[([].*[)\]]\s*$/, '')].map(simplified)
  return [name, ...forms.map((form) => streams.find((one) => simplified(one) === form))].find(
    (one) => one !== undefined && streams.includes(one),
  )
}

/** Under a module's name, ioos_qc passes over what it does not know. A bare name that neither has is a typo. */
function testsOf(given: Fields, skipped: Set<string>, isStream: boolean): QartodTests {
  const kept: [string, unknown][] = []
  const isModular = isStream || hasModule(given)
  for (const [key, value] of Object.entries(given))
    if (key === 'qartod')
      for (const [name, test] of Object.entries(within(key, () => fieldsOf(value ?? {})))) {
        if (Object.hasOwn(TEST_LABELS, name)) kept.push([name, test])
        else if (name !== 'aggregate') skipped.add(name)
      }
    else if (LACKED_TESTS.includes(key)) skipped.add(key)
    else if (key === 'aggregate') continue
    else if (isModular && !Object.hasOwn(TEST_LABELS, key))
      for (const name of Object.keys(isFields(value) ? value : { '': null }))
        skipped.add(name ? `${key}.${name}` : key)
    else kept.push([key, value])
  return checkTests(Object.fromEntries(kept))
}

function windowOf(window: unknown): WindowedTests['window'] {
  const { starting, ending, ...others } = fieldsOf(window ?? {})
  const [stranger] = Object.keys(others)
  if (stranger !== undefined)
    throw new RangeError(`has ${quoted(stranger)}, which is neither starting nor ending.`)
  const ends = Object.entries({ starting, ending })
    .filter(([, time]) => time != null)
    .map(([name, time]) => [name, within(name, () => toEpoch(time, 'UTC'))] as const)
  if (ends.length === 2 && ends[0][1] >= ends[1][1]) throw new RangeError('must end after it starts.')
  if (ends.length === 0) return undefined
  return Object.fromEntries(ends.map(([name, time]) => [name, new Date(time).toISOString()]))
}

function chosenStream(streams: string[], name: string | undefined): string | undefined {
  if (streams.length === 0) return undefined
  const stream =
    name === undefined ? (streams.length === 1 ? streams[0] : undefined) : streamFor(name, streams)
  if (stream !== undefined) return stream
  const listed = streams.map(quoted).join(', ')
  throw new RangeError(
    name === undefined
      ? `has tests for ${listed}, and no name says which is meant. Name the record, or give the tests of one.`
      : `has tests for ${listed}, and none for this record, ${quoted(name)}.`,
  )
}

/** What a configuration says of the record with this name, in the form that steps store. That form passes unchanged. */
export function checkConfig(config: unknown, name?: string): QartodSettings {
  const document = parsed(config)
  const { contexts, skipped: earlier } = contextsOf(document)
  const stream = chosenStream(streamsIn(document), name)
  const skipped = new Set(earlier)
  const parts = contexts.flatMap(({ window, hasRegion, streams, tests }): WindowedTests[] => {
    const given = tests ?? streams?.[stream as string]
    if (given == null) return []
    const qartod = streams
      ? within(`stream ${quoted(stream)}`, () => testsOf(fieldsOf(given), skipped, true))
      : testsOf(fieldsOf(given), skipped, false)
    if (hasRegion) skipped.add(REGION)
    const span = within('window', () => windowOf(window))
    return Object.keys(qartod).length === 0 ? [] : [{ ...(span && { window: span }), qartod }]
  })
  if (parts.length === 0 && skipped.size === 0)
    throw new RangeError('needs at least one test, such as gross_range_test.')
  const everywhere = parts[0]?.window ? undefined : parts.shift()?.qartod
  return {
    ...everywhere,
    ...(parts.length > 0 && { contexts: parts }),
    ...(skipped.size > 0 && { skipped: [...skipped] }),
  }
}

/** Those of a station's records that a configuration has a stream for. Each one's tests are checked. */
export function recordsWithTests<R extends { name: string | undefined }>(
  records: readonly R[],
  config: unknown,
): R[] {
  return within('The QARTOD configuration', () => {
    const streams = streamsIn(config)
    const matches = records.map(({ name = '' }) => streamFor(name, streams))
    const tested = records.filter((_, k) => matches[k] !== undefined)
    const names = records.map(({ name }) => quoted(name)).join(', ')
    if (tested.length === 0)
      throw new RangeError(`needs a stream named after one of the station's variables: ${names}.`)
    for (const { name } of tested) checkConfig(config, name)
    const unused = streams.filter((stream) => !matches.includes(stream))
    if (unused.length > 0)
      warnInCell(
        `The tests of ${unused.map(quoted).join(', ')} are skipped, since the station has only ${names}.`,
      )
    return tested
  })
}

export function skippedWarnings({ skipped = [] }: QartodSettings): string[] {
  const tests = skipped.filter((name) => name !== REGION)
  return [
    ...(tests.length > 0
      ? [`Skipped, since Gaugebook has no such test: ${tests.map(quoted).join(', ')}.`]
      : []),
    ...(skipped.includes(REGION)
      ? ['The region is skipped, since a record has no positions. Its tests run on every point.']
      : []),
  ]
}

export const qartodConfig: Parameter<QartodSettings> = {
  name: 'config',
  label: 'Tests',
  kind: 'qartod',
  check: (config) => checkConfig(config),
  forRecord: checkConfig,
}
