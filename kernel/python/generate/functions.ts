/** Writes the Python function for a TypeScript one. Its options become keyword arguments. */
import ts from 'typescript'
import { type Doc, docOf } from './docstrings'
import { type Hints, membersOf, union } from './hints'
import type { Spelling } from './spelling'
import { type Adaptation, SKIPPED_MEMBERS } from './surface'

interface Parameter {
  name: string
  /** One for each overload. */
  types: ts.Type[]
  optional: boolean
  rest?: boolean
  doc?: string
}

/** Python's source, with a place for a docstring that can be written only when all names are known. */
export type Source = (string | { doc: Doc; indent: string })[]

export interface FunctionPlan {
  /** TypeScript's name, and Python's. */
  name: string
  spelled: string
  signatures: readonly ts.Signature[]
  doc: Doc
  isMethod: boolean
  /** The statement that does it, given the list of arguments and what `fieldsIn` gives for its result. */
  body(args: string, fields: string): string
  adaptation?: Adaptation
}

const TAKES_A_PATH = /^(files?|paths?|script|snapshot|out|before|after)$|(File|Path)$/
const WHOLE_NUMBERS = /^(length|count|index|indices|points|applied|selected|lineOf|dispatch\w*)$/

/** TypeScript has one kind of number, so the name has to say which are whole. */
export const withIntegers = (hint: string, name: string): string =>
  WHOLE_NUMBERS.test(name) ? hint.replace(/\bfloat\b/, 'int') : hint

