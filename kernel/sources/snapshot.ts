/** A snapshot file: one call, and what the service answered. What a release has written must stay readable. */
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { writeFileAtomic } from '../files/atomic-write'
import { errorCode, explainFileError } from '../files/file-error'
import { checkSize, LIMITS } from '../files/limits'
import { printable } from '../files/table-display'
import { type Fields, fieldsOf, isFields, jsonOf } from './reply-fields'
import type { Window } from './window'

const FORMAT = 1

/** An answer, with when and where it was got. */
export interface Taken<T> {
  endpoint: string
  fetchedAt: string
  window?: Window
  warnings: string[]
  answer: T
}

const withSortedKeys = (_: string, value: unknown): unknown =>
  isFields(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value

/** Of the content alone, so that a tool may indent the file or sort its keys. */
const digestOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value, withSortedKeys)).digest('hex')

/** The file's fields, or undefined if there is no file. One that is no snapshot is refused, so never overwritten. */
export async function openSnapshot(file: string): Promise<Fields | undefined> {
  let text: string
  try {
    checkSize(file, 'the snapshot', (await fs.promises.stat(file)).size, LIMITS.documentBytes)
    text = await fs.promises.readFile(file, 'utf8')
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined
    throw explainFileError(error, 'read', file)
  }
  const saved = fieldsOf(jsonOf(text.replace(/^\ufeff/, '')))
  if (typeof saved.gaugebookSnapshot !== 'number')
    throw new Error(
      `${file} is not a snapshot, or is damaged. It was left as it is: name another file, or delete it.`,
    )
  if (saved.gaugebookSnapshot > FORMAT)
    throw new Error(`${file} was made by a later Gaugebook. Upgrade to read it.`)
  return saved
}

/** What a snapshot holds, provided that it answers this very call. */
export function replay<T>(file: string, saved: Fields, call: Fields): Taken<T> {
  const remedy = 'Name another file, or refresh the snapshot to replace it.'
  const then = fieldsOf(saved.call)
  const spelt = (value: unknown): string => printable(JSON.stringify(value) ?? 'not given')
  for (const name of Object.keys({ ...call, ...then }))
    if (spelt(then[name]) !== spelt(call[name]))
      throw new Error(
        `${file} is the snapshot of another call: ${printable(name)} was ${spelt(then[name])}, and is now ${spelt(call[name])}. ${remedy}`,
      )
  if (saved.sha256 !== digestOf([saved.call, saved.taken]))
    throw new Error(
      `${file} has been changed since it was saved, so it is not what the service sent. ${remedy}`,
    )
  return saved.taken as Taken<T>
}

export async function saveSnapshot(file: string, call: Fields, taken: Taken<unknown>): Promise<void> {
  const text = JSON.stringify(taken)
  checkSize(file, 'the snapshot', Buffer.byteLength(text), LIMITS.documentBytes)
  const head = JSON.stringify({ gaugebookSnapshot: FORMAT, call, sha256: digestOf([call, taken]) })
  await writeFileAtomic(file, [head.slice(0, -1), ',\n"taken":', text, '}\n'])
}
