import type { Json } from '../sockets/messages'

const SESSION = 1

/** The cells that this kernel has run, for a console's up arrow. */
export class History {
  private readonly cells: { count: number; code: string; result: unknown }[] = []

  add(count: number, code: string, result: unknown = null): void {
    this.cells.push({ count, code, result })
  }

  /** Answers a `history_request`. */
  find({
    hist_access_type: access,
    session,
    start,
    stop,
    n,
    pattern = '*',
    unique,
    output,
  }: Json): unknown[] {
    let found = this.cells
    if (access === 'range') {
      const isOurs = !session || session === SESSION
      found = found.filter(
        ({ count }) => isOurs && count >= Number(start ?? 0) && count < Number(stop ?? Infinity),
      )
    } else if (access === 'search') {
      const glob = String(pattern)
        .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
        .replaceAll('?', '.')
        .replace(/\*+/g, '.*')
      const matcher = new RegExp(`^${glob}$`, 's')
      found = found.filter(({ code }) => matcher.test(code))
      if (unique)
        found = found.filter((cell, _, all) => all.findLast(({ code }) => code === cell.code) === cell)
    }
    if (access !== 'range' && typeof n === 'number') found = found.slice(Math.max(0, found.length - n))
    return found.map(({ count, code, result }) => [SESSION, count, output ? [code, result] : code])
  }
}
