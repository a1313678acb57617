import type { ReadTableOptions } from '../options'
import { looksLikeDate } from '../times/date-text'
import { ByteRow } from './byte-row'
import { CHUNK_BYTES, firstChunk, isGzip, textChunks, type ByteSource } from './byte-source'
import { asUtf8, detectUnicode, latin1 } from './decode-text'
import { findRuns, roomForRuns, type RunReader, type Runs } from './plain-runs'
import { HEAD_ROWS, readHead, textsOf, type RowVisitor, type Sheet } from './sheet'

/** In order of preference: a comma in a file that also splits well on another mark is a decimal comma. */
const SEPARATORS: Record<string, string> = {
  '\t': 'tab',
  ';': 'semicolon',
  '|': 'bar',
  ',': 'comma',
  ' ': 'space',
}

const SAMPLE_ROWS = 400

/** How well a separator fits: the rows in which it sets a date apart, then the rows of its commonest width. */
function fit(
  file: string,
  sample: Uint8Array,
  whole: boolean,
  separator: string,
): { dated: number; even: number } {
  const widths = new Map<number, number>()
  let dated = 0
  let rows = 0
  const visit: RowVisitor = (row) => {
    if (row.text(0).startsWith('#') && row.text(0).length > 1) return true
    if (row.length > 1) {
      widths.set(row.length, (widths.get(row.length) ?? 0) + 1)
      const texts = Array.from({ length: Math.min(row.length, 100) }, (_, column) => row.text(column))
      // Split on spaces, '2024-01-01 00:00,1.5' sets a date apart too, but no number.
      if (texts.some(looksLikeDate) && (separator !== ' ' || texts.some((text) => /^-?[\d.,]+$/.test(text))))
        dated++
    }
    return ++rows < SAMPLE_ROWS
  }
  try {
    new ByteRow(file, separator).visitAll(sample, whole, visit)
  } catch {
    // Over a limit with this separator. If no other fits, the real scan reports it.
  }
  return { dated, even: Math.max(0, ...widths.values()) }
}

function findSeparator(file: string, sample: Uint8Array, whole: boolean): string {
  const fits = Object.keys(SEPARATORS)
    .filter((separator) => sample.includes(separator.charCodeAt(0)))
    .map((separator) => ({ separator, ...fit(file, sample, whole, separator) }))
  const spaces = fits.at(-1)?.separator === ' ' ? fits.pop() : undefined
  const [best] = fits.sort((a, b) => b.dated - a.dated || b.even - a.even)
  if (spaces && spaces.dated > 2 * (best?.dated ?? 0) + 1 && spaces.even >= (best?.even ?? 0) * 0.9)
    return ' '
  const text = latin1(sample.subarray(0, 65_536))
  // Rows of bare numbers have no date to show them, and the prose above them has commas.
  const bare = text.match(/^ *-?[\d.]+( +-?[\d.]+){2}[^,;|\t\r\n]*$/gm)?.length ?? 0
  if (spaces && bare > (best?.even ?? 0) && !best?.dated) return ' '
  if (best?.even) return best.separator
  return spaces && (spaces.dated || /^ *-?[\d.:]+( +-?[\d.]+)+ *\r?$/m.test(text.slice(0, 8192))) ? ' ' : ','
}

function fromLine(text: Uint8Array, line: number): Uint8Array {
  let start = 0
  for (let next; line > 1 && (next = text.indexOf(10, start) + 1) > 0; line--) start = next
  return text.subarray(start)
}

function refuseBinary(file: string, sample: Uint8Array): void {
  const start = sample.subarray(0, 4096)
  const controls = start.filter((byte) => byte > 0 && byte < 9).length
  if (controls > 8 + start.length / 200)
    throw new Error(
      `${file} is a binary file of a kind that Gaugebook does not read. Export it as CSV from the program that made it.`,
    )
}

/** Filled and used without a pause between, so all reads can share it. */
let room: Runs | undefined

