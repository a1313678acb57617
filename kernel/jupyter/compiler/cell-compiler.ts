import ts from '@tslab/typescript-for-tslab'
import type { Compilation, CompiledCell, Compiler, Completion } from './compiled'
import { describeProblem, emitCell, findProblems } from './emit'
import { helpPositions, normalize, partThatRan, quotedBefore } from './syntax'
import { Converter } from './tslab'

/** Compiles a notebook's cells one after another, and remembers the types of what they declare. */
export class CellCompiler implements Compiler {
  private converter: Converter | undefined
  private declarations = ''
  private last: { file: ts.SourceFile; declarations: string } | undefined

  constructor(private readonly folder: string) {
    this.converter = new Converter(folder)
  }

  compile(code: string): Compilation {
    this.last = undefined
    const file = normalize(code)
    let problems = file.parseDiagnostics.map((diagnostic) => describeProblem(diagnostic, true))
    if (problems.length > 0) return { problems }
    let compiled: CompiledCell | undefined
    const declarations = this.using((converter) =>
      converter.declare(this.declarations, file.text, (cell) => {
        problems = findProblems(cell)
        if (problems.length === 0) compiled = emitCell(cell, code)
        return compiled !== undefined
      }),
    )
    if (declarations !== undefined) this.last = { file, declarations }
    return compiled ?? { problems }
  }

  commit(steps?: number): void {
    const { last } = this
    this.last = undefined
    if (!last) return
    this.declarations =
      steps === undefined
        ? last.declarations
        : this.using((converter) =>
            converter.declare(this.declarations, partThatRan(last.file, steps), () => true)!,
          )
  }

  complete(code: string, position: number): Completion {
    const { start, end, candidates, original } = this.using((converter) =>
      converter.complete(this.declarations, code, position),
    )
    const kinds = new Map(original?.entries.map(({ name, kind }) => [name, kind]))
    const describe = (text: string): Completion['matches'][number] => ({ text, kind: kinds.get(text) ?? '' })
    const typed = quotedBefore(code, position)
    if (typed === undefined) return { start, end, matches: [...new Set(candidates)].map(describe) }
    // Inside quotes tslab offers every choice, and would insert it after what has been typed.
    const matches = [...kinds.keys()].filter((text) => text.toLowerCase().startsWith(typed.toLowerCase()))
    return { start: position - typed.length, end: position, matches: matches.map(describe) }
  }

  inspect(code: string, position: number): ReturnType<Compiler['inspect']> {
    for (const at of helpPositions(code, position)) {
      const info = this.using((converter) => converter.inspect(this.declarations, code, at))
      const signature = ts.displayPartsToString(info?.displayParts)
      if (!info || signature === '' || signature === 'any') continue
      const tags =
        info.tags?.map(({ name, text }) => `@${name} ${ts.displayPartsToString(text)}`.trim()) ?? []
      return {
        signature: signature.replace(/^\(alias\) /, '').replace(/\n(import|export) \S+$/, ''),
        documentation: [ts.displayPartsToString(info.documentation), ...tags].filter(Boolean).join('\n\n'),
      }
    }
    return undefined
  }

  completeness(code: string): ReturnType<Compiler['completeness']> {
    const [first] = normalize(code).parseDiagnostics
    if (!first) return { status: 'complete' }
    const endsEarly = (first.start ?? 0) + (first.length ?? 0) >= code.trimEnd().length && first.length === 0
    // Two empty lines are how a console's user says that there is no more.
    if (!endsEarly || /\n\s*\n\s*$/.test(code)) return { status: 'invalid' }
    return { status: 'incomplete', indent: this.using((converter) => converter.continuation(code)) ?? '' }
  }

  /** A fault inside the compiler leaves it unusable, so the next request gets a new one. */
  private using<T>(task: (converter: Converter) => T): T {
    try {
      return task((this.converter ??= new Converter(this.folder)))
    } catch (error) {
      this.converter = undefined
      throw error
    }
  }
}
