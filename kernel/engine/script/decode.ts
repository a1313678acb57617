import { warnInCell } from '../host'
import { formatCount } from '../wording'

/** Just under the longest text that JavaScript can hold, so whatever could be written can be read. */
const MOST_BYTES = 500 * 2 ** 20

/** Call this before reading a file, so that a wrong one is refused without filling the memory. */
export function checkScriptSize(bytes: number): void {
  const megabytes = (count: number): string => `${formatCount(Math.ceil(count / 2 ** 20))} MB`
  if (bytes > MOST_BYTES)
    throw new RangeError(`It is ${megabytes(bytes)}, and a script is at most ${megabytes(MOST_BYTES)}.`)
}

/** The text of a script saved as UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. */
export function decodeScript(bytes: Uint8Array): string {
  checkScriptSize(bytes.length)
  // JSON starts with an ASCII character, so unmarked UTF-16 has a zero in one of its first two bytes.
  const [first, second] = bytes
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes)
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    warnInCell(
      'The QC script is not UTF-8, and was read as Windows-1252. If its notes look wrong, save it as UTF-8.',
    )
    const body = first === 0xef && second === 0xbb ? bytes.subarray(3) : bytes
    // Streaming avoids a short cut by which several Node releases read this encoding as Latin-1.
    return new TextDecoder('windows-1252').decode(body, { stream: true })
  }
}
