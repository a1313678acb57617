import os from 'node:os'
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

function refuseUnknown(object: object, known: readonly string[], what: string): void {
  const unknown = Object.keys(object).find((name) => !known.includes(name))
  if (unknown !== undefined)
    throw new TypeError(`edit: ${quoted(unknown)} is not ${what}. Use ${known.join(', ')}.`)
}

function requestsOf(record: ObservationRecord, options: EditorOptions): SeriesRequest[] {
  if (typeof options !== 'object' || options === null || options instanceof ObservationRecord)
    throw new TypeError(
      `edit: the options must be an object such as { script: 'temp.qc.json', context: [stage] }.`,
    )
  refuseUnknown(options, ['script', 'context', 'author'], 'an option')
  const { script, context = [], author } = options
  if (author !== undefined && typeof author !== 'string')
    throw new TypeError(`edit: author must be text, not ${quoted(author)}.`)
  if (!Array.isArray(context))
    throw new TypeError('edit: context must be a list of records, such as [stage].')
  if (context.length > MOST_CONTEXT)
    throw new RangeError(`edit: context holds ${context.length} series, and the most is ${MOST_CONTEXT}.`)
  const others = context.map((item): SeriesRequest => {
    if (!item?.record) return { record: item }
    refuseUnknown(item, ['record', 'script'], 'a field of a context series')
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
