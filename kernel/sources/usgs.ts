/** The OGC API of the US Geological Survey, version 1. */
import * as v from 'valibot'
import { SCREENED, Validity } from '../engine/quality-code'
import { formatTime, toEpoch } from '../engine/time'
import { counted, quoted } from '../engine/wording'
import { printable } from '../files/table-display'
import type { Connection, Query } from './http/connection'
import { flag, wholeNumber } from './option-schemas'
import type { UsgsOptions } from './options'
import {
  type Fields,
  fieldsOf,
  instantOf,
  isDecimalText,
  numberOf,
  qualifiersOf,
  textOf,
  unreadable,
} from './reply-fields'
import { emptySeries, type FetchedSeries, type Question, type Service } from './service'
import { type Page, pagesOf } from './usgs-pages'
import { DAY_MS, during, isoText, type Window } from './window'

const MOST_ROWS = 50_000
/** The service allows 1,100 days. */
const LONGEST_QUERY_MS = 1095 * DAY_MS
/** Addresses are limited to about 8 KB. */
const IDS_A_QUERY = 100

const isSeriesId = (id: string): boolean => /^[0-9a-f]{32}$/i.test(id)
const CODE = "five digits as text, such as '00060'"
const code = v.pipe(v.string(CODE), v.regex(/^\d{5}$/, CODE))

/** A filter for each group of ids. `seriesField` is the collection's name for a series' id. */
function filtersOf({ ids, options }: Question<UsgsOptions>, seriesField: string): Query[] {
  const common = {
    parameter_code: options.parameter && [options.parameter].flat().join(),
    statistic_id: options.statistic,
    limit: options.pageSize ?? MOST_ROWS,
  }
  const groups = (field: string, list: string[]): Query[] =>
    Array.from({ length: Math.ceil(list.length / IDS_A_QUERY) }, (_, k) => ({
      [field]: list.slice(k * IDS_A_QUERY, (k + 1) * IDS_A_QUERY).join(),
      ...common,
    }))
  return [
    ...groups(
      'monitoring_location_id',
      ids.filter((id) => !isSeriesId(id)),
    ),
    ...groups(seriesField, ids.filter(isSeriesId)),
  ]
}

/** Neighbouring spans share an end. */
function spansOf({ start, end }: Window, { daily, timeZone = 'UTC' }: UsgsOptions): string[] {
  if (daily) return [[start, end].map((time) => formatTime(time, timeZone).slice(0, 10)).join('/')]
  const spans: string[] = []
  for (let from = start; from < end || spans.length === 0; from += LONGEST_QUERY_MS)
    spans.push(`${isoText(from)}/${isoText(Math.min(end, from + LONGEST_QUERY_MS))}`)
  return spans
}

async function* observationPages(
  connection: Connection,
  question: Question<UsgsOptions>,
): AsyncGenerator<Page> {
  const { window, options } = question
  const identify = (row: Fields): string => `${row.time_series_id} ${row.time}`
  for (const filter of filtersOf(question, 'time_series_id'))
    for (const time of spansOf(window as Window, options))
      yield* pagesOf(connection, options.daily ? 'daily' : 'continuous', { ...filter, time }, identify)
}

function startSeries(id: string, row: Fields): FetchedSeries {
  const [location, parameter] = [textOf(row.monitoring_location_id), textOf(row.parameter_code)]
  const statistic = row.statistic_id === '00011' ? null : textOf(row.statistic_id)
  const name = [location, parameter, statistic].filter(Boolean).join(' ')
  // A site can have several sensors for one parameter.
  const key = name ? `${name.replace(/^USGS-/, '')} ${id.slice(0, 8)}` : id
  const unit = textOf(row.unit_of_measure)
  return emptySeries(id, { name: name || id, key, location, parameter, unit, qualifiers: [], decimals: [] })
}

function timeOf({ time }: Fields, where: string, timeZone = 'UTC'): number {
  if (typeof time !== 'string' || !/^\d{4}-\d\d-\d\d$/.test(time)) return instantOf(time, where)
  try {
    return toEpoch(time, timeZone)
  } catch {
    throw unreadable(where, 'a date', time)
  }
}

/** Adds a reading. Returns the text that stood in place of its number, if any. */
function addRow(series: FetchedSeries, row: Fields, timeZone: string | undefined): string | null {
  const where = printable(series.name)
  const unit = textOf(row.unit_of_measure)
  series.unit ??= unit
  if (unit && unit !== series.unit) throw unreadable(where, `the unit ${quoted(series.unit)}`, unit)
  const word = isDecimalText(row.value) ? null : textOf(row.value)
  const value = typeof row.value === 'string' && !isDecimalText(row.value) ? null : numberOf(row.value, where)
  const approval = textOf(row.approval_status)
  const verdict = value === null ? Validity.MISSING : approval === 'Approved' ? Validity.OKAY : 0
  series.times.push(timeOf(row, where, timeZone))
  series.values.push(value)
  series.quality.push(verdict && SCREENED | verdict)
  series.qualifiers?.push([approval ?? [], qualifiersOf(row.qualifier, where), word ?? []].flat())
  series.decimals?.push(/\.(\d{1,20})$/.exec(String(row.value))?.[1].length ?? 0)
  return word
}

