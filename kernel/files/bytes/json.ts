import { decodeUtf8OrWindows, decodeText } from './decode-text'
import { damagedFile } from './damaged-file'
import { checkSize, LIMITS } from '../limits'
import { CellRow, HEAD_ROWS, readHead, type Sheet } from './sheet'
import { firstChunk, joinBytes, textChunks, wholeDocument, type ByteSource } from './byte-source'
import { stackedSheet } from './stacked-series'
import { storedCell } from './stored-cell'
import { waterServicesSeries } from './usgs-json'

type Entry = Record<string, unknown>

/** Visits each row's object, with its position, until the visitor returns false. */
type Entries = (visit: (entry: Entry, position: number) => boolean | void) => Promise<void>

const isEntry = (value: unknown): value is Entry =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Python's json module writes NaN and Infinity bare, which JSON forbids. They are read as text cells are. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    if (!/NaN|Infinity/.test(text)) throw error
    const quoted = (token: string): string => (token.startsWith('"') ? token : `"${token}"`)
    return JSON.parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, quoted))
  }
}

const DEEPEST = 100

/** No table is nested so deep, and what goes through such a value would run out of stack. */
function checkDepth(file: string, text: string): void {
  let [depth, quoted] = [0, false]
  for (let i = 0; i < text.length; i++) {
    const character = text[i]
    if (character === '\\') i++
    else if (character === '"') quoted = !quoted
    else if (quoted) continue
    else if (character === ']' || character === '}') depth--
    else if ((character === '[' || character === '{') && ++depth > DEEPEST)
      throw new Error(
        `${file} is JSON that is nested too deeply: more than ${DEEPEST} levels. A table needs two or three.`,
      )
  }
}

function entryOnLine(line: string): Entry | undefined {
  try {
    const value: unknown = parseJson(line.endsWith(',') ? line.slice(0, -1) : line)
    return isEntry(value) ? value : undefined
  } catch {
    return undefined
  }
}

/** One object a line, with or without an array's brackets around them, can be read as a stream. */
function entriesByLine(source: ByteSource, encoding: string | undefined): Entries {
  const file = source.name
  return async (visit) => {
    let rest: Uint8Array = new Uint8Array(0)
    let [position, depth] = [0, 0]
    const visitLines = (bytes: Uint8Array): boolean =>
      decodeUtf8OrWindows(bytes)
        .split('\n')
        .every((written) => {
          const line = written.trim()
          position++
          if (line === '[' || line === ']') depth += line === '[' ? 1 : -1
          if (line.length <= 1 && '[]'.includes(line)) return true
          if (line.length > 2 * DEEPEST) checkDepth(file, line)
          const entry = entryOnLine(line)
          if (!entry) throw damagedFile(file, 'JSON', `line ${position} is not one whole object`)
          return visit(entry, position) !== false
        })
    for await (const chunk of textChunks(source, encoding)) {
      const bytes = joinBytes([rest, chunk])
      const end = bytes.lastIndexOf(10)
      if (end >= 0 && !visitLines(bytes.subarray(0, end))) return
      rest = bytes.subarray(end + 1)
      checkSize(file, `line ${position + 1}`, rest.length, LIMITS.lineBytes)
    }
    if (visitLines(rest) && depth !== 0) throw damagedFile(file, 'JSON', 'the array is never closed')
  }
}

const named = (names: unknown[], cells: unknown): Entry =>
  Object.fromEntries(names.map((name, i) => [name, Object(cells)[i]]))

/** The rows in a service's saved reply: GeoJSON's features, ERDDAP's table, CWMS's values, or its one list of objects. */
function rowsOfReply(json: Entry): unknown[] | undefined {
  const { features, table, values, units, name } = json
  if (Array.isArray(features)) return features.map((feature) => Object(feature).properties)
  const { columnNames, columnUnits, rows } = Object(table)
  if (Array.isArray(columnNames) && Array.isArray(rows)) {
    const names = columnNames.map((name, i) => (columnUnits?.[i] ? `${name} [${columnUnits[i]}]` : name))
    return rows.map((cells) => named(names, cells))
  }
  if (Array.isArray(json['value-columns']) && Array.isArray(values))
    return values.map((cells) => ({ ...named(['time', 'value', 'quality'], cells), units, tsid: name }))
  const members = Object.values(json).flatMap((member) =>
    isEntry(member) ? Object.values(member) : [member],
  )
  const lists = members.filter(
    (member) => Array.isArray(member) && member.length > 0 && member.every(isEntry),
  )
  return lists.length === 1 ? (lists[0] as unknown[]) : undefined
}

