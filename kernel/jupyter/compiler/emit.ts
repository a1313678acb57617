import path from 'node:path'
import ts from '@tslab/typescript-for-tslab'
import type { CompiledCell, Import, Problem, Script } from './compiled'
import { ambiguousVars, hoistedVars } from './hoisted-vars'
import { isLocal } from '../local-files'
import { cellTransformers, lineOf, statementsOf } from './rewrite'
import { stepsOf } from './syntax'
import { HIDDEN_LINES, type CheckedCell } from './tslab'

/** tslab wants every file under the notebook's folder, to place output that we never ask it for. */
const OUTSIDE_ROOT = 6059

/** "No overlap" in a comparison, and its twin in a `case`. */
const NEVER_EQUAL = [2367, 2678]
const TWO_SETTINGS = /'"[^"]*"'.* '"[^"]*"'|'-?[\d.]+'.* '-?[\d.]+'|'(true|false)'.* '(true|false)'/

/** `const site = 'A'` is a setting that its author will change, so `site === 'B'` is no mistake. */
function comparesSetting({ code, messageText }: ts.Diagnostic): boolean {
  return NEVER_EQUAL.includes(code) && TWO_SETTINGS.test(ts.flattenDiagnosticMessageText(messageText, ''))
}

const transpiled = new WeakMap<ts.SourceFile, Script>()

function localModules({ program, file }: CheckedCell): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter(
      (each) =>
        each !== file &&
        !each.isDeclarationFile &&
        /\.[cm]?tsx?$/.test(each.fileName) &&
        isLocal(each.fileName),
    )
}

/** The local TypeScript files that the cell imports, directly or through one another. */
function importedModules(cell: CheckedCell): ts.SourceFile[] {
  const local = localModules(cell)
  const reached = new Set([cell.file])
  for (const file of local.length > 0 ? reached : [])
    for (const specifier of (file as unknown as { imports: ts.Node[] }).imports) {
      const target = cell.program.getTypeChecker().getSymbolAtLocation(specifier)
        ?.valueDeclaration as ts.SourceFile
      if (local.includes(target)) reached.add(target)
    }
  return [...reached].slice(1)
}

export function describeProblem(diagnostic: ts.Diagnostic, syntax: boolean, hiddenLines = 0): Problem {
  const { file, start = 0, length = 0, messageText } = diagnostic
  const { line, character } = file!.getLineAndCharacterOfPosition(start)
  return {
    line: line - hiddenLines,
    column: character,
    length,
    source: file!.text.slice(start - character, file!.getLineEndOfPosition(start)),
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    syntax,
  }
}

/** A local file runs as CommonJS, which has neither a top-level `await` nor `import.meta`. */
function moduleOnlySyntax(file: ts.SourceFile): [ts.Node, string][] {
  const found: [ts.Node, string][] = []
  const refuse = (node: ts.Node, message: string): number => found.push([node, message])
  const visit = (node: ts.Node, inFunction: boolean): void => {
    if (!inFunction && (ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword))
      refuse(
        node,
        'An imported file cannot await at its top level. Export an async function, and await that in the cell.',
      )
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword)
      refuse(node, 'There is no import.meta here. Use __dirname or __filename.')
    node.forEachChild((child) => visit(child, inFunction || ts.isFunctionLike(node)))
  }
  visit(file, false)
  return found
}

function refusal([node, messageText]: [ts.Node, string]): ts.Diagnostic {
  const place = { file: node.getSourceFile(), start: node.getStart(), length: node.getWidth() }
  return { ...place, messageText, category: ts.DiagnosticCategory.Error, code: 0 }
}

