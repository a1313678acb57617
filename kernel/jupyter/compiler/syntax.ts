// Questions about a cell's text that need no types.
import ts from '@tslab/typescript-for-tslab'

export type Parsed = ts.SourceFile & { parseDiagnostics: ts.Diagnostic[] }

export function parse(code: string): Parsed {
  // As a module, so that a top-level `await (x)` is not read as a call.
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    setExternalModuleIndicator: (file: ts.SourceFile) =>
      void Object.assign(file, { externalModuleIndicator: true }),
  }
  return ts.createSourceFile('cell.ts', code, options, true) as Parsed
}

/** `text` with these nodes turned into spaces, so that nothing else moves. */
function blank(text: string, nodes: ts.Node[]): string {
  for (const node of nodes) {
    const start = node.getStart()
    text = text.slice(0, start) + text.slice(start, node.end).replace(/[^\r\n]/g, ' ') + text.slice(node.end)
  }
  return text
}

/** Reads a cell as its author meant it: `{ a: 1 }` is an object, and `export` is idle, since all is shared. */
export function normalize(code: string): Parsed {
  if (/^\s*\{[^]*\}\s*$/.test(code)) {
    const wrapped = parse(code.replace('{', '({').replace(/\}(\s*)$/, '})$1'))
    if (wrapped.parseDiagnostics.length === 0) return wrapped
  }
  const file = parse(code)
  const idle = file.statements
    .flatMap((statement) => (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [])
    .filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword || kind === ts.SyntaxKind.DefaultKeyword)
  return idle.length > 0 ? parse(blank(code, idle)) : file
}

/** What a cell had declared when it stopped in statement number `stopped`: what ran, and what is hoisted. */
export function partThatRan(file: ts.SourceFile, stopped: number): string {
  const hoisted = [
    ts.isImportDeclaration,
    ts.isFunctionDeclaration,
    ts.isInterfaceDeclaration,
    ts.isTypeAliasDeclaration,
  ]
  return file.statements
    .filter((statement, index) => index < stopped || hoisted.some((is) => is(statement)))
    .map((statement) => `${statement.getFullText()};`)
    .join('\n')
}

/** Where to look for help: at `position` if a name is there, then at each function being called around it. */
export function helpPositions(code: string, position: number): number[] {
  const positions: number[] = []
  const visit = (node: ts.Node): void => {
    // An unfinished call ends at its last token, though the cursor may be further on.
    if (node.getStart() > position || code.slice(node.end, position).trim() !== '') return
    if (ts.isIdentifier(node) && position <= node.end) positions.push(node.getStart())
    const isCall = ts.isCallExpression(node) || ts.isNewExpression(node)
    if (isCall && position > node.expression.end) positions.push(node.expression.end - 1)
    node.forEachChild(visit)
  }
  parse(code).forEachChild(visit)
  return positions.reverse()
}

/** What lies between the opening quote and `position`, if that is inside a string. */
export function quotedBefore(code: string, position: number): string | undefined {
  const visit = (node: ts.Node): ts.StringLiteralLike | undefined =>
    node.end < position
      ? undefined
      : ts.isStringLiteralLike(node) && node.isUnterminated
        ? node
        : node.forEachChild(visit)
  const open = visit(parse(code.slice(0, position)))
  return open && code.slice(open.getStart() + 1, position)
}
