import type { ByteSource } from './byte-source'
import { CellRow, HEAD_ROWS, type ColumnFacts, type Sheet } from './sheet'

/** One series of a file that gives each its own list of times. */
export interface ListedSeries extends ColumnFacts {
  name: string
  /** What tells it from another of the same name: its site, its statistic, its method. */
  identity: (string | undefined)[]
  points: { line: number; time: string; value: string; flags: string[] }[]
}

/** Each series' name, with as much of its identity as tells it from its namesakes. */
function distinctNames(all: ListedSeries[]): string[] {
  return all.map(({ name, identity }) => {
    const namesakes = all.filter((other) => other.name === name)
    const telling = identity.filter(
      (part, k) => part && namesakes.some((other) => other.identity[k] !== part),
    )
    return [name, ...telling].join(' ')
  })
}

/** Such series as one sheet: a column of times, then each one's values and flags. A row belongs to one series. */
export function stackedSheet(
  source: ByteSource,
  container: string,
  position: Sheet['position'],
  listed: ListedSeries[],
): Sheet {
  const all = listed.filter(({ points }) => points.length > 0)
  if (all.length === 0) throw new Error(`${source.name} is ${container} with no readings in it.`)
  const names = distinctNames(all)

  function visitRows(visit: (row: CellRow) => boolean | void, most: number): void {
    const row = new CellRow(0, new Array(1 + 2 * all.length))
    for (const [k, { points }] of all.entries()) {
      source.pace(k, all.length)
      row.cells.fill(null)
      for (const { line, time, value, flags } of points.slice(0, most)) {
        row.line = line
        row.cells[0] = time
        row.cells[1 + 2 * k] = value || 'NaN'
        row.cells[2 + 2 * k] = flags.join(',')
        if (visit(row) === false) return
      }
    }
  }

  const head: CellRow[] = []
  visitRows((row) => void head.push(new CellRow(row.line, [...row.cells])), Math.ceil(HEAD_ROWS / all.length))
  return {
    ...{ file: source.name, container, position, head },
    names: ['time', ...names.flatMap((name) => [name, `${name} flags`])],
    facts: [
      {},
      ...all.flatMap(({ name, unit, aliases = [], noDataNumbers }, k) => [
        { unit, noDataNumbers, aliases: [name, ...aliases], sparse: true },
        { flagsOf: 1 + 2 * k },
      ]),
    ],
    expectedRows: Math.max(...all.map(({ points }) => points.length)),
    warnings: [],
    scan: async (visit) => visitRows(visit, Infinity),
  }
}
