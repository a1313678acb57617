import path from 'node:path'
import ts from 'typescript'

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })
const CALLS = path.join(import.meta.dirname, 'calls.d.ts')
const IN_FULL =
  ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.InTypeAlias | ts.NodeBuilderFlags.IgnoreErrors

/** A node's text, with the members of each union sorted: the compiler's order differs between a clean build and a later one. */
function textOf(node, file) {
  const print = (part) =>
    printer.printNode(ts.EmitHint.Unspecified, part, file).replace(/import\(".*?"\)\./g, '')
  const sorting = (context) =>
    function visit(part) {
      const inner = ts.visitEachChild(part, visit, context)
      if (!ts.isUnionTypeNode(inner)) return inner
      return ts.factory.createUnionTypeNode(
        [...inner.types].sort((a, b) => print(a).localeCompare(print(b), 'en')),
      )
    }
  return print(ts.transform(node, [sorting]).transformed[0])
}

const isPrivate = (member) =>
  ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private ||
  (member.name && ts.isPrivateIdentifier(member.name))

function withoutPrivate(node) {
  if (!ts.isClassDeclaration(node)) return node
  const { modifiers, name, typeParameters, heritageClauses, members } = node
  const shown = members.filter((member) => !isPrivate(member))
  return ts.factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, shown)
}

function descendants(node, found = []) {
  ts.forEachChild(node, (child) => void descendants(child, found))
  found.push(node)
  return found
}

/** The public API of built entry points, `{ name: path of its .d.ts }`: its text, and the names with no doc comment. */
export function reportOn(entries, root) {
  const program = ts.createProgram([...Object.values(entries), CALLS], {
    strict: true,
    module: ts.ModuleKind.Node16,
    target: ts.ScriptTarget.ES2022,
    types: [],
  })
  const checker = program.getTypeChecker()
  const spelt = (type) =>
    textOf(checker.typeToTypeNode(type, undefined, IN_FULL), program.getSourceFile(CALLS))
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  const isOurs = (symbol) =>
    !(symbol.flags & ts.SymbolFlags.TypeParameter) &&
    symbol.declarations?.some(
      (node) => !path.relative(root, node.getSourceFile().fileName).includes('node_modules'),
    )
  const reached = new Set()
  const undocumented = new Set()

  /** A type made from a private table is given by its result, so that the table stays out of the report. */
  function declare(symbol) {
    return symbol.declarations.map((declaration) => {
      const node = withoutPrivate(declaration)
      const parts = descendants(node)
      if (ts.isTypeAliasDeclaration(node) && parts.some(ts.isTypeQueryNode) && !node.typeParameters)
        return `type ${symbol.name} = ${spelt(checker.getTypeAtLocation(node))};`
      for (const part of parts) {
        const name =
          part.typeName ?? part.qualifier ?? (ts.isExpressionWithTypeArguments(part) && part.expression)
        const used = name || (ts.isTypeQueryNode(part) && !ts.isTypeAliasDeclaration(node) && part.exprName)
        const target = used && checker.getSymbolAtLocation(used)
        if (target && isOurs(resolved(target))) reached.add(resolved(target))
      }
      const text = textOf(node, declaration.getSourceFile())
      const keyword = ts.isVariableDeclaration(node) ? 'const ' : ''
      return keyword + text.replace(/^(export )?(declare )?/, '')
    })
  }

  const lines = Object.entries(entries).flatMap(([entry, file]) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    for (const symbol of exported.map(resolved)) {
      reached.add(symbol)
      if (symbol.flags & ts.SymbolFlags.Value && symbol.getDocumentationComment(checker).length === 0)
        undocumented.add(symbol.name)
    }
    return [`// ${entry} exports`, ...exported.map(({ name }) => `//   ${name}`).sort(), '']
  })

  lines.push('// What dispatch takes')
  const dispatched = checker.getTypeAtLocation(program.getSourceFile(CALLS).statements[0]).types
  lines.push(...dispatched.map(spelt).sort(), '')

  // The set grows while it is read, until it holds every type that a public one mentions.
  const declarations = []
  for (const symbol of reached) declarations.push([symbol.name, declare(symbol).join('\n')])
  declarations.sort(
    ([a, first], [b, second]) => a.localeCompare(b, 'en') || first.localeCompare(second, 'en'),
  )
  lines.push(
    '// Declarations, with the unexported types that they mention',
    ...declarations.map(([, text]) => text),
  )
  return { program, text: `${lines.join('\n')}\n`, undocumented: [...undocumented] }
}
