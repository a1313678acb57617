import { isUtf8 } from 'node:buffer'
import { detectUnicode } from './decode-text'
import type { Pace } from '../pace'
import { CellRow, readHead, textsOf, type RowVisitor, type Sheet } from './sheet'
import { looksLikeDate } from '../times/date-text'
import { ByteRow } from './byte-row'
import { CHUNK_BYTES, firstChunk, narrowChunks } from './byte-source'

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
  sample: Buffer,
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
      const texts = textsOf(row)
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

function findSeparator(file: string, sample: Buffer, whole: boolean): string {
  const fits = Object.keys(SEPARATORS)
    .filter((separator) => sample.includes(separator))
    .map((separator) => ({ separator, ...fit(file, sample, whole, separator) }))
  const spaces = fits.at(-1)?.separator === ' ' ? fits.pop() : undefined
  const [best] = fits.sort((a, b) => b.dated - a.dated || b.even - a.even)
  if (spaces && spaces.dated > 2 * (best?.dated ?? 0) + 1 && spaces.even >= (best?.even ?? 0) * 0.9)
    return ' '
  if (best?.even) return best.separator
  return spaces &&
    (spaces.dated || /^ *-?[\d.]+( +-?[\d.]+)+ *\r?$/m.test(sample.toString('latin1', 0, 8192)))
    ? ' '
    : ','
}

function refuseBinary(file: string, sample: Buffer): void {
  const start = sample.subarray(0, 4096)
  const controls = start.filter((byte) => byte > 0 && byte < 9).length
  if (controls > 8 + start.length / 200)
    throw new Error(
      `${file} is a binary file of a kind that Gaugebook does not read. Export it as CSV from the program that made it.`,
    )
}

/** Opens text with one row a line. `start` is the file's first chunk as it is on disk, once unpacked. */
export async function openDelimited(file: string, start: Buffer, size: number, pace: Pace): Promise<Sheet> {
  const sample = await firstChunk(narrowChunks(file, pace))
  refuseBinary(file, sample)
  const separator = findSeparator(file, sample, start.length < CHUNK_BYTES)

  async function scan(visit: RowVisitor): Promise<void> {
    const row = new ByteRow(file, separator)
    let buffer = Buffer.alloc(0)
    let kept = 0
    for await (const chunk of narrowChunks(file, pace)) {
      const filled = kept + chunk.length
      if (filled > buffer.length) buffer = Buffer.concat([buffer.subarray(0, kept)], filled + 4096)
      buffer.set(chunk, kept)
      const rest = row.visitAll(buffer.subarray(0, filled), false, visit)
      if (rest < 0) return
      kept = buffer.copy(buffer, 0, rest, filled)
    }
    row.visitAll(buffer.subarray(0, kept), true, visit)
  }

  const head: CellRow[] = await readHead(scan)
  const wholeLines = sample.subarray(0, sample.lastIndexOf('\n') + 1)
  const encoding = detectUnicode(start)?.encoding ?? (isUtf8(wholeLines) ? 'utf-8' : 'Windows-1252')
  let lines = 1
  for (let i = sample.indexOf(10); i >= 0; i = sample.indexOf(10, i + 1)) lines++
  return {
    file,
    container: `${SEPARATORS[separator]}-separated text, ${encoding.replace(/^utf.*/, (name) => name.toUpperCase())}`,
    position: 'line',
    separator,
    head,
    expectedRows: Math.ceil(lines * Math.max(1, (1.1 * size) / start.length)),
    warnings: [],
    scan,
  }
}
