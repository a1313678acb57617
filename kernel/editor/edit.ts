import os from 'node:os'
import path from 'node:path'
import { CHECKED_LATER, checkOptions, TEXT } from '../engine/check-options'
import { engineOf, ObservationRecord } from '../engine/record'
import { quoted } from '../engine/wording'
import { Station } from '../station/station'
import { showInCell } from './cell-output'
import { checkStore, openSeries, type SeriesRequest, storeFor } from './open-series'
import { defaultScriptName } from './script-name'

const MOST_CONTEXT = 5
const MOST_VARIABLES = 20

/** Options of `edit`. */
export interface EditorOptions {
  /**
   * The script file that keeps the edits, relative to the notebook. The default is named after the series, such as
   * `main-street.temp.qc.json`. With `false` nothing is saved. For a station it is a folder, or `false`.
   */
  script?: string | false
  /** Up to five more series to show with this one. Each can be edited too, and has a script file of its own. */
  context?: readonly (ObservationRecord | { record: ObservationRecord; script?: string | false })[]
  /** Recorded on each step made in the editor. The default is your login name. */
  author?: string
}

/**
 * Opens a record, or a station, in the editor under this cell. Edits made there change the record, and are saved in a
 * script file, one for each variable.
 * When the cell runs again, even with no browser, the saved edits are applied, and none twice.
 * @example await edit(temp, { context: [stage] })
 */
export async function edit(record: ObservationRecord | Station, options: EditorOptions = {}): Promise<void> {
  const requests = requestsOf(record, options)
  const stores = requests.map(storeFor)
  const shared = stores.find(
    (store, k) => store && stores.findIndex((other) => other?.path === store.path) < k,
  )
  if (shared)
    throw new Error(
      `edit: two of these series would share ${shared.name}. Give one its own, or none: context: [{ record, script: false }].`,
    )
  // All are checked first, so that one bad file leaves every record as it was.
  stores.forEach((store, k) => store && checkStore(requests[k], store))
  // Not awaited one by one, so that a call whose `await` was forgotten still takes effect at once.
  const series = await Promise.all(requests.map((request, k) => openSeries(request.record, stores[k])))
  const station =
    record instanceof Station ? { name: record.name ?? null, size: record.names.length } : undefined
  showInCell({ series, author: options.author ?? loginName(), station })
}

function loginName(): string | null {
  try {
    // On a hub every user is often the same account.
    return process.env.JUPYTERHUB_USER || os.userInfo().username
  } catch {
    return null
  }
}

function variablesOf(station: Station, folder: EditorOptions['script']): SeriesRequest[] {
  const records = [...station]
  if (records.length > MOST_VARIABLES)
    throw new RangeError(
      `edit: the station has ${records.length} variables, and the most is ${MOST_VARIABLES}. Read fewer, with the option columns.`,
    )
  if (typeof folder === 'string' && /\.json$/i.test(folder))
    throw new TypeError(
      `edit: a station has a script for each variable, so script must be a folder, not ${quoted(folder)}.`,
    )
  return records.map((record) => ({
    record,
    station: station.name,
    script:
      folder && typeof folder === 'string'
        ? path.join(folder, defaultScriptName(record, station.name))
        : folder,
  }))
}

function requestsOf(record: ObservationRecord | Station, options: EditorOptions): SeriesRequest[] {
  if (options instanceof ObservationRecord)
    throw new TypeError('edit: more series go in the options, as in { context: [stage] }.')
  checkOptions('edit', options, { script: CHECKED_LATER, context: CHECKED_LATER, author: TEXT })
  const { script, context = [] } = options
  if (!Array.isArray(context))
    throw new TypeError('edit: context must be a list of records, such as [stage].')
  if (context.length > MOST_CONTEXT)
    throw new RangeError(`edit: context holds ${context.length} series, and the most is ${MOST_CONTEXT}.`)
  const others = context.map((item): SeriesRequest => {
    if (!item?.record) return { record: item }
    checkOptions('edit: a context series', item, { record: CHECKED_LATER, script: CHECKED_LATER })
    return item
  })
  const requests = [
    ...(record instanceof Station ? variablesOf(record, script) : [{ record, script }]),
    ...others,
  ]
  for (const request of requests) {
    engineOf(request.record)
    if (
      request.script !== undefined &&
      request.script !== false &&
      !(typeof request.script === 'string' && request.script)
    )
      throw new TypeError(`edit: script must be a file name or false, not ${quoted(request.script)}.`)
  }
  if (new Set(requests.map((request) => request.record)).size < requests.length)
    throw new RangeError('edit: a record is given twice. Leave it out of context.')
  return requests
}
