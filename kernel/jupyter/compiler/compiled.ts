// What the compiler thread returns. Lines and columns count from 0, in the text that the user wrote.

export interface Problem {
  /** A local file that the cell imports; absent for the cell itself. */
  file?: string
  line: number
  column: number
  length: number
  /** The text of that line. */
  source: string
  message: string
  syntax: boolean
}

/** JavaScript, with its source and the map between them. */
export interface Script {
  code: string
  source: string
  map: string
  /** Lines that the compiler saw above the source, which the map counts too. */
  hiddenLines: number
}

export interface Import {
  specifier: string
  line: number
  /** Each variable, with the export that it stands for. `*` is the whole module. */
  bindings: [variable: string, exported: string, mayChange: boolean][]
}

export interface CompiledCell {
  /** The body of an async function of `__cell` (a `CellRuntime`) and `__vars` (the notebook's variables). */
  script: Script
  imports: Import[]
  /** The `var`s that start as undefined, each with the step that declares it. */
  hoisted: [variable: string, step: number][]
  /** The line that each step starts on: a top-level statement, or one variable of it. */
  lines: number[]
  /** The local TypeScript files in reach of the notebook, as CommonJS, by path. */
  modules: Record<string, Script>
}

export type Compilation = CompiledCell | { problems: Problem[] }

export interface Completion {
  start: number
  end: number
  matches: { text: string; kind: string }[]
}

export interface Compiler {
  /** Checks a cell against the cells before it. What it declares counts only after `commit`. */
  compile(code: string): Compilation
  /** Keeps the declarations of the last compiled cell: all, or those of the first few steps, which ran. */
  commit(steps?: number): void
  complete(code: string, position: number): Completion
  /** The type and the doc comment of the name at `position`, or else of the function being called there. */
  inspect(code: string, position: number): { signature: string; documentation: string } | undefined
  completeness(code: string): { status: 'complete' | 'invalid' } | { status: 'incomplete'; indent: string }
}
