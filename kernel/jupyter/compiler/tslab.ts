// The only file that knows tslab's insides. tslab carries declarations from cell to cell, completes and inspects.
// It has no options, so it is given a compiler in which a few functions are ours.
import { createRequire } from 'node:module'
import ts from '@tslab/typescript-for-tslab'
import type * as Tslab from 'tslab/dist/converter'
import { cellOptions, extraLibrary, FileChanges } from './environment'

/** tslab puts this line above each cell. */
export const HIDDEN_LINES = 1

/** A cell inside the program that checked it. */
export interface CheckedCell {
  program: ts.Program
  file: ts.SourceFile
  /** The top-level names of this cell, then those of the cells before it. */
  scopes: ReadonlyMap<ts.__String, ts.Symbol>[]
  /** Where the user's text ends in `file`. What follows is tslab's. */
  end: number
}

type Bound = ts.SourceFile & { locals: ReadonlyMap<ts.__String, ts.Symbol> }
const internals = ts as unknown as { bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void }

function loadConverter(overrides: object): typeof Tslab {
  const load = createRequire(require.resolve('tslab/package.json'))
  const compiler = load.cache[load.resolve('@tslab/typescript-for-tslab')]!
  const original = compiler.exports
  compiler.exports = { ...original, ...overrides }
  try {
    delete load.cache[load.resolve('./dist/converter')]
    return load('./dist/converter')
  } finally {
    compiler.exports = original
  }
}

/** What tslab would forget: a `var` inside a loop or a block, a name like `__x`, and earlier cells' namespaces. */
function overlookedDeclarations(file: Bound, earlier: Bound): string {
  const variables = [...file.locals.values()].filter(
    ({ name, flags, declarations = [] }) =>
      (name.startsWith('__') && flags & ts.SymbolFlags.Value) ||
      (flags & ts.SymbolFlags.FunctionScopedVariable &&
        declarations.every((node) => ts.findAncestor(node, ts.isVariableStatement)?.parent !== file)),
  )
  const namespaces = earlier.statements
    .filter(ts.isModuleDeclaration)
    .filter(({ name }) => !file.locals.has(ts.escapeLeadingUnderscores(name.text)))
  return [
    ...variables.map(({ name }) => `declare var ${name}: any;`),
    ...namespaces.map((node) => node.getText(earlier)),
  ]
    .map((text) => `\n${text}`)
    .join('')
}

export class Converter {
  private readonly files = new FileChanges()
  private readonly tslab: typeof Tslab
  private readonly converter: Tslab.Converter
  private program!: ts.Program
  private cellPath = ''
  private earlierPath = ''
  private accept: () => boolean = () => true
  private revision = 0

  constructor(private readonly folder: string) {
    ts.sys.getCurrentDirectory = () => folder
    ts.sys.watchFile = (file, notify) => this.files.watch(file, notify)
    ts.sys.watchDirectory = () => ({ close: () => undefined })
    this.tslab = loadConverter({
      createWatchCompilerHost: this.createHost.bind(this),
      // One stand-in is enough to make tslab stop. The caller has the real diagnostics.
      getPreEmitDiagnosticsOfFiles: () =>
        this.accept()
          ? []
          : [{ file: this.program.getSourceFile(this.cellPath), start: 0, length: 0, messageText: '' }],
      // Its JavaScript has no source map, and gives each cell its own copy of a variable. emit.ts makes ours.
      transpileModule: () => ({ outputText: '' }),
    })
    this.converter = this.tslab.createConverter()
  }

  /** Shows the checked cell to `accept`, and if that agrees, returns the declarations with the cell's added. */
  declare(declarations: string, code: string, accept: (cell: CheckedCell) => boolean): string | undefined {
    let overlooked = ''
    this.accept = () => {
      const [file, earlier] = [this.cellPath, this.earlierPath].map(
        (path) => this.program.getSourceFile(path) as Bound,
      )
      this.program.getTypeChecker()
      const end = file.getLineStarts()[HIDDEN_LINES] + code.length
      overlooked = overlookedDeclarations(file, earlier)
      return accept({ program: this.program, file, scopes: [file.locals, earlier.locals], end })
    }
    return this.converter.convert(...this.fresh(declarations, code)).declOutput?.concat(overlooked)
  }

  complete(declarations: string, code: string, position: number): Tslab.CompletionInfo {
    return this.converter.complete(...this.fresh(declarations, code), position)
  }

  inspect(declarations: string, code: string, position: number): ts.QuickInfo | undefined {
    return this.converter.inspect(...this.fresh(declarations, code), position)
  }

  /** The indent of the next line, or undefined if the code needs no more lines. */
  continuation(code: string): string | undefined {
    return this.tslab.isCompleteCode(code).indent
  }

  /** tslab edits the syntax trees of both texts, so neither may be reused: a comment makes each new. */
  private fresh(declarations: string, code: string): [string, string] {
    this.files.reportChanges()
    const mark = `\n// ${++this.revision}`
    return [`${declarations.replace(/^\/\/ \d+$/gm, '')}${mark}`, `${code}${mark}`]
  }

  private createHost(
    roots: string[],
    options: ts.CompilerOptions,
    system: ts.System,
  ): ts.WatchCompilerHost<ts.BuilderProgram> {
    ;[this.earlierPath, this.cellPath] = roots
    const { readFile } = system
    system.readFile = (file, encoding) =>
      file === extraLibrary.path ? extraLibrary.text : readFile(file, encoding)
    const quiet = (): void => undefined
    const host = ts.createWatchCompilerHost(
      [...roots, extraLibrary.path],
      { ...options, ...cellOptions(this.folder) },
      system,
      (...args) => this.adaptBuilder(ts.createAbstractBuilder(...args)),
      quiet,
      quiet,
    )
    this.files.resolveFor(host)
    return host
  }

  /** A builder that tracks nothing, which saves a type checker on every cell, and emits only declarations. */
  private adaptBuilder(builder: ts.BuilderProgram): ts.BuilderProgram {
    const program = (this.program = builder.getProgram())
    internals.bindSourceFile(program.getSourceFile(this.cellPath)!, program.getCompilerOptions())
    builder.getAllDependencies = () => [this.cellPath]
    // The last argument forces declarations out even if a type has no name here. That variable becomes `any`.
    builder.emit = (file, write, _token, _only, transformers) =>
      Reflect.apply(program.emit, program, [file, write, undefined, true, transformers, true])
    return builder
  }
}
