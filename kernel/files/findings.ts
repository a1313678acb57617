import type { Sheet } from './bytes/sheet'

const RUNS_LISTED = 8

/** A cell's text, quoted and cut to a length that suits a message. */
export function quote(text: string, longest = 60): string {
  return JSON.stringify(text.length > longest ? `${text.slice(0, longest)}…` : text)
}

/** Quoted names, for a message that offers a choice. */
export function choices(names: readonly string[]): string {
  const listed = names.slice(0, 60).map((name) => quote(name, 200))
  return (
    listed.join(', ') + (names.length > listed.length ? `, and ${names.length - listed.length} more` : '')
  )
}

/** One kind of oddity in a file, with the lines where it was seen. */
export class Finding {
  count = 0
  /** The text first given to {@link add}. */
  example = ''
  private readonly runs: [first: number, last: number][] = []
  private more = false

  constructor(readonly describe: (finding: Finding) => string) {}

  add(line: number, example = ''): void {
    if (this.count++ === 0) this.example = example
    const run = this.runs.at(-1)
    if (run && line >= run[0] && line <= run[1] + 1) run[1] = Math.max(line, run[1])
    else if (this.runs.length < RUNS_LISTED) this.runs.push([line, line])
    else this.more = true
  }

  get first(): number {
    return this.runs[0][0]
  }

  get lines(): string {
    const runs = this.runs.map(([first, last]) => (first === last ? first : `${first}-${last}`))
    return runs.join(', ') + (this.more ? ', …' : '')
  }
}

/** What a read had to assume or skip. A million bad rows make one warning, not a million. */
export class Findings {
  private readonly notes = new Set<string>()
  private readonly kinds: Finding[] = []

  constructor(private readonly sheet: Sheet) {}

  /** Something about the file as a whole. */
  note(text: string): void {
    this.notes.add(text)
  }

  /** Declares something that rows may show. It is reported only if one does. */
  kind(describe: (finding: Finding) => string): Finding {
    const finding = new Finding(describe)
    this.kinds.push(finding)
    return finding
  }

  warnings(): string[] {
    const { file, position, warnings } = this.sheet
    return [
      ...[...warnings, ...this.notes].map((note) => `${file}: ${note}`),
      ...this.kinds
        .filter(({ count }) => count > 0)
        .map(
          (found) =>
            `${file}, ${position}${found.count > 1 ? 's' : ''} ${found.lines}: ${found.describe(found)}`,
        ),
    ]
  }
}