/** An array of objects; or an object of columns, or of `columns` and `data`, as pandas writes them. */
function rowsOf(json: unknown): unknown[] | undefined {
  if (!isEntry(json)) return Array.isArray(json) ? json : undefined
  const { columns, data, index } = json
  if (Array.isArray(data) && data.every(isEntry)) return data
  if (Array.isArray(columns) && Array.isArray(data))
    return data.map((cells, row) => ({
      ...(Array.isArray(index) && { index: index[row] }),
      ...named(columns, cells),
    }))
  const ofReply = rowsOfReply(json)
  if (ofReply) return ofReply
  const lists = Object.entries(json)
  if (lists.length === 0 || !lists.every(([, list]) => typeof list === 'object' && list !== null))
    return undefined
  // pandas' orient="index" has an object for each row, under its time or number.
  const isRowKey = (key: string, k: number): boolean => key === String(k) || /^\d{10}|^\d{4}-\d\d-/.test(key)
  if (
    lists.every(
      ([key, row], k) =>
        isRowKey(key, k) && isEntry(row) && Object.keys(row).some((name) => /^\D/.test(name)),
    )
  )
    return lists.map(([index, row], k) => ({ ...(index !== String(k) && { index }), ...(row as Entry) }))
  const keys = [...new Set(lists.flatMap(([, list]) => Object.keys(list as Entry)))]
  const keyed = keys.some((key, row) => key !== String(row))
  return keys.map((key) => ({
    ...(keyed && { index: key }),
    ...Object.fromEntries(lists.map(([name, list]) => [name, (list as Entry)[key]])),
  }))
}

async function parseDocument(source: ByteSource, encoding: string | undefined): Promise<unknown> {
  const text = decodeText(await wholeDocument(source), encoding)
  checkDepth(source.name, text)
  try {
    return parseJson(text)
  } catch (error) {
    throw damagedFile(source.name, 'JSON', error)
  }
}

function entriesOfDocument(file: string, json: unknown): Entries {
  const rows = rowsOf(json)
  if (!rows?.every(isEntry))
    throw new Error(
      `${file} is JSON but not a table. A table is an array of objects, such as [{"time": "2024-03-04", "value": 1}].`,
    )
  return async (visit) => void rows.every((entry, row) => visit(entry, row + 1) !== false)
}

export async function openJson(source: ByteSource, { encoding }: { encoding?: string }): Promise<Sheet> {
  const file = source.name
  const start = decodeUtf8OrWindows(await firstChunk(textChunks(source, encoding)))
  const lines = start
    .trim()
    .split('\n', 3)
    .map((line) => line.trim())
  const [first, second] =
    lines[0] === '[' ? [entryOnLine(lines[1] ?? ''), true] : [entryOnLine(lines[0]), lines.length > 1]
  const byLine = Boolean(
    first && (second || !Object.values(first).some((value) => typeof value === 'object' && value !== null)),
  )
  const json = byLine ? undefined : await parseDocument(source, encoding)
  const series = waterServicesSeries(json)
  if (series) return stackedSheet(source, 'USGS JSON', 'row', series)
  const entries = byLine ? entriesByLine(source, encoding) : entriesOfDocument(file, json)
  const keys = new Set<string>()
  let count = 0
  await entries((entry) => {
    for (const key of Object.keys(entry)) keys.add(key)
    return ++count < HEAD_ROWS || !byLine
  })
  if (count === 0) throw new Error(`${file} holds no rows.`)
  // An object puts keys such as "12" first, whatever their place in the file.
  const placeOf = (key: string): number => start.indexOf(`${JSON.stringify(key)}:`) >>> 0
  const names = [...keys].sort((a, b) => (byLine ? placeOf(a) - placeOf(b) : 0))
  const scan: Sheet['scan'] = (visit) =>
    entries((entry, position) =>
      visit(
        new CellRow(
          position,
          names.map((name) => (Object.hasOwn(entry, name) ? storedCell(entry[name]) : null)),
        ),
      ),
    )
  return {
    file,
    container: 'JSON',
    position: byLine ? 'line' : 'row',
    head: await readHead(scan),
    names,
    expectedRows: count,
    warnings: [],
    scan,
  }
}