/** Hands over each run whose first row has just been visited. The runs' places are `offset` less than the row's. */
function runSkipper(row: ByteRow, runs: Runs, offset: number, reader: RunReader): (start: number) => number {
  const { list } = runs
  let k = 0
  return (start) => {
    while (k < list.length && list[k] + offset < start) k += 4
    if (k === list.length || list[k] + offset > start || !reader.take(runs, list[k + 2], list[k + 3]))
      return 0
    row.line += list[k + 3] - 1
    return list[k + 1] + offset
  }
}

async function isAsStored(source: ByteSource, encoding: string | undefined): Promise<boolean> {
  const start = await source.read(0, 2048)
  return !encoding && !isGzip(start) && !detectUnicode(start)?.encoding.startsWith('utf-16')
}

/** Text with one row a line, whose separator is known. */
export async function delimitedSheet(
  source: ByteSource,
  encoding: string | undefined,
  separator: string,
  container: string,
  headRows = HEAD_ROWS,
): Promise<Sheet> {
  const file = source.name
  let rowBytes = 1

  async function scan(visit: RowVisitor, _?: number[], reader?: RunReader): Promise<void> {
    const row = new ByteRow(file, separator)
    let buffer = new Uint8Array(0)
    let rest = buffer
    let index = 0
    // The thread reads the file for itself, so it serves only where the bytes on disk are the text.
    const thread =
      reader && source.startRunsThread && (await isAsStored(source, encoding))
        ? source.startRunsThread(reader.plan)
        : undefined
    try {
      for await (const chunk of textChunks(source, encoding)) {
        let bytes = chunk
        if (rest.length > 0) {
          const filled = rest.length + chunk.length
          if (filled > buffer.length) buffer = new Uint8Array(filled + 4096)
          buffer.set(rest)
          buffer.set(chunk, rest.length)
          bytes = buffer.subarray(0, filled)
        }
        const found = thread && (await thread.runsOf(index++))
        const runs =
          reader &&
          (found ?? findRuns(chunk, reader.plan, (room = roomForRuns(chunk.length, reader.plan, room))))
        const unfinished = row.visitAll(
          bytes,
          false,
          visit,
          runs && runSkipper(row, runs, rest.length, reader),
        )
        if (unfinished < 0) return
        rest = bytes.slice(unfinished)
      }
    } finally {
      thread?.stop()
    }
    row.visitAll(rest, true, visit)
  }

  const head = await readHead(scan, headRows)
  const measured = head.slice(head.length >> 1)
  for (const row of measured) rowBytes += (textsOf(row).join().length + 1) / measured.length
  const expectedRows = Math.ceil((1.15 * source.size) / rowBytes)
  return { file, container, position: 'line', separator, head, expectedRows, warnings: [], scan }
}

/** Opens text with one row a line. `start` is the file's first chunk as it is on disk, once unpacked. */
export async function openDelimited(
  source: ByteSource,
  start: Uint8Array,
  { delimiter, encoding, headerLine, firstDataLine }: ReadTableOptions,
): Promise<Sheet> {
  const sample = await firstChunk(textChunks(source, encoding))
  if (!delimiter) refuseBinary(source.name, sample)
  const separator =
    delimiter ??
    findSeparator(source.name, fromLine(sample, firstDataLine ?? headerLine ?? 1), start.length < CHUNK_BYTES)
  const isUtf8 = (): boolean => asUtf8(sample.subarray(0, sample.lastIndexOf(10) + 1)) !== undefined
  const found = encoding ?? detectUnicode(start)?.encoding ?? (isUtf8() ? 'utf-8' : 'Windows-1252')
  const container = `${SEPARATORS[separator] ?? `"${separator}"`}-separated text, ${found.replace(/^utf.*/, (name) => name.toUpperCase())}`
  return delimitedSheet(
    source,
    encoding,
    separator,
    container,
    HEAD_ROWS + (firstDataLine ?? headerLine ?? 0),
  )
}
