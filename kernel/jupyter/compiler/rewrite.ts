// Rewrites a cell so that it behaves as part of a notebook:
// - top-level variables live in `__vars`, so every cell and every closure sees the one current value;
// - each await goes through `__wait`, so an interrupted cell does not wake up later and carry on;
// - `__cell.reach` counts statements, so a cell that fails keeps what it had declared by then;
// - the last expression is returned.
import ts from '@tslab/typescript-for-tslab'
import { HIDDEN_LINES, type CheckedCell } from './tslab'

const { factory: make } = ts
const runtime = (member: string): ts.Expression =>
  make.createPropertyAccessExpression(make.createIdentifier('__cell'), member)
const variable = (name: string): ts.Expression =>
  make.createPropertyAccessExpression(make.createIdentifier('__vars'), name)
const assign = (target: ts.Expression, value: ts.Expression): ts.Statement =>
  make.createExpressionStatement(make.createAssignment(target, value))
const share = (name: string): ts.Statement => assign(variable(name), make.createIdentifier(name))
const hasFlag = (node: ts.Node, flag: ts.ModifierFlags): boolean =>
  (ts.getCombinedModifierFlags(node as ts.Declaration) & flag) !== 0
const constant = (declaration: ts.VariableDeclaration, flags = ts.NodeFlags.Const): ts.Statement =>
  make.createVariableStatement(undefined, make.createVariableDeclarationList([declaration], flags))
const declareWait = (): ts.Statement =>
  constant(
    make.createVariableDeclaration(
      '__wait',
      undefined,
      undefined,
      make.createCallExpression(runtime('waiter'), [], []),
    ),
  )

export function lineOf(node: ts.Node, { file }: CheckedCell): number {
  return file.getLineAndCharacterOfPosition(node.getStart(file)).line - HIDDEN_LINES
}

/** The statements that the user wrote. */
export function statementsOf({ file, end }: CheckedCell): ts.Statement[] {
  return file.statements.slice(1).filter((statement) => statement.getStart(file) < end)
}

class Rewriter {
  private readonly checker: ts.TypeChecker
  /** Names that mean the local declaration, because it has not been copied to `__vars` yet. */
  private unshared: string[] = []

  constructor(
    private readonly cell: CheckedCell,
    private readonly context: ts.TransformationContext,
  ) {
    this.checker = cell.program.getTypeChecker()
  }

  rewrite(): ts.Statement[] {
    const statements = statementsOf(this.cell)
    const hoisted = statements.filter((statement) => ts.isFunctionDeclaration(statement) && statement.body)
    return [
      declareWait(),
      ...hoisted.flatMap((statement) => this.valuesDeclaredIn(statement)).map(share),
      ...statements.flatMap((statement, index) => [
        make.createExpressionStatement(
          make.createCallExpression(runtime('reach'), [], [make.createNumericLiteral(index)]),
        ),
        ...(index === statements.length - 1 && ts.isExpressionStatement(statement)
          ? [make.createReturnStatement(this.wait(this.visitWith([], statement.expression), statement))]
          : this.topLevel(statement)),
      ]),
    ]
  }

  private topLevel(statement: ts.Statement): ts.Statement[] {
    if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return []
    const names = this.valuesDeclaredIn(statement)
    if (hasFlag(statement, ts.ModifierFlags.Ambient))
      return names.map((name) =>
        assign(
          variable(name),
          make.createPropertyAccessExpression(make.createIdentifier('globalThis'), name),
        ),
      )
    if (ts.isFunctionDeclaration(statement)) return [this.visitWith([], statement)]
    if (!ts.isVariableStatement(statement)) return [this.visitWith(names, statement), ...names.map(share)]
    const { declarations, flags } = statement.declarationList
    return declarations.flatMap((declaration) => {
      const declared = this.valuesDeclaredIn(declaration)
      const name = this.visitWith(declared, declaration.name)
      const value = declaration.initializer && this.visitWith([], declaration.initializer)
      const local = constant(
        make.updateVariableDeclaration(declaration, name, undefined, undefined, value),
        flags & ts.NodeFlags.BlockScoped,
      )
      return [ts.setTextRange(local, declaration), ...declared.map(share)]
    })
  }

