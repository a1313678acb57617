/** The fluent methods that operations declare, and the way from a method's call to a step and back. */
import type { SeriesSettings } from '../series/series'
import { isList, quoted } from '../wording'
import { type Call, checkArguments, type Method, METHODS, operationOf } from '.'
import type { MethodDeclaration, MethodParameter, MethodParameterDeclaration, NamedValues } from './operation'

/** Whose method it is: `record.select`'s, that of the selection which `select` gives, or the record's. */
export type Receiver = 'select' | 'selection' | 'record'

/** A method as plain data, from which its TypeScript, its Python and its line in the manual are generated. */
export interface FluentMethod {
  readonly name: string
  readonly receiver: Receiver
  readonly method: Method
  readonly doc: string
  readonly example?: string
  readonly parameters: readonly MethodParameter[]
  /** The keys of the object that follows the parameters. With none, there is no such object. */
  readonly options: readonly MethodParameter[]
  readonly optionsType?: string
}

export const RANGE_OPTIONS: readonly MethodParameter[] = [
  { name: 'from', kind: 'time', optional: true, doc: 'Leave out the points before this time.' },
  { name: 'to', kind: 'time', optional: true, doc: 'Leave out the points after this time.' },
]

export const NOTE_OPTION: MethodParameter = {
  name: 'note',
  kind: 'text',
  optional: true,
  doc: 'Why the edit was made. It is kept with the step, in the history and the script.',
}

function describeMethod(method: Method, declared: MethodDeclaration): FluentMethod {
  const operation = operationOf(method)
  const completed = (given: MethodParameterDeclaration): MethodParameter => {
    const own = typeof given === 'string' ? { name: given } : given
    const filled = operation.parameters.find(({ name }) => name === (own.gives ?? own.name))
    const { kind = 'json', lender, optional, choices, type } = filled ?? {}
    return { kind: lender ?? kind, optional, choices, type, ...own }
  }
  const { name, doc, example, optionsType, parameters = [], options = [] } = declared
  return {
    name,
    receiver: operation.kind === 'filter' ? 'select' : operation.needsSelection ? 'selection' : 'record',
    method,
    doc,
    example,
    parameters: parameters.map(completed),
    options: [
      ...options.map((option) => ({ ...completed(option), optional: true })),
      ...(operation.parameters.some(({ kind }) => kind === 'range') ? RANGE_OPTIONS : []),
      ...(operation.kind === 'edit' ? [NOTE_OPTION] : []),
    ],
    optionsType,
  }
}

export const FLUENT_METHODS: readonly FluentMethod[] = METHODS.flatMap((method) =>
  operationOf(method).methods.map((declared) => describeMethod(method, declared)),
)

export const fluentMethod = (receiver: Receiver, name: string): FluentMethod =>
  FLUENT_METHODS.find((method) => method.name === name && method.receiver === receiver)!

const declarationOf = ({ method, name }: FluentMethod): MethodDeclaration =>
  operationOf(method).methods.find((declared) => declared.name === name)!

/** Names the values of a call, which are its parameters and then its options. An unknown option may be a typo. */
export function namedValues(
  { name, parameters, options }: FluentMethod,
  values: readonly unknown[],
): NamedValues {
  const given = values[parameters.length] === undefined ? {} : values[parameters.length]
  const names = options.map((option) => option.name)
  const isObject = typeof given === 'object' && given !== null && !isList(given)
  const wrong = isObject ? Object.keys(given).find((key) => !names.includes(key)) : given
  if (wrong !== undefined)
    throw new TypeError(`The options of ${name} are { ${names.join(', ')} }, not ${quoted(wrong)}.`)
  return { ...(given as object), ...Object.fromEntries(parameters.map(({ name }, k) => [name, values[k]])) }
}

/** The step that a method's call stands for. Its arguments are checked when it runs. */
export function callOf(fluent: FluentMethod, given: NamedValues, settings: SeriesSettings): Call {
  const { toArguments, fixed } = declarationOf(fluent)
  const { from, to } = given
  const range = from === undefined && to === undefined ? undefined : [from, to]
  const filled: Record<string, unknown> = { ...fixed, range }
  for (const { name, gives = name } of [...fluent.parameters, ...fluent.options]) filled[gives] = given[name]
  const args =
    toArguments?.({ ...given, range }, settings) ??
    operationOf(fluent.method).parameters.map(({ name }) => filled[name])
  return [fluent.method, ...args] as unknown as Call
}

/** A call of a fluent method. Times are in epoch milliseconds, and what may be left out is. */
export interface FluentCall {
  readonly name: string
  readonly receiver: Receiver
  readonly parameters: readonly unknown[]
  readonly options: NamedValues
}

function valuesFrom(fluent: FluentMethod, args: readonly unknown[]): NamedValues {
  const stored = Object.fromEntries(
    operationOf(fluent.method).parameters.map(({ name }, k) => [name, args[k]]),
  )
  const [from, to] = (stored.range ?? []) as unknown[]
  const own = [...fluent.parameters, ...fluent.options].map(({ name, gives = name }) => [name, stored[gives]])
  const values = {
    ...Object.fromEntries(own),
    ...(stored.range != null && { from, to }),
    ...declarationOf(fluent).fromArguments?.(...args),
  }
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value != null))
}

/** JSON that does not depend on the order of an object's keys. */
const canonical = (args: readonly unknown[]): string =>
  JSON.stringify(args, (_, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  )

/** The call of a fluent method that makes exactly this step, if there is one. */
export function fluentCallOf(
  method: Method,
  args: readonly unknown[],
  settings: SeriesSettings,
): FluentCall | undefined {
  // What a step took from another record is not something that a person would type.
  if (operationOf(method).parameters.some(({ take }) => take)) return undefined
  for (const fluent of FLUENT_METHODS) {
    if (fluent.method !== method) continue
    let given: NamedValues
    try {
      given = valuesFrom(fluent, args)
      const [, ...made] = callOf(fluent, given, settings)
      const [ours, theirs] = [made, args].map((list) => checkArguments(method, list, settings.timeZone))
      if (canonical(ours) !== canonical(theirs)) continue
    } catch {
      // Values that the method refuses are not its values.
      continue
    }
    const parameters = fluent.parameters.map(({ name }) => given[name] ?? null)
    while (parameters.at(-1) === null && fluent.parameters[parameters.length - 1].optional) parameters.pop()
    const options = fluent.options.filter(({ name }) => name in given).map(({ name }) => [name, given[name]])
    if (options.length > 0)
      for (const { default: usual } of fluent.parameters.slice(parameters.length))
        parameters.push(usual ?? null)
    return { name: fluent.name, receiver: fluent.receiver, parameters, options: Object.fromEntries(options) }
  }
  return undefined
}
