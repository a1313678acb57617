/** All that a session needs from where it runs. */

/** The cells of a notebook. A Jupyter kernel is one of these. */
export interface Cells {
  readonly busy: boolean
  /** The id of the running cell, if it has one. */
  readonly cellId: string | undefined
  /** Whether a person is likely to be looking at the editor. */
  readonly hasFrontEnd: boolean
  /** What notices quote code in. The default is TypeScript. */
  readonly language?: 'typescript' | 'python'
  /** Resolves when the running cell ends. */
  cellFinished(): Promise<void>
  /** The name of a variable that holds this object. */
  nameOf(value: object): string | undefined
}

/** A page that has no cells and no console passes `{}`. */
export interface SessionHost {
  cells?(): Cells | undefined
  /** Says something where the code runs, since there may be no editor in sight. */
  print?(level: 'info' | 'warning' | 'error', text: string): void
}

/** Where one series' script is kept. */
export interface ScriptStore {
  /** As the user would name it. */
  readonly name: string
  /** Tells it from every other store. */
  readonly path: string
  /** Undefined if there is no script yet. */
  read(): string | undefined
  /** Whole or not at all. */
  write(text: string): void
  /** Runs `work` while nobody else can write. */
  locked?(work: () => void): void
  /** How the script should name a data file. */
  relative?(file: string): string
  /** The scripts beside it, among which that of a renamed data file may be. */
  neighbours?(): ScriptStore[]
}
