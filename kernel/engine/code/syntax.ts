/** How the few things that a step's code needs are written in each language. */
import { snakeCase } from './python-name'

export type Language = 'typescript' | 'python'

export interface Syntax {
  readonly indent: string
  comment(text: string): string
  /** The name of a method. */
  name(name: string): string
  /** JSON, as source. */
  literal(value: unknown): string
  /** The last arguments of a call, from the options' names and their values' source. */
  options(fields: readonly (readonly [name: string, source: string])[]): string
  /** The result of a call that may take time. */
  awaited(call: string): string
  /** The items of a call's result, or those from one place up to another, as part of a list. */
  spread(call: string, part?: readonly [start: number, end: number]): string
}

const oneLine = (text: string): string => text.replace(/\s+/g, ' ')

function literalWith(atom: (value: unknown) => string, object: (fields: [string, string][]) => string) {
  return function literal(value: unknown): string {
    if (typeof value !== 'object' || value === null)
      return Object.is(value, -0) ? '-0.0' : atom(value ?? null)
    if (Array.isArray(value) || ArrayBuffer.isView(value))
      return `[${Array.from(value as unknown[], literal).join(', ')}]`
    const fields = Object.entries(value).filter(([, item]) => item !== undefined)
    return object(fields.map(([key, item]) => [key, literal(item)]))
  }
}

const singleQuoted = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": "\\'" })[found] ?? found)}'`

function typescriptObject(fields: readonly (readonly [string, string])[]): string {
  const written = fields.map(
    ([key, source]) => `${/^[a-z]\w*$/i.test(key) ? key : singleQuoted(key)}: ${source}`,
  )
  return fields.length > 0 ? `{ ${written.join(', ')} }` : '{}'
}

function pythonAtom(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (typeof value === 'number' && !Number.isFinite(value)) return `float("${value}")`
  return value === null ? 'None' : JSON.stringify(value)
}

export const SYNTAX: Readonly<Record<Language, Syntax>> = {
  typescript: {
    indent: '  ',
    comment: (text) => `// ${oneLine(text)}`,
    name: (name) => name,
    literal: literalWith(
      (value) => (typeof value === 'string' ? singleQuoted(value) : String(value)),
      typescriptObject,
    ),
    options: typescriptObject,
    awaited: (call) => `await ${call}`,
    spread: (call, part) => `...(await ${call})${part ? `.slice(${part.join(', ')})` : ''}`,
  },
  python: {
    indent: '    ',
    comment: (text) => `# ${oneLine(text)}`,
    name: snakeCase,
    literal: literalWith(
      pythonAtom,
      (fields) => `{${fields.map(([key, source]) => `${JSON.stringify(key)}: ${source}`).join(', ')}}`,
    ),
    options: (fields) => fields.map(([name, source]) => `${snakeCase(name)}=${source}`).join(', '),
    awaited: (call) => call,
    spread: (call, part) => `*${call}${part ? `[${part.join(':')}]` : ''}`,
  },
}
