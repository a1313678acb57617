// Rewrites a cell so that it behaves as part of a notebook:
// - top-level variables live in `__vars`, so every cell and every closure sees the one current value;
// - each await goes through `__wait`, so an interrupted cell does not wake up later and carry on;
// - `__cell.reach` counts steps, so a cell that fails keeps what it had declared by then;
// - the last expression is returned.
import ts from '@tslab/typescript-for-tslab'
import {
  assign,
  callRuntime,
  constant,
  declareWait,
  runtime,
  share,
  variable,
  variableAfter,
} from './generated'
import {
  hasFlag,
  isCalled,
  isForAwait,
  isHoistedVar,
  stepOf,
  isLoopOver,
  isNamedStatement,
  isVar,
  stepsOf,
  type Step,
} from './syntax'
import { HIDDEN_LINES, type CheckedCell } from './tslab'

const { factory: make } = ts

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
  private readonly steps: Step[]

  constructor(
    private readonly cell: CheckedCell,
    private readonly context: ts.TransformationContext,
  ) {
    this.checker = cell.program.getTypeChecker()
    this.steps = stepsOf(statementsOf(cell))
  }

  rewrite(): ts.Statement[] {
    const { steps } = this
    const hoisted = steps.filter((step) => ts.isFunctionDeclaration(step) && step.body)
    return [
      declareWait(),
      ...hoisted.flatMap((step) => this.valuesDeclaredIn(step)).map(share),
      ...steps.flatMap((step, index) => [
        make.createExpressionStatement(callRuntime('reach', make.createNumericLiteral(index))),
        ...(index === steps.length - 1 && ts.isExpressionStatement(step)
          ? [make.createReturnStatement(this.wait(this.visitWith([], step.expression), step))]
          : this.topLevel(step)),
      ]),
      assign(runtime('step'), make.createNumericLiteral(steps.length)),
    ]
  }

  private topLevel(step: Step): ts.Statement[] {
    if (ts.isImportDeclaration(step) || ts.isExportDeclaration(step)) return []
    const names = this.valuesDeclaredIn(step)
    if (hasFlag(step, ts.ModifierFlags.Ambient))
      return names.map((name) =>
        assign(
          variable(name),
          make.createPropertyAccessExpression(make.createIdentifier('globalThis'), name),
        ),
      )
    if (ts.isVariableDeclaration(step)) {
      if (isVar(step) && !step.initializer) return []
      const local = constant(this.visitDeclaration(step), step.parent.flags & ts.NodeFlags.BlockScoped)
      return [ts.setTextRange(local, step), ...names.map(share)]
    }
    const own = isNamedStatement(step) && !ts.isFunctionDeclaration(step) ? names : []
    return [this.visitWith(own, step), ...own.map(share)]
  }

  private visitDeclaration(declaration: ts.VariableDeclaration): ts.VariableDeclaration {
    const name = this.visitWith(this.valuesDeclaredIn(declaration), declaration.name)
    const value = declaration.initializer && this.visitWith([], declaration.initializer)
    return make.updateVariableDeclaration(declaration, name, undefined, undefined, value)
  }

  /** A `var` in a loop or a block is the cell's too. A further declarator shares it, since a statement may not fit. */
  private visitNestedVar(declaration: ts.VariableDeclaration): ts.VariableDeclaration[] {
    const shares = declaration.initializer ? this.valuesDeclaredIn(declaration).map(share) : []
    return [
      this.visitDeclaration(declaration),
      ...shares.map(({ expression }) =>
        make.createVariableDeclaration('__shared', undefined, undefined, expression),
      ),
    ]
  }

  /** What must be done at the start of each turn of a `for … of` or a `for … in`. */
  private startOfTurn(loop: ts.ForInOrOfStatement): ts.Statement[] {
    return [
      ...(isForAwait(loop) ? [this.pause(loop)] : []),
      ...this.valuesDeclaredIn(loop.initializer).map(share),
    ]
  }

  /** A `for await` has awaits of its own, which `__wait` does not see. */
  private pause(loop: ts.Node): ts.Statement {
    return make.createExpressionStatement(this.wait(make.createVoidZero(), loop))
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
    const visited = this.visit(node) as T
    this.unshared = []
    return visited
  }

  /** A function that is called before the cell has reached `const k` must not get the `k` of an earlier run. */
  private reference(node: ts.Identifier): ts.Expression {
    const { flags = 0, valueDeclaration: first } = this.cell.scopes[0].get(node.escapedText) ?? {}
    const plain = variable(node.text)
    if (!first || !(flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Class))) return plain
    if (hasFlag(first, ts.ModifierFlags.Ambient) || isHoistedVar(first)) return plain
    const [declared, used] = [first, node].map((each) => stepOf(each, this.steps))
    // `var n = n || 0` is how JavaScript asks for the earlier value.
    const isLate = used > declared || (used === declared && flags & ts.SymbolFlags.FunctionScopedVariable)
    return isLate && !ts.isFunctionDeclaration(this.steps[used]) ? plain : variableAfter(declared, node.text)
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

  /** `__wait` gives a function, whose call tells the runtime whose code is running again. */
  private wait(value: ts.Expression, at: ts.Node): ts.Expression {
    const line = make.createNumericLiteral(lineOf(at, this.cell))
    const call = make.createCallExpression(make.createIdentifier('__wait'), [], [value, line])
    const awaited = ts.setTextRange(make.createAwaitExpression(ts.setTextRange(call, at)), at)
    return ts.setTextRange(make.createCallExpression(awaited, [], []), at)
  }

  private readonly visit = (node: ts.Node): ts.Node | ts.Node[] => {
    if (isVar(node) && this.valuesDeclaredIn(node).length > 0) return this.visitNestedVar(node)
    let visited = this.visitOwn(node)
    const { parent } = node
    if (!parent) return visited
    if (isForAwait(node) && !ts.isLabeledStatement(parent))
      visited = make.createBlock([visited as ts.Statement, this.pause(node)])
    if (isLoopOver(parent) && parent.statement === node)
      return make.createBlock([...this.startOfTurn(parent), visited as ts.Statement])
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
      const reference = ts.setTextRange(this.reference(node), node)
      // Called as a property, a function would get the variables as `this`.
      return isCalled(node) ? make.createComma(make.createNumericLiteral(0), reference) : reference
    }
    if (ts.isShorthandPropertyAssignment(node) && this.isShared(node.name)) {
      const reference = this.reference(node.name)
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