export class Functions {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly hints: Hints,
    private readonly spelling: Spelling,
    /** The classes that describe the plain objects in a result of this hint, each after a comma. */
    private readonly fieldsIn: (hint: string) => string,
  ) {}

  /** Overloads are declared only where they tell a type checker something: where their results differ. */
  write(plan: FunctionPlan): Source {
    const { name, signatures, isMethod, adaptation } = plan
    const differ = (): boolean => new Set(signatures.map((one) => this.resultOf(name, [one]))).size > 1
    const overloads = signatures.length > 1 && !adaptation && differ() ? signatures : []
    const indent = isMethod ? '    ' : ''
    return [
      ...overloads.flatMap((one) => {
        const [head, doc] = this.define({ ...plan, signatures: [one] })
        return [`${indent}@overload\n`, head, doc, `${indent}    ...\n\n`]
      }),
      ...this.define(plan),
    ]
  }

  /** The head, the docstring and the body. */
  private define({ name, spelled, signatures, doc, isMethod, body, adaptation = {} }: FunctionPlan): Source {
    const positional = this.parametersOf(signatures)
    const options = this.optionsOf(positional.at(-1))
    if (options.length > 0) positional.pop()
    const [indent, inner] = isMethod ? ['    ', '        '] : ['', '    ']
    const declared: string[] = isMethod ? ['self'] : []
    const described: Doc['parameters'] = []
    const declare = (parameter: Parameter, own: string): string => {
      const { name, optional, rest } = parameter
      const hint = adaptation.hints?.[name] ?? this.hintOf(parameter)
      declared.push(rest ? `*${own}: Any` : `${own}: ${hint}${optional ? ' = None' : ''}`)
      if (parameter.doc) described.push([own, parameter.doc])
      return this.passed(parameter, own, hint)
    }
    const args = positional.map((parameter) => {
      const passed = declare(parameter, this.spelling.ofMember(parameter.name))
      return parameter.rest ? `*${passed}` : parameter.optional ? `_optional(${passed})` : passed
    })
    if (options.length > 0) {
      declared.push('*')
      const fields = options.map((option) => {
        const taken = positional.some(({ name }) => name === option.name)
        return `"${option.name}": ${declare(option, this.spelling.ofOption(option.name) + (taken ? '_' : ''))}`
      })
      args.push(`_options({\n${fields.map((field) => `${inner}    ${field},\n`).join('')}${inner}})`)
    }
    const returns =
      adaptation.hints?.return ?? (spelled === '__init__' ? 'None' : this.resultOf(name, signatures))
    const text = adaptation.doc ? { text: adaptation.doc, examples: adaptation.examples ?? [] } : doc
    return [
      `${indent}def ${spelled}(\n${declared.map((line) => `${inner}${line},\n`).join('')}${indent}) -> ${returns}:\n`,
      { doc: { ...text, parameters: described }, indent: inner },
      // The call has a short line to itself, since a traceback quotes it.
      `${inner}_args: list[object] = [${args.join(', ')}]\n${inner}${returns === 'None' ? '' : 'return '}${body('_args', this.fieldsIn(returns))}\n\n`,
    ]
  }

  private resultOf(name: string, signatures: readonly ts.Signature[]): string {
    const suggested = `${name[0].toUpperCase()}${name.slice(1)}Result`
    const types = signatures.map((signature) => signature.getReturnType())
    const hint = union(types.flatMap((type) => this.hints.returned(type, suggested)))
    // A step gives the number of points that it changed.
    return hint === 'float' && types[0].symbol?.name === 'Promise' ? 'int' : withIntegers(hint, name)
  }

  private hintOf({ name, types, optional }: Parameter): string {
    const given = types.flatMap((type) => this.hints.given(type))
    const paths = given.map((hint) => hint.replace(/^str$|(?<=^Sequence\[)str/, 'Path'))
    return union([...(TAKES_A_PATH.test(name) ? paths : given), ...(optional ? ['None'] : [])])
  }

  /** A data frame becomes a table where one is wanted, and a dict's keys may be spelled in Python's way. */
  private passed({ types }: Parameter, own: string, hint: string): string {
    if (/^Table \| Frame|\| Table \| Frame/.test(hint)) return `_table(${own})`
    if (/^Record( \| (Station|None))*$/.test(hint)) return `_record(${own})`
    const keys = types
      .flatMap(membersOf)
      .flatMap((type) => (this.checker.isArrayType(type) ? membersOf(type.getNumberIndexType()!) : [type]))
      .filter((type) => this.hints.hasFields(type))
      .flatMap((type) => this.hints.propertiesOf(type))
      .map(({ name }) => [this.spelling.ofMember(name), name])
      .filter(([spelled, name]) => spelled !== name)
    return keys.length > 0 ? `_respelled(${own}, ${JSON.stringify(Object.fromEntries(keys))})` : own
  }

  /** Overloads are merged, place by place. */
  private parametersOf(signatures: readonly ts.Signature[]): Parameter[] {
    const lists = signatures.map((signature) => signature.parameters.flatMap((symbol) => this.expand(symbol)))
    const longest = lists.reduce((a, b) => (b.length > a.length ? b : a))
    return longest.map((parameter, k) => ({
      ...parameter,
      types: lists.flatMap((list) => list[k]?.types ?? []),
      optional: lists.some((list) => list[k]?.optional ?? true),
    }))
  }

  private expand(symbol: ts.Symbol): Parameter[] {
    const declaration = symbol.valueDeclaration as ts.ParameterDeclaration
    const type = this.checker.getTypeOfSymbol(symbol)
    // A parameter that is taken apart where it is declared has no name.
    const name = symbol.name.startsWith('__') ? 'value' : symbol.name
    const rest = declaration.dotDotDotToken !== undefined
    if (!rest || !this.checker.isTupleType(type))
      return [{ name, types: [type], rest, optional: this.checker.isOptionalParameter(declaration) }]
    const { labeledElementDeclarations: labels, elementFlags } = (type as ts.TupleTypeReference).target
    return this.checker.getTypeArguments(type as ts.TypeReference).map((element, k) => ({
      name: labels?.[k]?.name.getText() ?? `${name}${k}`,
      types: [element],
      optional: (elementFlags[k] & ts.ElementFlags.Optional) !== 0,
    }))
  }

  private optionsOf(last: Parameter | undefined): Parameter[] {
    const types = (last?.types ?? []).flatMap((type) => membersOf(type.getNonNullableType()))
    if (!last || !/options$/i.test(last.name) || !types.every((type) => this.hints.hasFields(type))) return []
    const options = new Map<string, Parameter>()
    for (const symbol of types.flatMap((type) => this.hints.propertiesOf(type))) {
      const { name, flags } = symbol
      if (SKIPPED_MEMBERS.includes(name)) continue
      options.set(name, {
        name,
        types: [...(options.get(name)?.types ?? []), this.checker.getTypeOfSymbol(symbol)],
        optional: last.optional || types.length > 1 || (flags & ts.SymbolFlags.Optional) !== 0,
        doc: docOf(this.checker, symbol).text,
      })
    }
    return [...options.values()]
  }
}
