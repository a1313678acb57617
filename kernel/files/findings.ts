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

interface Entry {
  /** The column that it is about, if not the whole file. */
  column: string | undefined
  kind: 'note' | 'correction' | 'rows'
  /** Undefined while no row has shown it. */
  text(): string | undefined
  finding?: Finding
}

/** What a read had to assume or skip. A million bad rows make one warning, not a million. */
export class Findings {
  constructor(
    private readonly sheet: Sheet,
    private readonly entries: Entry[] = [],
    private readonly column?: string,
  ) {}

  /** The same findings, for one column: it is told what concerns the file, but not what concerns other columns. */
  about(column: string): Findings {
    return new Findings(this.sheet, this.entries, column)
  }

  /** Findings that nobody will be told of. */
  unreported(): Findings {
    return new Findings(this.sheet)
  }

  /** Something that is not about particular rows. */
  note(text: string): void {
    this.add('note', text)
  }

  /** Says how the file is read otherwise than when scripts had format 1. It is told only to those who replay one. */
  correction(clause: string): void {
    this.add('correction', clause)
  }

  /** Declares something that rows may show. It is reported only if one does. */
  kind(describe: (finding: Finding) => string): Finding {
    const finding = new Finding(describe)
    const text = (): string | undefined => (finding.count > 0 ? describe(finding) : undefined)
    this.entries.push({ column: this.column, kind: 'rows', text, finding })
    return finding
  }

  corrections(): string[] {
    const own = this.entries.filter(({ column = this.column }) => column === this.column)
    const clauses = own.flatMap(({ kind, text }) => (kind === 'correction' ? text()! : []))
    return [...(this.sheet.corrections ?? []), ...clauses]
  }

  warnings(): string[] {
    return this.warningsOf(this.column === undefined ? [] : [this.column])
  }

  /** The warnings about the file and these columns. If there are several, each warning names its own. */
  warningsOf(columns: string[]): string[] {
    const { file, position, warnings } = this.sheet
    const told = ['note', 'rows'].flatMap((wanted) =>
      this.entries.flatMap(({ column, kind, text, finding }) => {
        const said = kind === wanted && (column === undefined || columns.includes(column)) && text()
        if (!said) return []
        const lines = finding ? `, ${position}${finding.count > 1 ? 's' : ''} ${finding.lines}` : ''
        const named = column !== undefined && columns.length > 1 ? `, column ${quote(column)}` : ''
        return `${file}${lines}${named}: ${said}`
      }),
    )
    return [...new Set([...warnings.map((note) => `${file}: ${note}`), ...told])]
  }

  private add(kind: Entry['kind'], text: string): void {
    const { column, entries } = this
    if (!entries.some((entry) => entry.kind === kind && entry.column === column && entry.text() === text))
      entries.push({ column, kind, text: () => text })
  }
}
