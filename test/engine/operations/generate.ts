// What follows from the operations' declarations: the typed methods that cells see, and the manual's tables.
import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { format, resolveConfig } from 'prettier'
import { METHODS, operationOf } from '../../../kernel/engine/operations'
import { FLUENT_METHODS, NOTE_OPTION, RANGE_OPTIONS } from '../../../kernel/engine/operations/methods'

export const ROOT = path.join(import.meta.dirname, '../../..')
const ENGINE = path.join(ROOT, 'kernel/engine')

const oneChoice = ({ type, choices }) => type ?? choices.map(({ value }) => `'${value}'`).join(' | ')

const TYPES = {
  number: () => 'number',
  count: () => 'number',
  boolean: () => 'boolean',
  text: () => 'string',
  texts: () => 'string | readonly string[]',
  choice: oneChoice,
  choices: (parameter) => `${oneChoice(parameter)} | readonly (${oneChoice(parameter)})[]`,
  time: () => 'TimeInput',
  times: () => 'ArrayLike<TimeInput>',
  duration: () => 'Duration',
  indices: () => 'ArrayLike<number>',
  values: () => 'ArrayLike<number>',
  points: () => "ArgumentsOf<'ADD_POINTS'>[0]",
  qartod: () => 'QartodConfig',
  visits: () => 'VisitRows',
  limits: () => 'RatedParameter | RatingLimits',
  record: () => 'OtherRecord',
  selection: () => 'SelectedPoints',
}

function declared(parameter) {
  const { name, kind, optional, nullable } = parameter
  if (!TYPES[kind]) throw new Error(`Add the kind "${kind}" of ${name} to TYPES.`)
  const type = TYPES[kind](parameter) + (nullable ? ' | null' : '')
  return parameter.default
    ? `${name}: ${type} = '${parameter.default}'`
    : `${name}${optional ? '?' : ''}: ${type}`
}

function comment(doc, example) {
  if (!example && doc.length <= 108) return `/** ${doc} */`
  const lines = [...doc.match(/\S.{0,110}(?= |$)/g), ...(example ? [`@example ${example}`] : [])]
  return ['/**', ...lines.map((line) => ` * ${line}`), ' */'].join('\n')
}

const sharedOptions = ({ options }) => [
  ...(options.includes(NOTE_OPTION) ? ['EditOptions'] : []),
  ...(options.includes(RANGE_OPTIONS[0]) ? ['FilterOptions'] : []),
]

const OWNERS = { select: 'select.', selection: '', record: 'record.' }

function optionsInterface(method) {
  const own = method.options.filter((option) => option !== NOTE_OPTION && !RANGE_OPTIONS.includes(option))
  const bases = sharedOptions(method).join(', ')
  return `/** Options of \`${OWNERS[method.receiver]}${method.name}\`. */
    export interface ${method.optionsType} ${bases && `extends ${bases}`} {
      ${own.map((option) => `${comment(option.doc)}\n${declared(option)}`).join('\n')}
    }`
}

function methodCode(method) {
  const { name, receiver, doc, example, parameters, options, optionsType } = method
  const optionsParameter = options.length
    ? [`options?: ${optionsType ?? sharedOptions(method).join(' & ')}`]
    : []
  const signature = `${name}(${[...parameters.map(declared), ...optionsParameter].join(', ')})`
  const call = `'${name}', [${[...parameters.map((p) => p.name), ...(options.length ? ['options'] : [])]}]`
  const body = {
    select: `SelectedPoints { return new SelectedPoints(this.#runner, this.#runner.filterOf(${call})) }`,
    selection: `Promise<number> { return this.#runner.runMethod(${call}, this.#filter) }`,
    record: `Promise<number> { return this.#runner.runMethod(${call}) }`,
  }
  return `${comment(doc, example)}\n${signature}: ${body[receiver]}`
}

const methodsOf = (receiver) =>
  FLUENT_METHODS.filter((method) => method.receiver === receiver).map(methodCode)

const REGIONS = {
  imports: [],
  options: FLUENT_METHODS.filter(({ optionsType }) => optionsType).map(optionsInterface),
  select: methodsOf('select'),
  selection: methodsOf('selection'),
  record: methodsOf('record'),
}