  private valuesDeclaredIn({ pos, end }: ts.Node): string[] {
    const isInside = (node: ts.Declaration): boolean =>
      node.pos >= pos &&
      node.end <= end &&
      !ts.isInterfaceDeclaration(node) &&
      !ts.isTypeAliasDeclaration(node)
    return [...this.cell.scopes[0].values()]
      .filter(({ flags, declarations }) => flags & ts.SymbolFlags.Value && declarations?.some(isInside))
      .map(({ name }) => name)
  }

  private visitWith<T extends ts.Node>(unshared: string[], node: T): T {
    this.unshared = unshared
    return this.visit(node) as T
  }

  private isShared(node: ts.Node): node is ts.Identifier {
    if (!ts.isIdentifier(node) || this.unshared.includes(node.text)) return false
    const candidates = this.cell.scopes.flatMap((scope) => scope.get(node.escapedText) ?? [])
    if (candidates.length === 0) return false
    const parent = node.parent as ts.NamedDeclaration
    if (parent.name !== node) return candidates.includes(this.checker.getSymbolAtLocation(node)!)
    // In `{ name }`, the one place where a name that declares something also refers to something.
    const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Alias
    const { resolveName } = this.checker as unknown as { resolveName(...args: unknown[]): ts.Symbol }
    return (
      ts.isShorthandPropertyAssignment(parent) &&
      candidates.includes(resolveName(node.text, node, meaning, false))
    )
  }

  private wait(value: ts.Expression, at: ts.Node): ts.Expression {
    const line = make.createNumericLiteral(lineOf(at, this.cell))
    const call = make.createCallExpression(make.createIdentifier('__wait'), [], [value, line])
    return ts.setTextRange(make.createAwaitExpression(ts.setTextRange(call, at)), at)
  }

  private readonly visit = (node: ts.Node): ts.Node => {
    const visited = this.visitOwn(node)
    const { parent } = node
    if (parent && ts.isForOfStatement(parent) && parent.awaitModifier && parent.statement === node)
      return make.createBlock([
        make.createExpressionStatement(this.wait(make.createVoidZero(), parent)),
        visited as ts.Statement,
      ])
    if (!ts.isFunctionLike(parent) || !('body' in parent) || parent.body !== node) return visited
    if (!hasFlag(parent, ts.ModifierFlags.Async)) return visited
    return ts.isBlock(visited)
      ? make.updateBlock(visited, [declareWait(), ...visited.statements])
      : make.createBlock([declareWait(), make.createReturnStatement(visited as ts.Expression)])
  }

  private visitOwn(node: ts.Node): ts.Node {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return node
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return node
    if (this.isShared(node)) {
      const reference = ts.setTextRange(variable(node.text), node)
      const { parent } = node
      const isCalled =
        ts.isTaggedTemplateExpression(parent) || (ts.isCallExpression(parent) && parent.expression === node)
      // Called as a property, a function would get the variables as `this`.
      return isCalled ? make.createComma(make.createNumericLiteral(0), reference) : reference
    }
    if (ts.isShorthandPropertyAssignment(node) && this.isShared(node.name)) {
      const reference = variable(node.name.text)
      const fallback =
        node.objectAssignmentInitializer && (this.visit(node.objectAssignmentInitializer) as ts.Expression)
      return make.createPropertyAssignment(
        node.name,
        fallback ? make.createAssignment(reference, fallback) : reference,
      )
    }
    if (ts.isAwaitExpression(node)) return this.wait(this.visit(node.expression) as ts.Expression, node)
    if (node.kind === ts.SyntaxKind.ImportKeyword) return runtime('import')
    return ts.visitEachChild(node, this.visit, this.context)
  }
}

export function cellTransformers(cell: CheckedCell): ts.CustomTransformers {
  return {
    before: [(context) => (file) => make.updateSourceFile(file, new Rewriter(cell, context).rewrite())],
    // The compiler marks a module with `export {}`, which a function's body cannot hold.
    after: [
      () => (file) =>
        make.updateSourceFile(
          file,
          file.statements.filter((node) => !ts.isExportDeclaration(node)),
        ),
    ],
  }
}
