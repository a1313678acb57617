import { decodeUtf8OrWindows, latin1 } from './decode-text'
import { formatBytes, LIMITS } from '../limits'
import type { Row, RowVisitor } from './sheet'

const [TAB, LF, CR, SPACE, QUOTE, HASH] = [9, 10, 13, 32, 34, 35]

/** A quote still open after this many bytes and a line break was a stray one. */
const LONGEST_QUOTED_BYTES = 65_536

const NEEDS_MORE = -1
const NOT_QUOTED = -2

/**
 * A row of delimited text, as positions in its bytes. Written by hand because CSV libraries make a string
 * of every cell, which alone takes longer than pandas' whole read; here only the cells asked for are decoded.
 * A separator of ' ' means any run of spaces and tabs, and a line break makes each line one cell, quotes and all.
 */
export class ByteRow implements Row {
  line = 1
  length = 0
  /** Line breaks inside this row's quoted cells. */
  breaks = 0
  /** False for a last line with no line break after it, which may have been cut short. */
  terminated = true
  bytes: Uint8Array = new Uint8Array(0)
  /** Cell i is bytes[starts[i]] up to bytes[ends[i]], without its quotes. */
  starts: Int32Array = new Int32Array(16)
  ends: Int32Array = new Int32Array(16)
  private readonly separator: number

  constructor(
    private readonly file: string,
    separator: string,
  ) {
    this.separator = separator.charCodeAt(0)
  }

  cell(column: number): string {
    return this.text(column)
  }

  text(column: number): string {
    if (column >= this.length) return ''
    const { bytes } = this
    let start = this.starts[column]
    let end = this.ends[column]
    const quoted = start > 0 && bytes[start - 1] === QUOTE
    // Also drops the NULs and Ctrl-Z with which loggers and DOS pad a file.
    while (start < end && bytes[start] <= SPACE) start++
    while (end > start && bytes[end - 1] <= SPACE) end--
    if (start === end) return ''
    let high = 0
    for (let i = start; i < end; i++) high |= bytes[i]
    const text =
      high < 0x80 ? latin1(bytes, start, end) : decodeUtf8OrWindows(bytes.subarray(start, end)).trim()
    return quoted ? text.replaceAll('""', '"') : text
  }

  /**
   * Visits each whole row of `bytes`. Returns where the unfinished rest begins, or -1 if the visitor ended
   * the scan. `last` says that no more bytes follow. `skip` is told where each visited row starts, and may
   * return a later place from which to go on.
   */
  visitAll(bytes: Uint8Array, last: boolean, visit: RowVisitor, skip?: (start: number) => number): number {
    this.bytes = bytes
    let position = 0
    while (position < bytes.length) {
      const next = this.split(position, last)
      if ((next === NEEDS_MORE ? bytes.length : next) - position > LIMITS.lineBytes)
        throw this.refusal(`is longer than the limit of ${formatBytes(LIMITS.lineBytes)}`)
      if (next === NEEDS_MORE) break
      if (visit(this) === false) return -1
      this.line += 1 + this.breaks
      position = skip ? Math.max(next, skip(position)) : next
    }
    return position
  }

  private refusal(reason: string): Error {
    return new Error(
      `${this.file}, line ${this.line}: the line ${reason}. Check that this is a table, with one row a line.`,
    )
  }

  /** Finds the cells of the row at `from`, and returns where the next row starts. */
  private split(from: number, last: boolean): number {
    const { bytes, starts, ends, separator } = this
    const size = bytes.length
    const otherSeparator = separator === SPACE ? TAB : separator
    let count = 0
    let i = from
    this.breaks = 0
    for (;;) {
      if (count === starts.length) {
        if (count >= LIMITS.columns)
          throw this.refusal(`has more than the limit of ${LIMITS.columns} columns`)
        this.starts = new Int32Array(2 * count)
        this.ends = new Int32Array(2 * count)
        return this.split(from, last)
      }
      while (i < size && (bytes[i] === SPACE || (bytes[i] === TAB && separator !== TAB))) i++
      const close =
        i < size && bytes[i] === QUOTE && separator !== LF
          ? this.closingQuote(i, last, bytes[from] === HASH)
          : NOT_QUOTED
      if (close === NEEDS_MORE) return NEEDS_MORE
      starts[count] = close < 0 ? i : i + 1
      if (close >= 0) i = close
      let byte = LF
      for (; i < size; i++) {
        byte = bytes[i]
        if (byte === separator || (byte <= CR && (byte === LF || byte === CR || byte === otherSeparator)))
          break
      }
      ends[count++] = close < 0 ? i : close
      if (!last && i + 1 >= size) return NEEDS_MORE
      if (i < size && byte !== LF && byte !== CR) {
        i++
        continue
      }
      this.length = count
      this.terminated = i < size
      if (i >= size) return size
      if (byte === LF) return i + 1
      // Python's csv module on Windows ends lines with CR CR LF.
      if (bytes[i + 1] === CR && !last && i + 2 >= size) return NEEDS_MORE
      return bytes[i + 1] === LF ? i + 2 : bytes[i + 1] === CR && bytes[i + 2] === LF ? i + 3 : i + 1
    }
  }

  /** A quote opens a cell only if its partner ends one. Any other is text, and cannot swallow the rows below. */
  private closingQuote(open: number, last: boolean, oneLine: boolean): number {
    const { bytes, separator } = this
    const size = bytes.length
    let breaks = 0
    for (let i = open + 1; i < size; i++) {
      const byte = bytes[i]
      if (byte > QUOTE) continue
      if (byte === LF || (byte === CR && bytes[i + 1] !== LF)) {
        if (oneLine || i - open > LONGEST_QUOTED_BYTES) return NOT_QUOTED
        breaks++
      }
      if (byte !== QUOTE) continue
      let after = i + 1
      if (after < size && bytes[after] === QUOTE) {
        i++
        continue
      }
      while (after < size && bytes[after] === SPACE && separator !== SPACE) after++
      if (after >= size && !last) return NEEDS_MORE
      const next = after < size ? bytes[after] : LF
      if (next !== separator && next !== LF && next !== CR && next !== TAB) return NOT_QUOTED
      this.breaks += breaks
      return i
    }
    return last ? NOT_QUOTED : NEEDS_MORE
  }
}
