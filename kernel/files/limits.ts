const MB = 2 ** 20

/** What the readers refuse, so that a wrong file gets an error and not a dead kernel. See docs/files.md. */
export const LIMITS = {
  fileBytes: 8192 * MB,
  /** JSON, Arrow, XLE and each part of a workbook, after unpacking. */
  documentBytes: 500 * MB,
  /** A workbook or another zip archive, which is held in memory. */
  archiveBytes: 1024 * MB,
  lineBytes: MB,
  columns: 16_384,
  /** Cells of a table are objects, about 60 bytes each. */
  tableCells: 20_000_000,
}

export function formatBytes(bytes: number): string {
  return bytes >= 1024 * MB ? `${+(bytes / 1024 / MB).toFixed(1)} GB` : `${+(bytes / MB).toFixed(1)} MB`
}

/** Throws if `bytes` exceeds `limit`. `what` completes the sentence "... is 9 GB". */
export function checkSize(file: string, what: string, bytes: number, limit: number): void {
  if (bytes > limit)
    throw new Error(
      `${file}: ${what} is ${formatBytes(bytes)}, over the limit of ${formatBytes(limit)}. Split the data into smaller files.`,
    )
}