/** What is wrong with the cell and with the local files that it imports. */
export function findProblems(cell: CheckedCell): Problem[] {
  const { program } = cell
  return [...importedModules(cell), cell.file].flatMap((file) => {
    // tslab's line above the cell hides this directive from the compiler.
    if (file === cell.file && /^\s*\/\/\s*@ts-nocheck\b/m.test(file.text)) return []
    const syntactic = program.getSyntacticDiagnostics(file)
    const syntax = syntactic.length > 0
    const errors = (syntax ? syntactic : program.getSemanticDiagnostics(file)).filter(
      (found) =>
        found.category === ts.DiagnosticCategory.Error &&
        found.code !== OUTSIDE_ROOT &&
        !comparesSetting(found),
    )
    errors.push(...(file === cell.file ? ambiguousVars(cell) : moduleOnlySyntax(file)).map(refusal))
    return file === cell.file
      ? errors
          .filter(({ start = 0 }) => start <= cell.end)
          .map((error) => describeProblem(error, syntax, HIDDEN_LINES))
      : errors.map((error) => ({
          ...describeProblem(error, syntax),
          file: path.normalize(file.fileName),
        }))
  })
}

/** Whether an export may be assigned again. Of an untyped one, nothing is known. */
const mayChange = ({ valueDeclaration: declaration }: ts.Symbol): boolean =>
  !declaration ||
  (ts.isVariableDeclaration(declaration) && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const))

function readImport(statement: ts.ImportDeclaration, cell: CheckedCell): Import[] {
  const checker = cell.program.getTypeChecker()
  const { name, namedBindings, isTypeOnly } = statement.importClause ?? {}
  const all: [ts.Identifier, string][] = name ? [[name, 'default']] : []
  if (namedBindings && ts.isNamespaceImport(namedBindings)) all.push([namedBindings.name, '*'])
  else
    for (const element of namedBindings?.elements ?? [])
      if (!element.isTypeOnly) all.push([element.name, (element.propertyName ?? element.name).text])
  const bindings = all.flatMap(([local, exported]): Import['bindings'] => {
    const target = checker.getAliasedSymbol(checker.getSymbolAtLocation(local)!)
    return target.flags & ts.SymbolFlags.Value ? [[local.text, exported, mayChange(target)]] : []
  })
  if (isTypeOnly || (statement.importClause && bindings.length === 0)) return []
  return [
    {
      specifier: (statement.moduleSpecifier as ts.StringLiteral).text,
      line: lineOf(statement, cell),
      bindings,
    },
  ]
}

function transpile(file: ts.SourceFile): Script {
  if (!transpiled.has(file)) {
    const { outputText, sourceMapText } = ts.transpileModule(file.text, {
      // A .mts file would stay an ES module.
      fileName: file.fileName.replace(/\.mts$/, '.ts'),
      compilerOptions: {
        module: ts.ModuleKind.CommonJS,
        target: ts.ScriptTarget.ES2022,
        jsx: ts.JsxEmit.React,
        esModuleInterop: true,
        experimentalDecorators: true,
        sourceMap: true,
      },
    })
    transpiled.set(file, { code: outputText, source: file.text, map: sourceMapText!, hiddenLines: 0 })
  }
  return transpiled.get(file)!
}

/** Turns a cell that has no problems into JavaScript. */
export function emitCell(cell: CheckedCell, source: string): CompiledCell {
  const script: Script = { code: '', source, map: '', hiddenLines: HIDDEN_LINES }
  const write = (name: string, text: string): void => {
    if (name.endsWith('.js')) script.code = text
    else if (name.endsWith('.js.map')) script.map = text
  }
  // The compiler's `EmitOnly.Js`, which its public types spell as a boolean.
  const onlyJavaScript = 0 as unknown as boolean
  // A comment that ended up after a `return` of ours would end the statement. Declarations keep theirs.
  const options = cell.program.getCompilerOptions()
  options.removeComments = true
  cell.program.emit(cell.file, write, undefined, onlyJavaScript, cellTransformers(cell))
  options.removeComments = false
  const statements = statementsOf(cell)
  return {
    script,
    imports: statements.filter(ts.isImportDeclaration).flatMap((statement) => readImport(statement, cell)),
    hoisted: hoistedVars(cell),
    lines: stepsOf(statements).map((step) => lineOf(step, cell)),
    modules: Object.fromEntries(
      localModules(cell).map((file) => [path.normalize(file.fileName), transpile(file)]),
    ),
  }
}
