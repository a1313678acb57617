/** Text as a part of a file's name, on any system. It may come out empty. */
export function fileSafe(text: string): string {
  const safe = text
    .normalize('NFC')
    .replace(/[^\p{L}\p{M}\p{N}.-]+/gu, '_')
    .replace(/^[._-]+|[._]+$/g, '')
  // Windows keeps these names for devices, whatever follows the dot.
  return safe.replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_')
}
