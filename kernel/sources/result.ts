import { ObservationRecord } from '../engine/record'
import { markup, outputBlock } from '../engine/markup'
import { showing, type Shown } from '../engine/script/showing'
import { formatTime } from '../engine/time'
import { counted, quoted } from '../engine/wording'
import { LIMITS } from '../files/limits'
import { Table } from '../files/table'
import { printable, tableBundle } from '../files/table-display'
import { writtenDecimals } from '../files/records/written-decimals'
import type { FetchResult } from './clients'
import { longColumns, longRows } from './long-table'
import type { Fetched, FetchedSeries, Service } from './service'
import type { Provider } from './http/connection'
import type { Taken } from './snapshot'

/** Where each fetched record came from, for writing it back. */
export const origins = new WeakMap<
  ObservationRecord,
  { service: string; endpoint: string; id: string } & Pick<FetchedSeries, 'datum' | 'version'>
>()

export function recordOf(
  service: Provider,
  series: FetchedSeries,
  { endpoint, warnings }: Taken<unknown>,
  timeZone: string,
): ObservationRecord {
  const { id, name, key, unit, noDataValue, times, values, quality, qualifiers, decimals } = series
  const isAssumed = noDataValue === undefined && values.includes(-9999)
  const record = new ObservationRecord(
    { datetimes: times, dataValues: values, quality: quality.map((code) => code ?? 0), qualifiers },
    {
      ...{ name, unit: unit ?? undefined, timeZone, noDataValue },
      source: { file: service.label, column: key },
      warnings: isAssumed ? [...warnings, 'The service sent -9999, which is taken for no data.'] : warnings,
    },
  )
  if (decimals) writtenDecimals.set(record, Uint8Array.from(decimals))
  origins.set(record, { service: service.name, endpoint, id, datum: series.datum, version: series.version })
  return record
}

export const seriesChoices = (all: readonly FetchedSeries[]): string =>
  all
    .slice(0, 12)
    .map(({ id, name }) => printable(id === name ? id : `${id} (${name})`))
    .join(', ') + (all.length > 12 ? ', …' : '') || 'no series'

function tableOf(all: FetchedSeries[], columns: string[], timeZone: string, warnings: string[]): Table {
  const count = all.reduce((sum, { times }) => sum + times.length, 0)
  if (count * columns.length > LIMITS.tableCells)
    throw new RangeError(`${counted(count, 'row')} are too many for a table. Use the records.`)
  const rows = Array.from(longRows(all), (row) => ({ ...row, timestamp: new Date(row.timestamp) }))
  return new Table(rows, { columns, timeZone, warnings })
}

function summary(label: string, all: FetchedSeries[], result: FetchResult, timeZone: string): Shown {
  const at = (time: number | undefined): Date | null => (time === undefined ? null : new Date(time))
  const rows = all.map(({ id, location, parameter, unit, times }) => ({
    ...{ tsid: id, location, parameter, units: unit, points: times.length },
    ...{ first: at(times[0]), last: at(times.at(-1)) },
  }))
  const when = `${formatTime(Math.floor(result.fetchedAt.getTime() / 60_000) * 60_000, 'UTC')} UTC`
  const title = `${label}: ${all.length} series, ${result.fromSnapshot ? 'from a snapshot of' : 'fetched'} ${when}.`
  const table = all.length > 0 ? tableBundle(new Table(rows, { timeZone })) : undefined
  return {
    'text/plain': table ? `${title}\n${table['text/plain']}` : title,
    'text/html': outputBlock(markup`<p>${title}</p>`) + (table?.['text/html'] ?? ''),
  }
}

/** Records and the table are each made when first asked for, since most users want only one. */
export function resultOf(
  service: Provider & Pick<Service<unknown>, 'hasQualifiers' | 'choose'>,
  ids: string[],
  taken: Taken<Fetched> & { fromSnapshot: boolean },
  timeZone: string,
): FetchResult {
  const { answer, endpoint, window, warnings, fromSnapshot } = taken
  const { series, unknownIds } = answer
  let records: ObservationRecord[] | undefined
  let table: Table | undefined
  const result: FetchResult = {
    ...{ ids, unknownIds, endpoint, fromSnapshot, warnings },
    isEmpty: series.every(({ times }) => times.length === 0),
    window: window ? { start: new Date(window.start), end: new Date(window.end) } : null,
    fetchedAt: new Date(taken.fetchedAt),
    get records() {
      return (records ??= series.map((one) => recordOf(service, one, taken, timeZone)))
    },
    get table() {
      return (table ??= tableOf(series, longColumns(service.hasQualifiers), timeZone, warnings))
    },
    record(id) {
      const asked = String(id).trim().toLowerCase()
      const found = service.choose?.(series, asked) ?? series.find((one) => one.id.toLowerCase() === asked)
      if (!found) throw new RangeError(`No series is ${quoted(id)}. The result has ${seriesChoices(series)}.`)
      return result.records[series.indexOf(found)]
    },
  }
  const show = (): Shown => summary(service.label, series, result, timeZone)
  return showing(result, show, () => show()['text/plain'])
}
