/** From what a user calls their downloads (a file, a folder, a pattern, or a list of these) to the files. */
import fs from 'node:fs'
import path from 'node:path'
import { quoted } from '../../engine/wording'
import { hasWildcard, matchesOf, namesIn } from './wildcards.node'

/** A file, a folder, a pattern such as 'downloads/*.csv', or a list of these. */
export type Paths = string | readonly string[]

export interface ListedFile {
  file: string
  /** It was found in a folder or by a pattern, so nobody has said that it is a download. */
  found: boolean
}

/** What lies beside downloads and is surely not one: scripts, notebooks, documents, pictures, loggers' own binaries. */
const NOT_DATA =
  /\.(qc\.json(\..*)?|ipynb|md|py|r|rmd|qmd|[cm]?[jt]s|pdf|docx?|png|jpe?g|heic|gif|svg|lock|tmp|bak|ini|db|hobo|hproj|report\.html)$/i

const isFolder = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isDirectory()
const isPattern = (given: string): boolean =>
  hasWildcard(given) && !/^https?:/i.test(given) && !fs.existsSync(given)
const standsForMany = (given: string): boolean => isPattern(given) || isFolder(given)

export const isOneFile = (paths: unknown): paths is string =>
  typeof paths === 'string' && paths !== '' && !standsForMany(paths)

function filesOf(given: string): ListedFile[] {
  if (!standsForMany(given)) return [{ file: given, found: false }]
  const pattern = isPattern(given)
  const all = pattern ? matchesOf(given) : namesIn(given).map((name) => path.join(given, name))
  const files = all.filter((file) => fs.existsSync(file) && !isFolder(file) && !NOT_DATA.test(file))
  if (files.length > 0) return files.map((file) => ({ file, found: true }))
  throw new Error(
    pattern
      ? `No file matches ${given}. Gaugebook looked from ${process.cwd()}.`
      : `The folder ${given} has no data files. To read those in its subfolders, pass ${quoted(`${given.replace(/[\\/]$/, '')}/**/*`)}.`,
  )
}

/** Each file once, in order of name. */
export function listFiles(caller: string, paths: unknown): ListedFile[] {
  const given: unknown[] = Array.isArray(paths) ? paths : [paths]
  if (given.length === 0) throw new TypeError(`${caller}: the list of files is empty.`)
  if (given.some((one) => typeof one !== 'string' || one === ''))
    throw new TypeError(
      `${caller}: the path must be text, such as 'site.csv' or 'downloads/*.csv', or a list of paths.`,
    )
  const files = new Map<string, ListedFile>()
  for (const listed of (given as string[]).flatMap(filesOf))
    if (files.get(path.resolve(listed.file))?.found !== false) files.set(path.resolve(listed.file), listed)
  return [...files.keys()].sort().map((key) => files.get(key)!)
}

/**
 * What the scripts of a folder or a pattern are named after, which must not change when a download is added:
 * 'north/downloads/*.csv' gives 'north-downloads'. Undefined for files that are listed by name.
 */
export function placeOfFiles(paths: Paths): { file: string; name: string } | undefined {
  const given = [paths].flat().find(standsForMany)
  if (given === undefined) return undefined
  const { dir, name } = isPattern(given) ? path.parse(given) : { dir: given, name: '' }
  const words = [
    ...path
      .relative('.', dir || '.')
      .split(path.sep)
      .slice(-2),
    name,
  ]
    .map((part) => part.replace(/[-_. ]*[*?]+[-_. ]*/g, '-').replace(/^[-.]+|-+$/g, ''))
    .filter(Boolean)
  return { file: path.resolve(given), name: words.join('-') || 'downloads' }
}