/** In time order, each time once: daily rows come unsorted, and neighbouring queries share a reading. */
function tidied(series: FetchedSeries): FetchedSeries {
  const { times, values, quality, qualifiers = [], decimals = [] } = series
  const order = [...times.keys()]
    .sort((a, b) => times[a] - times[b])
    .filter((index, k, all) => times[index] !== times[all[k - 1]])
  const pick = <T>(column: T[]): T[] => order.map((index) => column[index])
  return {
    ...series,
    ...{ times: pick(times), values: pick(values), quality: pick(quality) },
    ...{ qualifiers: pick(qualifiers), decimals: pick(decimals) },
  }
}

/** The list has field measurements and peaks too, which are in collections that `read` does not ask. */
function readableAs({ id, data_type: kind }: Fields): 'continuous' | 'daily' | false {
  if (!isSeriesId(String(id))) return false
  return /^continuous/i.test(String(kind)) ? 'continuous' : /^daily/i.test(String(kind)) && 'daily'
}

export const usgsService: Service<UsgsOptions> = {
  name: 'usgs',
  label: 'USGS',
  endpoint: 'https://api.waterdata.usgs.gov/ogcapi/v1',
  variables: { apiKey: 'API_USGS_PAT' },
  hasQualifiers: true,
  options: {
    parameter: v.union([code, v.pipe(v.array(code), v.minLength(1, CODE))], CODE),
    statistic: code,
    daily: flag,
    pageSize: wholeNumber(1, MOST_ROWS),
  },
  advice: { 429: 'The hourly quota is spent. A key in API_USGS_PAT raises it.' },
  authorize: async ({ apiKey }): Promise<Record<string, string>> => (apiKey ? { 'x-api-key': apiKey } : {}),
  complaint: (body) => textOf(fieldsOf(body).description) ?? textOf(fieldsOf(fieldsOf(body).error).message),

  check: (ids) =>
    ids.map((id) => {
      if (isSeriesId(id)) return id.toLowerCase()
      if (/^\d{8,15}$/.test(id)) return `USGS-${id}`
      if (/^[a-z][a-z\d]*-[\w.-]+$/i.test(id)) return id.replace(/^[^-]+/, (agency) => agency.toUpperCase())
      throw new RangeError(
        `${quoted(id)} is neither a site, such as "USGS-01646500" with its leading zero, nor the 32 digits of a series.`,
      )
    }),

  async fetch(connection, question) {
    const { ids, window, options } = question
    const byId = new Map<string, FetchedSeries>()
    const words: string[] = []
    const onlyId = ids.length === 1 && isSeriesId(ids[0]) ? ids[0] : null
    for await (const { fresh } of observationPages(connection, question))
      for (const row of fresh) {
        const id = textOf(row.time_series_id) ?? onlyId
        if (!id) throw unreadable('USGS', "a reading's time_series_id", row.time_series_id)
        const series = byId.get(id) ?? startSeries(id, row)
        byId.set(id, series)
        const word = addRow(series, row, options.timeZone)
        if (word) words.push(word)
      }
    const series = [...byId.values()].map(tidied).sort((a, b) => (a.key < b.key ? -1 : 1))
    const unknownIds = ids.filter(
      (asked) => !series.some(({ id, location }) => [id, location].includes(asked)),
    )
    if (words.length > 0)
      connection.warnings.push(
        `${counted(words.length, 'value')} given as text, such as ${quoted(words[0])}, read as missing with the text as a qualifier.`,
      )
    const absent = ids.flatMap((asked) => {
      if (unknownIds.includes(asked)) return asked
      const sent = series.filter(({ location }) => location === asked).map(({ parameter }) => parameter)
      const wanted = isSeriesId(asked) ? [] : [options.parameter ?? []].flat()
      return wanted.filter((code) => !sent.includes(code)).map((code) => `${asked} ${code}`)
    })
    if (absent.length > 0)
      connection.warnings.push(
        `USGS sent nothing for ${absent.join(', ')}${during(window)}. Use describe to see a site's series and their years.`,
      )
    return { series, unknownIds }
  },

  async describe(connection, question) {
    const all: Fields[][] = []
    for (const filter of filtersOf(question, 'id'))
      for await (const { fresh } of pagesOf(connection, 'combined-metadata', filter, (row) =>
        JSON.stringify(row),
      ))
        all.push(fresh.map((row) => ({ ...row, readable: readableAs(row) })))
    if (all.flat().length === 0)
      connection.warnings.push(`USGS lists no such series for ${question.ids.join(', ')}.`)
    return all.flat()
  },

  async raw(connection, question) {
    const pages: Fields[] = []
    for await (const { body } of observationPages(connection, question)) pages.push(body)
    return pages
  },
}
