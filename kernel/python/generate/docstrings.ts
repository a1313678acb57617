/** Doc comments as docstrings, with their examples rewritten in Python. */
import ts from 'typescript'
import { snakeCase } from '../../engine/code/python-name'
import { type PythonNames, reword } from '../python-words'

export interface Doc {
  text: string
  examples: string[]
  /** By Python's name for each. */
  parameters: [name: string, text: string][]
}

export function docOf(checker: ts.TypeChecker, of: ts.Symbol | ts.Signature | undefined): Doc {
  const examples = (of?.getJsDocTags() ?? []).filter(({ name }) => name === 'example')
  return {
    text: ts.displayPartsToString(of?.getDocumentationComment(checker)),
    examples: examples.map(({ text }) => ts.displayPartsToString(text)),
    parameters: [],
  }
}

class NoPythonForm extends Error {}

/** Writes docstrings, once every name is known. */
export class Docstrings {
  constructor(
    private readonly names: PythonNames,
    /** What `gb.` goes before, each with its module if it is not at the top. */
    private readonly exported: ReadonlyMap<string, string>,
  ) {}

  write({ text, examples, parameters }: Doc, indent: string): string {
    const code = examples.flatMap((example) => this.code(example) ?? [])
    const listed = parameters.map(
      ([name, text]) => `${name}\n    ${this.prose(text).replaceAll('\n', '\n    ')}`,
    )
    const sections = [
      this.prose(text),
      listed.length > 0 ? `Parameters\n----------\n${listed.join('\n')}` : '',
      code.length > 0 ? `Examples\n--------\n${code.join('\n').replace(/^/gm, '>>> ')}` : '',
    ]
    const body = sections
      .filter(Boolean)
      .join('\n\n')
      .replace(/\\|"(?="|$)/g, '\\$&')
    if (!body) return ''
    return `"""${body}${body.includes('\n') ? '\n' : ''}"""`.replace(/^(?=.)/gm, indent) + '\n'
  }

  private prose(text: string): string {
    return text
      .split(/(`[^`]*`)/)
      .map((part, k) => {
        const code = k % 2 === 1 && part.includes('(') && this.code(part.slice(1, -1))
        if (code) return `\`${code}\``
        return reword(part === '`from`' ? '`from_`' : part, this.names)
          .replace(/\b([Rr])esolves to\b/g, '$1eturns')
          .replaceAll('`Date`', 'datetime')
          .replace(/\bthe call rejects\b/g, 'the call raises')
          .replace(/\b(true|false|null)\b(?=[,.`]| for |$)|\b[Nn]ull\b/g, (word) =>
            /null/i.test(word) ? 'None' : word[0].toUpperCase() + word.slice(1),
          )
      })
      .join('')
  }

  /** Calls and assignments in Python. Anything else has no place in a docstring. */
  private code(source: string): string | undefined {
    const file = ts.createSourceFile('example.ts', `${source}\nexport {}`, ts.ScriptTarget.Latest, true)
    try {
      return file.statements
        .slice(0, -1)
        .map((statement) => this.print(statement))
        .join('\n')
    } catch (error) {
      if (error instanceof NoPythonForm) return undefined
      throw error
    }
  }

  private print(node: ts.Node): string {
    const list = (nodes: readonly ts.Node[]): string => nodes.map((item) => this.print(item)).join(', ')
    if (ts.isExpressionStatement(node) || ts.isAwaitExpression(node) || ts.isParenthesizedExpression(node))
      return this.print(node.expression)
    if (ts.isVariableStatement(node)) {
      const [{ name, initializer }] = node.declarationList.declarations
      if (ts.isIdentifier(name)) return `${this.print(name)} = ${this.print(initializer!)}`
      if (ts.isArrayBindingPattern(name))
        return `${name.elements.map((item) => item.getText()).join(', ')}, *_ = ${this.print(initializer!)}`
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node))
      return `${this.print(node.expression)}(${this.argumentList(node.arguments ?? [])})`
    if (ts.isPropertyAccessExpression(node))
      return `${this.print(node.expression)}.${snakeCase(node.name.text)}`
    if (ts.isElementAccessExpression(node))
      return `${this.print(node.expression)}[${this.print(node.argumentExpression)}]`
    if (ts.isIdentifier(node) && node.text) return this.exported.get(node.text) ?? snakeCase(node.text)
    if (ts.isStringLiteral(node)) return JSON.stringify(node.text)
    if (ts.isNumericLiteral(node) || ts.isPrefixUnaryExpression(node)) return node.getText()
    if (ts.isArrayLiteralExpression(node)) return `[${list(node.elements)}]`
    if (ts.isObjectLiteralExpression(node))
      return `{${this.fields(node)
        .map(([key, value]) => `${JSON.stringify(key)}: ${value}`)
        .join(', ')}}`
    const literal = { true: 'True', false: 'False', null: 'None' }[node.getText()]
    if (literal) return literal
    throw new NoPythonForm()
  }

  private fields({ properties }: ts.ObjectLiteralExpression): [key: string, value: string][] {
    return properties.map((field) => {
      if (ts.isShorthandPropertyAssignment(field)) return [field.name.text, this.print(field.name)]
      if (!ts.isPropertyAssignment(field)) throw new NoPythonForm()
      return [(field.name as ts.Identifier).text, this.print(field.initializer)]
    })
  }

  private argumentList(nodes: readonly ts.Expression[]): string {
    const last = nodes.at(-1)
    const fields = last && ts.isObjectLiteralExpression(last) ? this.fields(last) : []
    const areOptions = fields.length > 0 && fields.every(([key]) => Object.hasOwn(this.names.options, key))
    return [
      ...(areOptions ? nodes.slice(0, -1) : nodes).map((node) => this.print(node)),
      ...(areOptions ? fields.map(([key, value]) => `${this.names.options[key]}=${value}`) : []),
    ].join(', ')
  }
}
