// The pieces of code that rewrite.ts adds to a cell.
import ts from '@tslab/typescript-for-tslab'

const { factory: make } = ts

export const runtime = (member: string): ts.Expression =>
  make.createPropertyAccessExpression(make.createIdentifier('__cell'), member)
export const callRuntime = (member: string, ...args: ts.Expression[]): ts.Expression =>
  make.createCallExpression(runtime(member), [], args)
export const variable = (name: string): ts.Expression =>
  make.createPropertyAccessExpression(make.createIdentifier('__vars'), name)
/** `(__cell.step > step ? __vars : __cell.early(name)).name`, which makes no call once that step has run. */
export function variableAfter(step: number, name: string): ts.Expression {
  const hasRun = make.createGreaterThan(runtime('step'), make.createNumericLiteral(step))
  const [variables, early] = [
    make.createIdentifier('__vars'),
    callRuntime('early', make.createStringLiteral(name)),
  ]
  return make.createPropertyAccessExpression(
    make.createConditionalExpression(hasRun, undefined, variables, undefined, early),
    name,
  )
}

export const assign = (target: ts.Expression, value: ts.Expression): ts.ExpressionStatement =>
  make.createExpressionStatement(make.createAssignment(target, value))
export const share = (name: string): ts.ExpressionStatement =>
  assign(variable(name), make.createIdentifier(name))
export const constant = (declaration: ts.VariableDeclaration, flags = ts.NodeFlags.Const): ts.Statement =>
  make.createVariableStatement(undefined, make.createVariableDeclarationList([declaration], flags))
export const declareWait = (): ts.Statement =>
  constant(make.createVariableDeclaration('__wait', undefined, undefined, callRuntime('waiter')))
