import { type Command, InvalidArgumentError, Option } from 'commander'

/** These are nwd-dq's, and users' scripts depend on them. */
export const EXIT = { failed: 1, refused: 2, empty: 3 } as const

const EXIT_HELP = `
Exit codes:
  0  success, even with no rows
  1  the network failed, the status was an error, or the reply could not be read
  2  bad arguments, or the server refused the query
  3  no rows, with fetch --fail-empty

Credentials come from the environment: API_USGS_PAT, CWMS_API_KEY, HYDROSERVER_API_KEY.`

const SOURCES = ['nwd', 'cwms', 'usgs', 'hydroserver'] as const
const FORMATS = ['csv', 'ndjson', 'json', 'parquet'] as const

/** The flags that are not simply a client's option of the same name. */
export interface ServiceFlags {
  source: (typeof SOURCES)[number]
  out?: string
  snapshot?: string
  quiet?: boolean
  verbose?: boolean
}

export interface OutputFlags {
  format: (typeof FORMATS)[number]
  header: boolean
  latest?: boolean
  failEmpty?: boolean
  strict?: boolean
}

function number(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text))) throw new InvalidArgumentError('It must be a number.')
  return Number(text)
}

/** Gives a command that asks a data service its ids and options. */
export function withServiceFlags(command: Command): Command {
  return command
    .argument('<id...>', 'time series ids; for usgs, sites or series; for hydroserver, datastreams')
    .addOption(new Option('--source <name>', 'the service').choices(SOURCES).default('nwd'))
    .option('--start <time>', 'YYYY-MM-DD or YYYY-MM-DDTHH:MM:SS, in UTC unless it has an offset')
    .option('--end <time>', 'the same, and included (default: now)')
    .option('--lookback <span>', 'a whole number and m, h, d, w, M or y (default: 7d; for hydroserver, all)')
    .option('--endpoint <url>', 'another address for the service')
    .option('--timeout <seconds>', 'for each request (default: 60)', number)
    .option('--retries <count>', 'after a network failure, 429 or 5xx (default: 2)', number)
    .option('--retry-backoff <seconds>', 'the first wait, which then doubles (default: 1)', number)
    .option(
      '--snapshot <file>',
      'keep the answer in this file, and use it in place of the network from then on',
    )
    .option('--refresh-snapshot', 'ask again, and replace the snapshot')
    .option('--office <code>', 'cwms: the office that owns the series')
    .option('--unit <name>', 'cwms: EN, SI or a unit')
    .option('--datum <name>', 'cwms: NAVD88 or NGVD29')
    .option('--version-date <time>', 'cwms: one version of a versioned series')
    .option('--parameter <codes>', 'usgs: such as 00060, or 00060,00065', (codes) => codes.split(','))
    .option('--daily', 'usgs: daily statistics')
    .option('--statistic <code>', 'usgs: such as 00003, the mean')
    .option('--page-size <rows>', 'rows in each request, where a service has pages', number)
    .option('-o, --out <file>', 'write to a file')
    .option('-q, --quiet', 'print no warnings')
    .option('-v, --verbose', 'print each request and retry')
    .addHelpText('after', EXIT_HELP)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT.refused))
}

/** Gives `fetch` the options for its table. */
export function withOutputFlags(command: Command): Command {
  return command
    .addOption(new Option('-f, --format <name>', 'parquet needs --out').choices(FORMATS).default('csv'))
    .option('--no-header', 'leave out the header of a CSV')
    .option('--latest', 'only the newest row of each series')
    .option('--fail-empty', 'with no rows, write nothing and exit with 3')
    .addOption(new Option('--strict', 'the older name of --fail-empty').hideHelp())
}
