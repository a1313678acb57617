/** Writes Python's classes, functions and constants for what the entry points export. */
import ts from 'typescript'
import { docOf } from './docstrings'
import { Functions, type Source, withIntegers } from './functions'
import { type Classes, Hints, union } from './hints'
import { Spelling } from './spelling'
import { ADAPTED, BASES, SKIPPED_MEMBERS } from './surface'

/** A result's fields are a dict's keys too, and these would hide its methods. */
const DICT_METHODS = ['clear', 'copy', 'get', 'items', 'keys', 'pop', 'update', 'values']

const capitalised = (name: string): string => name[0].toUpperCase() + name.slice(1)

function literal(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (value == null) return 'None'
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (typeof value !== 'object') return JSON.stringify(value)
  return `Fields({${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${literal(item)}`)}})`
}

export class Api implements Classes {
  readonly spelling = new Spelling()
  /** The classes, and then the functions and constants, which may use them. */
  readonly classes: Source = []
  readonly values: Source = []
  /** Python's name for each class and interface that has been met. */
  readonly classNames = new Map<ts.Symbol | ts.Type, string>()
  private readonly ofPlainObjects = new Set<string>()
  private readonly entries = new Map<ts.Symbol, string>()
  private readonly unwritten: (() => void)[] = []
  private readonly hints: Hints
  private readonly functions: Functions

  constructor(private readonly checker: ts.TypeChecker) {
    this.hints = new Hints(checker, this)
    this.functions = new Functions(checker, this.hints, this.spelling, (hint) => this.fieldsIn(hint))
  }

  /** Adds an export, whose value at run time is `value`, and gives its name in Python. */
  add(entry: string, name: string, symbol: ts.Symbol, value: unknown): string {
    if (symbol.flags & ts.SymbolFlags.Class) {
      this.entries.set(symbol, entry)
      return this.ofClass(symbol)
    }
    const spelled = this.spelling.ofMember(name)
    const type = this.checker.getTypeOfSymbol(symbol)
    const doc = docOf(this.checker, symbol)
    if (typeof value === 'function') {
      const adaptation = ADAPTED[name]
      const body = (args: string, fields: string): string =>
        adaptation?.through
          ? `${adaptation.through}(*${args})`
          : `_call(Export("${entry}"), "${name}", ${args}${fields})`
      const signatures = type.getCallSignatures()
      this.values.push(
        ...this.functions.write({ name, spelled, signatures, doc, isMethod: false, body, adaptation }),
        '\n',
      )
    } else if (Object.values(Object(value)).some((member) => typeof member === 'function')) {
      const own = `${capitalised(name)}Client`
      this.writeClass(own, 'Export', type, symbol)
      this.values.push(`${spelled} = ${own}("${entry}", "${name}")\n\n\n`)
    } else this.values.push(`${spelled} = ${literal(value)}\n`, { doc, indent: '' }, '\n\n')
    return spelled
  }

  /** Writes the classes that have been met, and those that they lead to. */
  finish(): void {
    for (let write; (write = this.unwritten.shift());) write()
  }

  ofClass(symbol: ts.Symbol): string {
    return this.named(symbol, this.spelling.ofClass(symbol.name), (name) =>
      this.writeClass(
        name,
        BASES[symbol.name] ?? 'Remote',
        this.checker.getDeclaredTypeOfSymbol(symbol),
        symbol,
      ),
    )
  }

  ofFields(type: ts.Type, suggestedName: string): string {
    const symbol = [type.aliasSymbol, type.symbol].find(
      (symbol) => symbol && !/^(__|(Readonly|Partial|Required|Pick|Omit|Record)$)/.test(symbol.name),
    )
    const name = this.named(type, symbol?.name ?? suggestedName, (name) =>
      this.writeClass(name, 'Fields', type, symbol),
    )
    this.ofPlainObjects.add(name)
    return name
  }

  private named(key: ts.Symbol | ts.Type, wanted: string, write: (name: string) => void): string {
    const known = this.classNames.get(key)
    if (known) return known
    let name = wanted
    for (let k = 2; [...this.classNames.values()].includes(name); k++) name = `${wanted}${k}`
    this.classNames.set(key, name)
    this.unwritten.push(() => write(name))
    return name
  }

  private fieldsIn(hint: string): string {
    const words = hint.replace(/"[^"]*"|dict\[.*?\]/g, '').match(/\w+/g) ?? []
    return [...new Set(words)].flatMap((word) => (this.ofPlainObjects.has(word) ? `, ${word}` : [])).join('')
  }

  private writeClass(own: string, base: string, type: ts.Type, symbol: ts.Symbol | undefined): void {
    const isClass = base !== 'Fields' && base !== 'Export'
    const source: Source = [
      `class ${own}(${base}${isClass ? `, engine_class="${symbol!.name}"` : ''}):\n`,
      { doc: docOf(this.checker, symbol), indent: '    ' },
      '    __slots__ = ()\n\n',
    ]
    const entry = symbol && this.entries.get(symbol)
    if (entry) {
      const signatures = this.checker.getTypeOfSymbol(symbol).getConstructSignatures()
      source.push(
        ...this.functions.write({
          name: own,
          spelled: '__init__',
          signatures,
          doc: docOf(this.checker, signatures[0]),
          isMethod: true,
          body: (args) => `self._construct(Export("${entry}"), "${symbol.name}", ${args})`,
          adaptation: ADAPTED[symbol.name],
        }),
      )
    }
    for (const member of this.hints.propertiesOf(type))
      if (
        !SKIPPED_MEMBERS.includes(member.name) &&
        !(base === 'Fields' && DICT_METHODS.includes(member.name))
      )
        source.push(...this.member(own, member))
    this.classes.push(...source, '\n')
  }

  private member(owner: string, symbol: ts.Symbol): Source {
    const { name } = symbol
    const spelled = this.spelling.ofMember(name)
    const type = this.checker.getTypeOfSymbol(symbol)
    const signatures = type.getCallSignatures()
    const doc = docOf(
      this.checker,
      signatures[0]?.getDocumentationComment(this.checker).length ? signatures[0] : symbol,
    )
    if (signatures.length > 0) {
      const body = (args: string, fields: string): string => `_call(self, "${name}", ${args}${fields})`
      return this.functions.write({ name, spelled, signatures, doc, isMethod: true, body })
    }
    const hint = withIntegers(union(this.hints.returned(type, owner + capitalised(name))), name)
    return [
      `    @property\n    def ${spelled}(self) -> ${hint}:\n`,
      { doc, indent: '        ' },
      `        return _get(self, "${name}"${this.fieldsIn(hint)})\n\n`,
    ]
  }
}
