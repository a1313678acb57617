/** TypeScript's types as Python's type hints. */
import ts from 'typescript'

const { TypeFlags } = ts

/** Gives the name of the Python class for a class or an interface, or nothing if Python has none. */
export interface Classes {
  ofClass(symbol: ts.Symbol): string | undefined
  ofFields(type: ts.Type, suggestedName: string): string
}

export const union = (hints: readonly string[]): string => {
  const distinct = [...new Set(hints)].sort((a, b) => Number(a === 'None') - Number(b === 'None'))
  return distinct.includes('Any') || distinct.length === 0 ? 'Any' : distinct.join(' | ')
}

export const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type])

export class Hints {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly classes: Classes,
  ) {}

  /** The properties that Python can name. */
  propertiesOf(type: ts.Type): ts.Symbol[] {
    return type.getProperties().filter(({ name, valueDeclaration }) => {
      const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0
      return /^[A-Za-z]\w*$/.test(name) && !(flags & ts.ModifierFlags.NonPublicAccessibilityModifier)
    })
  }

  /** Whether it is an object of named fields, which is no class, list, table or function. */
  hasFields(type: ts.Type): boolean {
    const isBuiltIn = type.symbol?.declarations?.some((node) =>
      /[\\/]lib\.[\w.]+\.d\.ts$|@types[\\/]node/.test(node.getSourceFile().fileName),
    )
    return (
      (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0 &&
      !(type.symbol?.flags & ts.SymbolFlags.Class) &&
      !(isBuiltIn && type.symbol.name !== '__type') &&
      !this.checker.isArrayLikeType(type) &&
      !type.getNumberIndexType() &&
      type.getCallSignatures().length === 0 &&
      this.propertiesOf(type).length > 0
    )
  }

  /** The alternatives that an argument may be. */
  given(type: ts.Type, depth = 0): string[] {
    return this.alternatives(type, (member) => {
      const name = member.symbol?.name
      const inner = (item: ts.Type): string => (depth > 3 ? 'Any' : union(this.given(item, depth + 1)))
      const items = this.argumentsOf(member)
      if (name === 'Date') return ['Moment']
      if (this.checker.isTupleType(member)) {
        const isDuration = items.length === 2 && /"h".*"m"|"m".*"h"/.test(inner(items[1]))
        return isDuration ? [`tuple[float, ${inner(items[1])}]`, 'timedelta'] : ['Sequence[Any]']
      }
      if (this.checker.isArrayType(member)) return [`Sequence[${inner(items[0])}]`]
      if (name === 'Iterable')
        return [`Iterable[${inner(items[0])}]`, ...(/Mapping/.test(inner(items[0])) ? ['Frame'] : [])]
      if (member.getNumberIndexType()) return ['ArrayLike']
      if (name === 'Table' || member.getProperty('lineOf')) return ['Table', 'Frame']
      if (member.symbol?.flags & ts.SymbolFlags.Class) return [this.classes.ofClass(member.symbol) ?? 'Any']
      const values = member.getStringIndexType()
      if (values) return [`Mapping[str, ${inner(values)}]`]
      return [this.hasFields(member) ? 'Mapping[str, Any]' : 'Any']
    })
  }

  /** The alternatives that a result may be. An object with no name of its own takes `suggestedName`. */
  returned(type: ts.Type, suggestedName: string, depth = 0): string[] {
    return this.alternatives(this.checker.getAwaitedType(type) ?? type, (member) => {
      const name = member.symbol?.name ?? ''
      const inner = (item: ts.Type): string =>
        depth > 3 ? 'Any' : union(this.returned(item, suggestedName.replace(/s$/, ''), depth + 1))
      const items = this.argumentsOf(member)
      const numbers = /^(?:Readonly)?((?:Float|Uint|Int)\d+)Array$/.exec(name)
      if (name === 'Date') return ['datetime']
      if (numbers) return [`NDArray[np.${numbers[1].toLowerCase()}]`]
      if (this.checker.isTupleType(member)) return ['list[Any]']
      if (this.checker.isArrayType(member) || /^(Readonly)?Set$/.test(name))
        return [`list[${inner(items[0])}]`]
      if (member.symbol?.flags & ts.SymbolFlags.Class) return [this.classes.ofClass(member.symbol) ?? 'Any']
      if (member.getProperty('lineOf')) return ['Table']
      const values = member.getStringIndexType()
      if (values) return [`dict[str, ${inner(values)}]`]
      return [this.hasFields(member) ? this.classes.ofFields(member, suggestedName) : 'Any']
    })
  }

  private argumentsOf(type: ts.Type): readonly ts.Type[] {
    const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
    return isReference ? this.checker.getTypeArguments(type as ts.TypeReference) : []
  }

  private alternatives(type: ts.Type, ofObject: (member: ts.Type) => string[]): string[] {
    const members = membersOf(
      type.flags & TypeFlags.Instantiable ? (this.checker.getBaseConstraintOfType(type) ?? type) : type,
    )
    const literals = members.filter((member) => member.isStringLiteral() || member.isNumberLiteral())
    const others = members
      .filter((member) => !literals.includes(member as ts.StringLiteralType))
      .flatMap((member): string[] => {
        const { flags } = member
        if (flags & (TypeFlags.VoidLike | TypeFlags.Null)) return ['None']
        if (flags & TypeFlags.BooleanLike) return ['bool']
        if (flags & TypeFlags.StringLike) return ['str']
        if (flags & TypeFlags.NumberLike) return ['float']
        if (flags & TypeFlags.BigIntLike) return ['int']
        if (member.getCallSignatures().length > 0) return ['Callable[..., Any]']
        return flags & (TypeFlags.Object | TypeFlags.Intersection) ? ofObject(member) : ['Any']
      })
    const values = literals.map(({ value }) => JSON.stringify(value))
    return [...(values.length > 0 ? [`Literal[${values.join(', ')}]`] : []), ...others]
  }
}
