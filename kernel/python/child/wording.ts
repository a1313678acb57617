import { readFileSync } from 'node:fs'
import { NAMES_FILE, type PythonNames, reword } from '../python-words'

let names: PythonNames | undefined

/** A message of the engine's, with Python's names for what it mentions. */
export function inPython(text: string): string {
  return reword(text, (names ??= JSON.parse(readFileSync(NAMES_FILE, 'utf8')) as PythonNames))
}

/** A message for the editor's page, with its notices in Python's names. */
export function withPythonNotices(value: unknown, key?: string): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value))
    return key === 'notices' ? value.map((notice) => ({ ...notice, text: inPython(notice.text) })) : value
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, withPythonNotices(item, name)]),
  )
}
