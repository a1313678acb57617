import os from 'node:os'
import { CHECKED_LATER, checkOptions, TEXT } from '../engine/check-options'
import { engineOf, ObservationRecord } from '../engine/record'
import { quoted } from '../engine/wording'
import { showInCell } from './cell-output'
import { fileFor, openSeries, type SeriesRequest } from './open-series'

const MOST_CONTEXT = 5

/** Options of `edit`. */
export interface EditorOptions {
  /**
   * The script file that keeps the edits, relative to the notebook. The default is named after the series, such as
   * `main-street.temp.qc.json`. With `false` nothing is saved.
   */
  script?: string | false
  /** Up to five more series to show with this one. Each can be edited too, and has a script file of its own. */
  context?: readonly (ObservationRecord | { record: ObservationRecord; script?: string | false })[]
  /** Recorded on each step made in the editor. The default is your login name. */
  author?: string
}

/**
 * Opens a record in the editor, under this cell. Edits made there change the record, and are saved in a script file.
 * When the cell runs again, even with no browser, the saved edits are applied, and none twice.
 * @example await edit(temp, { context: [stage] })
 */
export async function edit(record: ObservationRecord, options: EditorOptions = {}): Promise<void> {
  const requests = requestsOf(record, options)
  const files = requests.map(fileFor)
  const shared = files.find((file, k) => file && files.findIndex((other) => other?.path === file.path) < k)
  if (shared)
    throw new Error(
      `edit: two of these series would share ${shared.name}. Give one its own, or none: context: [{ record, script: false }].`,
    )
  // Not awaited one by one, so that a call whose `await` was forgotten still takes effect at once.
  const series = await Promise.all(requests.map((request, k) => openSeries(request, files[k])))
  showInCell(series, options.author ?? loginName())
}

function loginName(): string | null {
  try {
    // On a hub every user is often the same account.
    return process.env.JUPYTERHUB_USER || os.userInfo().username
  } catch {
    return null
  }
}

function requestsOf(record: ObservationRecord, options: EditorOptions): SeriesRequest[] {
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
  const requests = [{ record, script }, ...others]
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
