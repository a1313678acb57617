import {
  type ClimatologyEntry,
  type QartodSettings,
  type QartodTests,
  TEST_LABELS,
  type TestName,
} from '../../kernel/engine/qartod/config'
import { quoted } from '../../kernel/engine/wording'
import { type CellRow, isBlank } from './cell-rows'
import type { FieldTexts } from './field-types'
import { readNumber } from './read-number'

/** One box of the form, and the setting of ioos_qc that it stands for. */
export interface Setting {
  /** The words before the box. */
  lead: string
  /** What the box is called by itself. */
  name: string
  key: string
  /** Which end of a span. */
  end?: 0 | 1
  required?: true
  /** People think in hours, and ioos_qc in seconds. */
  unit?: 'hours' | 'per hour'
  choices?: Readonly<Record<string, string>>
}

const span = (lead: string, name: string, key: string, required?: true): Setting[] => [
  { lead, name: `${name} below`, key, end: 0, required },
  { lead: 'to', name: `${name} above`, key, end: 1, required },
]

const thresholds = (word: string, extra: Partial<Setting> = {}): Setting[] =>
  ['suspect', 'fail'].map((flag) => ({
    lead: `${flag} ${word}`,
    name: `${flag} ${word}`,
    key: `${flag}_threshold`,
    ...extra,
  }))

export const SETTINGS: Record<TestName, Setting[]> = {
  gross_range_test: [
    ...span('suspect outside', 'suspect', 'suspect_span'),
    ...span('fail outside', 'fail', 'fail_span', true),
  ],
  spike_test: [
    ...thresholds('above'),
    {
      lead: 'from',
      name: 'method',
      key: 'method',
      choices: { '': "the neighbours' mean", differential: 'the nearer neighbour' },
    },
  ],
  rate_of_change_test: thresholds('above', { unit: 'per hour' }).map((setting, k) =>
    k === 0 ? { ...setting, key: 'threshold', required: true } : setting,
  ),
  flat_line_test: [
    ...thresholds('after', { unit: 'hours', required: true }),
    { lead: 'varying by less than', name: 'tolerance', key: 'tolerance' },
  ],
  attenuated_signal_test: [
    { lead: '', name: 'spread', key: 'check_type', choices: { '': 'standard deviation', range: 'range' } },
    ...thresholds('below', { required: true }),
    { lead: 'over', name: 'window', key: 'test_period', unit: 'hours' },
    { lead: 'with values for', name: 'least time', key: 'min_period', unit: 'hours' },
    { lead: 'or at least', name: 'least count', key: 'min_obs' },
  ],
  climatology_test: [],
}

export const TEST_NAMES = Object.keys(SETTINGS) as TestName[]

export const titleOf = (test: TestName): string =>
  TEST_LABELS[test][0].toUpperCase() + TEST_LABELS[test].slice(1)

/** The form's contents. */
export interface QartodDraft {
  on: TestName[]
  boxes: Record<TestName, string[]>
  seasons: CellRow[]
  /** What the boxes were filled from. A setting that is not retyped, or has no box, stays exactly as it was. */
  given: QartodTests
  /** These have no boxes. */
  contexts?: QartodSettings['contexts']
  skipped?: QartodSettings['skipped']
}

/** Tests that are switched off keep settings, ready for when they are switched on. */
export type OfferedTests = QartodSettings & { off?: QartodTests }

function settingIn(tests: QartodTests, test: TestName, { key, end }: Setting): unknown {
  const value = (tests[test] as Record<string, unknown> | undefined)?.[key]
  return end === undefined ? value : (value as number[] | undefined)?.toSorted((a, b) => a - b)[end]
}

const tidy = (value: number): number => Number(value.toPrecision(12))

function show(value: unknown, { unit, choices }: Setting): string {
  if (value == null || (choices && !Object.hasOwn(choices, value as string))) return ''
  return String(!unit ? value : tidy(unit === 'hours' ? (value as number) / 3600 : (value as number) * 3600))
}

const SPANS = ['tspan', 'vspan', 'fspan', 'zspan'] as const

const writeSeason = (entry: ClimatologyEntry): CellRow => ({
  period: entry.period ?? '',
  ...Object.fromEntries(SPANS.flatMap((key) => entry[key]?.map((end, k) => [key + k, String(end)]) ?? [])),
})

function readSeason(row: CellRow): object {
  const spans = SPANS.map((key) => {
    const ends = [0, 1].map((k) => row[key + k]?.trim() ?? '')
    return [
      key,
      !ends.some(Boolean) ? undefined : key === 'tspan' && !row.period ? ends : ends.map(readNumber),
    ]
  })
  return { period: row.period || undefined, ...Object.fromEntries(spans) }
}

export function draftOf({ off, contexts, skipped, ...on }: OfferedTests = {}): QartodDraft {
  const given = { ...off, ...on }
  const boxes = TEST_NAMES.map((test) => [
    test,
    SETTINGS[test].map((setting) => show(settingIn(given, test, setting), setting)),
  ])
  return {
    on: Object.keys(on) as TestName[],
    boxes: Object.fromEntries(boxes),
    seasons: given.climatology_test?.config.map(writeSeason) ?? [],
    ...{ given, contexts, skipped },
  }
}

function readTest({ boxes, seasons, given }: QartodDraft, test: TestName): object {
  if (test === 'climatology_test') {
    if (seasons.every(isBlank)) throw new RangeError('Climatology needs at least one season.')
    return { ...given[test], config: seasons.filter((row) => !isBlank(row)).map(readSeason) }
  }
  const settings: Record<string, unknown> = {}
  SETTINGS[test].forEach((setting, k) => {
    const { name, key, end, required, unit, choices } = setting
    const text = boxes[test][k].trim()
    const otherEnd = end !== undefined && boxes[test][k + 1 - 2 * end].trim()
    if (!text && (required || otherEnd))
      throw new RangeError(`${titleOf(test)} needs a number for "${name}".`)
    if (!text) return
    const before = settingIn(given, test, setting)
    let value = text === show(before, setting) ? before : choices ? text : readNumber(text)
    if (!choices && typeof value !== 'number')
      throw new RangeError(`${titleOf(test)}, ${name}, must be a number, not ${quoted(text)}.`)
    if (unit && text !== show(before, setting))
      value = unit === 'hours' ? tidy((value as number) * 3600) : (value as number) / 3600
    settings[key] = end === 0 ? [value] : end === 1 ? [...(settings[key] as unknown[]), value] : value
  })
  return settings
}

/** The one text is the draft, as JSON. */
export const qartodTexts: FieldTexts = {
  write: (tests?: OfferedTests) => [JSON.stringify(draftOf(tests))],
  read([text]) {
    const draft: QartodDraft = JSON.parse(text)
    const { contexts, skipped } = draft
    if (draft.on.length === 0 && !contexts) throw new RangeError('tick at least one.')
    const tests = Object.fromEntries(draft.on.map((test) => [test, readTest(draft, test)]))
    return { ...tests, ...(contexts && { contexts }), ...(skipped && { skipped }) }
  },
}
