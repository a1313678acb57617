/**
 * The fast way through delimited text. Most rows differ from the one above only in their time of day and their
 * numbers. A run is such rows: its first is read like any other, and says what the rest mean. Finding runs needs
 * nothing but the bytes, so another thread can do it. The loops are written out because they are the whole cost.
 */
import { clockMs } from '../times/date-text'

/** What a column holds in a run. A role from VALUE up is the number of a column of values, counted from there. */
export const Role = { ANY: 0, SAME: 1, CLOCK: 2, VALUE: 3 } as const

export interface RunPlan {
  separator: number
  /** For each column. Cells after the last must be empty. */
  roles: Uint16Array
  /** Each column of values' decimal mark. */
  marks: Uint8Array
}

/** The runs of some bytes, and their rows. */
export interface Runs {
  /** For each run: where its first row starts, where its last ends, its first row's index, and its count of rows. */
  list: number[]
  /** Each row's time of day. */
  clocks: Int32Array
  /** Column k of row i is at k * clocks.length + i. */
  values: Float64Array
  decimals: Uint8Array
}

/** Whoever takes the rows of runs, in place of being shown each. */
export interface RunReader {
  plan: RunPlan
  /** Called after the run's first row has been visited. Returns false to be shown the rest one by one. */
  take(runs: Runs, first: number, count: number): boolean
}

const [LF, CR, SPACE, QUOTE, HASH, MINUS, DOT, SLASH, ZERO, COLON] = [10, 13, 32, 34, 35, 45, 46, 47, 48, 58]
const [A, M, P, LOWER_CASE] = [97, 109, 112, 32]
const { ANY, CLOCK, VALUE } = Role
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))

/** Room for the rows of so many bytes. `old` is used again if it is large enough. */
export function roomForRuns(bytes: number, { marks }: RunPlan, old?: Runs): Runs {
  const rows = Math.ceil(bytes / (marks.length + 5)) + 1
  if (old && old.clocks.length >= rows && old.values.length >= old.clocks.length * marks.length) return old
  const cells = rows * marks.length
  return {
    list: [],
    clocks: new Int32Array(rows),
    values: new Float64Array(cells),
    decimals: new Uint8Array(cells),
  }
}

/** Finds the runs among the whole lines after the first, which may lack its start. */
export function findRuns(bytes: Uint8Array, plan: RunPlan, runs: Runs): Runs {
  const finder = new RunFinder(bytes, plan, runs)
  const end = bytes.lastIndexOf(LF) + 1
  runs.list = []
  for (let start = bytes.indexOf(LF) + 1, row = 0; start < end;) {
    let next = finder.learn(start) ? finder.read(start, row) : -1
    if (next < 0) {
      start = bytes.indexOf(LF, start) + 1
      continue
    }
    let count = 1
    for (let after; next < end && (after = finder.read(next, row + count)) >= 0; count++) next = after
    if (count > 1) {
      runs.list.push(start, next, row, count)
      row += count
    }
    start = next
  }
  return runs
}

class RunFinder {
  private readonly view: DataView
  /** For each column, where the first row has the bytes that the others must repeat, and how many. */
  private readonly starts: Int32Array
  private readonly lengths: Int32Array
  /** The same for what follows the time of day in its cell. */
  private afterStart = 0
  private afterLength = 0
  private meridiem: string | undefined

  constructor(
    private readonly bytes: Uint8Array,
    private readonly plan: RunPlan,
    private readonly runs: Runs,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    this.starts = new Int32Array(plan.roles.length)
    this.lengths = new Int32Array(plan.roles.length)
  }

  /** Takes the row at `i` as the first of a run, if it can be one. */
  learn(i: number): boolean {
    const { bytes, starts, lengths } = this
    const { roles, separator } = this.plan
    for (let column = 0; column < roles.length; column++) {
      const end = this.cellEnd(i)
      if (end < 0 || (bytes[end] !== separator && column < roles.length - 1)) return false
      starts[column] = i
      lengths[column] = end - i
      if (roles[column] === CLOCK) {
        let colon = i
        while (colon < end && bytes[colon] !== COLON) colon++
        let [clock, after] = [colon, colon]
        while (clock > i && clock > colon - 2 && (bytes[clock - 1] - ZERO) >>> 0 < 10) clock--
        if (colon === end || clock === colon) return false
        while (after < end && bytes[after] >= DOT && bytes[after] <= COLON) after++
        lengths[column] = clock - i
        this.afterStart = after
        this.afterLength = end - after
        if (bytes[after] === SPACE) after++
        const isHalf = (bytes[after + 1] | LOWER_CASE) === M || bytes[after + 1] === DOT
        const letter = isHalf ? bytes[after] | LOWER_CASE : 0
        this.meridiem = letter === A ? 'a' : letter === P ? 'p' : undefined
      }
      i = end + 1
    }
    return true
  }

