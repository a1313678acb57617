export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252'

/** Windows-1252 at 0x80 to 0x9F. Several Node 20 and 22 releases decode that label as Latin-1, losing these. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** One character for each byte. */
export function latin1(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = ''
  if (end - start < 13) for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i])
  else
    for (let i = start; i < end; i += 8192)
      text += String.fromCharCode.apply(null, bytes.subarray(i, Math.min(end, i + 8192)) as never)
  return text
}

const windows1252 = (bytes: Uint8Array): string =>
  latin1(bytes).replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80])

/** The text, if the bytes are valid UTF-8. */
export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes)
  } catch {
    return undefined
  }
}

/** Decodes the successive chunks of a file. */
export function streamDecoder(encoding: string): (bytes: Uint8Array) => string {
  const decoder = new TextDecoder(encoding)
  return decoder.encoding === 'windows-1252'
    ? windows1252
    : (bytes) => decoder.decode(bytes, { stream: true })
}

/** What the first bytes show: a byte-order mark, or the zero in every other byte of unmarked UTF-16. */
export function detectUnicode(head: Uint8Array): { encoding: Encoding; markLength: number } | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return { encoding: 'utf-8', markLength: 3 }
  if (head[0] === 0xff && head[1] === 0xfe) return { encoding: 'utf-16le', markLength: 2 }
  if (head[0] === 0xfe && head[1] === 0xff) return { encoding: 'utf-16be', markLength: 2 }
  const pairs = Math.min(head.length, 2048) >> 1
  const zeros = [0, 0]
  for (let i = 0; i < 2 * pairs; i++) if (head[i] === 0) zeros[i & 1]++
  if (zeros[1] > pairs / 2 && zeros[0] < pairs / 20) return { encoding: 'utf-16le', markLength: 0 }
  if (zeros[0] > pairs / 2 && zeros[1] < pairs / 20) return { encoding: 'utf-16be', markLength: 0 }
  return undefined
}

/** Bytes that are valid UTF-8 are read as such; any others as Windows-1252, where every byte has a meaning. */
export function decodeUtf8OrWindows(bytes: Uint8Array): string {
  return asUtf8(bytes) ?? windows1252(bytes)
}

/** The text of a whole file saved as UTF-8, UTF-16 or Windows-1252, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, given?: string): string {
  const { encoding = 'utf-8', markLength = 0 } = detectUnicode(bytes) ?? {}
  if (given && markLength === 0) return streamDecoder(given)(bytes)
  const body = bytes.subarray(markLength)
  return encoding === 'utf-8' ? decodeUtf8OrWindows(body) : new TextDecoder(encoding).decode(body)
}

/** Full-width digits and signs, as East Asian keyboards type them, in ASCII. NFKC would also turn m³ into m3. */
export function halfWidth(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (character) => character.normalize('NFKC'))
}
