// A `var` that a cell may never assign starts as undefined, as in a program, and not as the last run left it.
import ts from '@tslab/typescript-for-tslab'
import type { CompiledCell } from './compiled'
import { statementsOf } from './rewrite'
import { isHoistedVar, stepOf, stepsOf } from './syntax'
import type { CheckedCell } from './tslab'

function declarationsIn({ scopes }: CheckedCell): [ts.Symbol, ts.Declaration][] {
  return [...scopes[0].values()].flatMap((symbol): [ts.Symbol, ts.Declaration][] =>
    symbol.valueDeclaration && isHoistedVar(symbol.valueDeclaration)
      ? [[symbol, symbol.valueDeclaration]]
      : [],
  )
}

export function hoistedVars(cell: CheckedCell): CompiledCell['hoisted'] {
  const steps = stepsOf(statementsOf(cell))
  return declarationsIn(cell).map(([{ name }, declaration]) => [name, stepOf(declaration, steps)])
}

/** In `if (wet) { var stage = 5 }`, with a `stage` from another cell, nobody can tell whether that one is meant. */
export function ambiguousVars(cell: CheckedCell): [ts.Node, string][] {
  return declarationsIn(cell).flatMap(([{ name, escapedName }, declaration]): [ts.Node, string][] => {
    const holder = ts.findAncestor(declaration, ts.isVariableDeclarationList)!.parent
    const isInBlock = ts.isVariableStatement(holder) && !ts.isSourceFile(holder.parent)
    const earlier = cell.scopes[1].get(escapedName)?.valueDeclaration
    // A `var` in a block is carried to later cells as `any`, so this is a cell that is being run again.
    const isRerun =
      earlier && ts.isVariableDeclaration(earlier) && earlier.type?.kind === ts.SyntaxKind.AnyKeyword
    if (!isInBlock || !earlier || isRerun) return []
    return [
      [
        declaration,
        `An earlier cell has declared ${name}. To change it, leave out var. For a new variable, use let.`,
      ],
    ]
  })
}
