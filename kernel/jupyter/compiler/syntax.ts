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

/** `text` with these nodes turned into spaces, and a statement into an empty one, so that nothing else moves. */
function blank(text: string, nodes: ts.Node[]): string {
  for (const node of nodes) {
    const start = node.getStart()
    const spaces = text.slice(start + 1, node.end).replace(/[^\r\n]/g, ' ')
    text = text.slice(0, start) + (ts.isModifier(node) ? ' ' : ';') + spaces + text.slice(node.end)
  }
  return text
}

/** `{ if (a) { b() } }` and `{ a = 1 }` parse as objects too, with a method named `if` and with a default. */
function holdsStatement({ statements: [first] }: Parsed): boolean {
  const { expression } = (first as ts.ExpressionStatement).expression as ts.ParenthesizedExpression
  if (!expression || !ts.isObjectLiteralExpression(expression)) return false
  return expression.properties.some((property) =>
    ts.isMethodDeclaration(property)
      ? /^(if|while|switch)$/.test(property.name.getText())
      : ts.isShorthandPropertyAssignment(property) && property.objectAssignmentInitializer,
  )
}

/** Reads a cell as its author meant it: `{ a: 1 }` is an object, and `export` is idle, since all is shared. */
export function normalize(code: string): Parsed {
  if (/^\s*\{[^]*\}\s*$/.test(code)) {
    const wrapped = parse(code.replace('{', '({').replace(/\}(\s*)$/, '})$1'))
    if (wrapped.parseDiagnostics.length === 0 && !holdsStatement(wrapped)) return wrapped
  }
  const file = parse(code)
  const modifiers = file.statements
    .flatMap((statement) => (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [])
    .filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword || kind === ts.SyntaxKind.DefaultKeyword)
  const lists = file.statements.filter((each) => ts.isExportDeclaration(each) && !each.moduleSpecifier)
  const idle = [...modifiers, ...lists]
  return idle.length > 0 ? parse(blank(code, idle)) : file
}

export const hasFlag = (node: ts.Node, flag: ts.ModifierFlags): boolean =>
  (ts.getCombinedModifierFlags(node as ts.Declaration) & flag) !== 0
export const isVar = (node: ts.Node): node is ts.VariableDeclaration =>
  ts.isVariableDeclaration(node) && !(node.parent.flags & ts.NodeFlags.BlockScoped)
export const isLoopOver = (node: ts.Node): node is ts.ForInOrOfStatement =>
  ts.isForOfStatement(node) || ts.isForInStatement(node)
export const isForAwait = (node: ts.Node): boolean =>
  ts.isLabeledStatement(node)
    ? isForAwait(node.statement)
    : ts.isForOfStatement(node) && node.awaitModifier !== undefined

/** Whether this declares a `var` that may never be given a value: one with none, or one inside a block or a loop. */
export function isHoistedVar(node: ts.Node): boolean {
  const declaration = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node
  if (!isVar(declaration) || hasFlag(declaration, ts.ModifierFlags.Ambient)) return false
  const holder = declaration.parent.parent
  return !declaration.initializer || !ts.isVariableStatement(holder) || !ts.isSourceFile(holder.parent)
}

/** Whether this is the function of a call, whatever brackets and types are around it. */
export function isCalled(node: ts.Node): boolean {
  const { parent } = node
  const wrappers = [ts.isParenthesizedExpression, ts.isAsExpression, ts.isNonNullExpression]
  if (wrappers.some((is) => is(parent))) return isCalled(parent)
  return ts.isTaggedTemplateExpression(parent) || (ts.isCallExpression(parent) && parent.expression === node)
}

/** Whether a statement makes a value under a name of its own, as a class or an enum does. */
export const isNamedStatement = (node: ts.Node): boolean => 'name' in node

export type Step = ts.Statement | ts.VariableDeclaration

/** What a cell's progress is counted in: its statements, with `const a = 1, b = 2` as two. */
export function stepsOf(statements: readonly ts.Statement[]): Step[] {
  return statements.flatMap((statement): readonly Step[] =>
    ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement],
  )
}

/** The number of the step that holds a node. */
export const stepOf = ({ end }: ts.Node, steps: Step[]): number => steps.findIndex((step) => end <= step.end)

/** What a cell had declared when it stopped in step number `stopped`: what ran, and what is hoisted. */
export function partThatRan(file: ts.SourceFile, stopped: number): string {
  const hoisted = [
    ts.isImportDeclaration,
    ts.isFunctionDeclaration,
    ts.isInterfaceDeclaration,
    ts.isTypeAliasDeclaration,
  ]
  const steps = stepsOf(file.statements)
  const failed = steps[stopped]
  // A loop or a block declares only its `var`s, which are there from its start.
  const keepsVariables = failed && !ts.isVariableDeclaration(failed) && !isNamedStatement(failed)
  const end = steps[keepsVariables ? stopped : stopped - 1]?.end ?? 0
  const later = file.statements.filter((each) => each.end > end && hoisted.some((is) => is(each)))
  return [file.text.slice(0, end), ...later.map((statement) => statement.getFullText())].join(';\n')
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
