import { longColumns, longRow, type LongRow, longRows } from '../../sources/long-table'
import type { FetchedSeries } from '../../sources/service'
import { deliver, fail, warn, withCall } from '../fetch/ask'
import { EXIT, type OutputFlags, type ServiceFlags } from '../fetch/flags'
import { formatted } from '../fetch/formats'

function newestRows(all: FetchedSeries[]): LongRow[] {
  const newest = ({ times }: FetchedSeries): number =>
    times.reduce((best, time, i) => (time >= times[best] ? i : best), 0)
  return all
    .filter(({ times }) => times.length > 0)
    .map((series) => longRow(series, newest(series)))
    .sort((a, b) => (a.tsid < b.tsid ? -1 : 1))
}

/** Prints or saves a service's observations as a long table. */
export async function run(ids: string[], all: ServiceFlags & OutputFlags): Promise<void> {
  const { format, header, latest, failEmpty, strict, ...flags } = all
  if (format === 'parquet' && !flags.out) return fail('--format parquet needs --out.', EXIT.refused)
  if (!header && format !== 'csv') return fail('--no-header applies only to --format csv.', EXIT.refused)
  if (strict) warn(['--strict is now called --fail-empty.'], flags)
  await withCall(ids, flags, async (call) => {
    const { answer, warnings } = await call.run('fetch')
    warn(warnings, flags)
    const rows = latest ? newestRows(answer.series) : [...longRows(answer.series)]
    if (rows.length === 0 && (failEmpty || strict)) process.exitCode = EXIT.empty
    else await deliver(formatted(rows, longColumns(call.service.hasQualifiers), all), flags)
  })
}