  /** Reads the row at `i` as number `row`. Returns where the next starts, or -1 if it is not of the run. */
  read(i: number, row: number): number {
    const { bytes } = this
    const { roles, separator, marks } = this.plan
    const { clocks, values, decimals } = this.runs
    if (bytes[i] < ZERO && this.mayBeComment(i)) return -1
    for (let column = 0; ;) {
      const role = roles[column]
      if (role >= VALUE) {
        while (bytes[i] === SPACE) i++
        const quoted = bytes[i] === QUOTE
        if (quoted) i++
        const negative = bytes[i] === MINUS
        const start = negative ? ++i : i
        let whole = 0
        let digit = 0
        let places = 0
        for (; (digit = bytes[i] - ZERO) >= 0 && digit <= 9; i++) whole = whole * 10 + digit
        let digits = i - start
        if (bytes[i] === marks[role - VALUE] && (quoted || bytes[i] !== separator)) {
          const fraction = ++i
          for (; (digit = bytes[i] - ZERO) >= 0 && digit <= 9; i++) whole = whole * 10 + digit
          digits += places = i - fraction
        }
        if (digits > 15 || (digits === 0 && (negative || i > start)) || (quoted && bytes[i++] !== QUOTE))
          return -1
        const at = (role - VALUE) * clocks.length + row
        values[at] = digits === 0 ? NaN : (negative ? -whole : whole) / POWERS_OF_TEN[places]
        decimals[at] = places
      } else if (role === ANY) {
        if ((i = this.cellEnd(i)) < 0) return -1
      } else {
        if (!this.repeats(i, this.starts[column], this.lengths[column])) return -1
        i += this.lengths[column]
        if (role === CLOCK && (i = this.clockAt(i, row)) < 0) return -1
      }
      if (++column === roles.length) break
      if (bytes[i++] !== separator) return -1
    }
    while (bytes[i] === separator) i++
    if (bytes[i] === CR) i++
    return bytes[i] === LF ? i + 1 : -1
  }

  private mayBeComment(i: number): boolean {
    while ((this.bytes[i] <= SPACE && this.bytes[i] !== LF) || this.bytes[i] === QUOTE) i++
    return this.bytes[i] === HASH || this.bytes[i] === SLASH
  }

  /** Where the cell at `i` ends. -1 if it has a quotation mark that does not simply enclose it. */
  private cellEnd(i: number): number {
    const { bytes } = this
    const { separator } = this.plan
    let byte = bytes[i]
    if (byte === QUOTE) {
      while ((byte = bytes[++i]) !== QUOTE) if (byte === LF || byte === CR) return -1
      return i + 1
    }
    for (; byte !== separator; byte = bytes[++i])
      if (byte <= QUOTE) {
        if (byte === LF || byte === CR) break
        if (byte === QUOTE) return -1
      }
    return i
  }

  private repeats(i: number, model: number, length: number): boolean {
    const { bytes, view } = this
    if (i + length > bytes.length) return false
    let k = 0
    for (; k + 4 <= length; k += 4)
      if (view.getInt32(i + k, true) !== view.getInt32(model + k, true)) return false
    for (; k < length; k++) if (bytes[i + k] !== bytes[model + k]) return false
    return true
  }

  private twoDigits(i: number): number {
    const high = this.bytes[i] - ZERO
    const low = this.bytes[i + 1] - ZERO
    return high >= 0 && high <= 9 && low >= 0 && low <= 9 ? high * 10 + low : 99
  }

  /** Reads H:MM, H:MM:SS or H:MM:SS.fff, and what must follow it. Returns where that ends, or -1. */
  private clockAt(i: number, row: number): number {
    const { bytes } = this
    const short = bytes[i + 1] === COLON
    const hour = short ? bytes[i] - ZERO : this.twoDigits(i)
    i += short ? 1 : 2
    if (bytes[i] !== COLON || hour < 0 || hour > (short ? 9 : 24)) return -1
    const minute = this.twoDigits(i + 1)
    let second = 0
    let ms = 0
    i += 3
    if (bytes[i] === COLON) {
      second = this.twoDigits(i + 1)
      i += 3
      if (bytes[i] === DOT) {
        const fraction = ++i
        for (let digit; (digit = bytes[i] - ZERO) >= 0 && digit <= 9; i++)
          if (i - fraction < 3) ms += digit * POWERS_OF_TEN[2 - i + fraction]
          else if (digit > 0) return -1
        if (i === fraction) return -1
      }
    }
    const clock = clockMs(hour, minute, second, ms, this.meridiem)
    if (!(clock >= 0) || !this.repeats(i, this.afterStart, this.afterLength)) return -1
    this.runs.clocks[row] = clock
    return i + this.afterLength
  }
}