const REGION = /(\/\/ #region Generated.*: (\w+)\n)[^]*?(?= *\/\/ #endregion)/g
const withoutComments = (code) => code.replace(/\/\*[^]*?\*\/|\/\/.*/g, '')

/** Where the engine exports each type. */
const HOMES = new Map([
  ...readdirSync(ENGINE, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      [...readFileSync(path.join(ENGINE, file), 'utf8').matchAll(/^export (?:type|interface) (\w+)/gm)].map(
        ([, name]) => [name, `./${file.replaceAll(path.sep, '/').replace(/(\/index)?\.ts$/, '')}`],
      ),
    ),
  ...FLUENT_METHODS.map(({ optionsType }) => [optionsType, './method-options']),
])

function withRegions(source) {
  const fill = (regions) =>
    source.replace(REGION, (_, head, name) => `${head}${regions[name].join('\n\n')}\n`)
  const code = withoutComments(fill(REGIONS))
  const generated = [...source.matchAll(REGION)].flatMap(([, , name]) => REGIONS[name]).join('\n')
  const isKnown = (name) => new RegExp(`(import [^']*|(class|interface) )\\b${name}\\b`).test(code)
  const needed = [...new Set(withoutComments(generated).match(/\b[A-Z]\w+/g))]
    .filter((name) => HOMES.has(name) && !isKnown(name))
    .sort()
  const imports = [...new Set(needed.map((name) => HOMES.get(name)))]
    .sort()
    .map((home) => `import type { ${needed.filter((name) => HOMES.get(name) === home)} } from '${home}'`)
  return fill({ ...REGIONS, imports: [imports.join('\n')] })
}

function table(headings, rows) {
  return [headings, headings.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

const code = (text) => (text ? `\`${text}\`` : '')

function methodRow({ name, parameters, options, doc, method }) {
  const own = options.filter((option) => option !== NOTE_OPTION && !RANGE_OPTIONS.includes(option))
  const all = [
    ...parameters.map((p) => p.name),
    ...(own.length ? [`{ ${own.map((p) => p.name).join(', ')} }`] : []),
  ]
  return [
    code(`${name}(${all.join(', ')})`),
    [doc, ...own.map((p) => `\`${p.name}\`: ${p.doc}`)].join(' '),
    code(method),
  ]
}

const methodTable = (receiver) =>
  table(
    ['Method', 'Meaning', 'Step'],
    FLUENT_METHODS.filter((method) => method.receiver === receiver).map(methodRow),
  )

const stepTable = (kind, verb, menu) =>
  table(
    ['Step', 'Arguments', verb, menu],
    METHODS.filter((method) => operationOf(method).kind === kind).map((method) => {
      const { parameters, doc, menu, label, extension } = operationOf(method)
      const names = parameters.map(({ name }) => name).join(', ')
      return [code(method) + (extension ? ' †' : ''), code(names), doc, menu ? `${menu}: ${label}` : '']
    }),
  )

const manualPage = () => `# Operations

<!-- Generated from the declarations in kernel/engine/operations/ by \`npm run generate\`. -->

Every filter and edit, as a method and as a step. [Records and steps](engine.md) explains how they fit together.

## Choosing points

These are methods of \`record.select\`. Where the step has a \`range\`, the method also takes the options \`from\` and \`to\`.

${methodTable('select')}

## Editing the points chosen

Each also takes the option \`note\`, and resolves to the number of points that it changed.

${methodTable('selection')}

## Editing the record

These need no selection. Each takes \`note\`, and \`from\` and \`to\` where its step has a \`range\`.

${methodTable('record')}

## Steps

These are the names that \`dispatch\` and [scripts](scripts.md) use. † marks those that [qc-utils](qc-utils.md) lacks.

${stepTable('filter', 'Selects', 'In the Find menu')}

${stepTable('edit', 'Does', 'In the Edit menu')}
`

export const GENERATED = [
  'kernel/engine/method-options.ts',
  'kernel/engine/fluent.ts',
  'kernel/engine/record.ts',
  'docs/operations.md',
]

/** What one of those files should hold. */
export async function generate(name) {
  const filepath = path.join(ROOT, name)
  const text = name.endsWith('.md') ? manualPage() : withRegions(readFileSync(filepath, 'utf8'))
  return format(text, { ...(await resolveConfig(filepath)), filepath })
}
