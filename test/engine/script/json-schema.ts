import { toJsonSchema } from '@valibot/to-json-schema'
import { FilterOperation, TimeUnit } from '../../../kernel/engine'
import { EDITS, FILTERS } from '../../../kernel/engine/operations'
import { scriptSchema } from '../../../kernel/engine/script/schema'
import { RATING_LIMITS } from '../../../kernel/engine/visits/rating'

const ref = (name) => ({ $ref: `#/definitions/${name}` })
const listOf = (items) => ({ type: 'array', items })
const pair = (...items) => ({ type: 'array', items, minItems: 2, maxItems: 2 })
const oneOrMore = (item) => ({ anyOf: [item, { ...listOf(item), minItems: 1 }] })
const orNull = (schema) => ({ anyOf: [schema, { type: 'null' }] })
const oneOf = ({ choices }) => ({ enum: choices.map(({ value }) => value) })
const NUMBER = { type: 'number' }

const SHARED = {
  time: {
    description: "Epoch milliseconds, or text, which is read in the record's zone unless it has an offset.",
    anyOf: [NUMBER, { type: 'string' }],
  },
  range: {
    description: 'From and to, both included. A null end is open.',
    ...pair(orNull(ref('time')), orNull(ref('time'))),
  },
  duration: pair({ ...NUMBER, exclusiveMinimum: 0 }, { enum: Object.values(TimeUnit) }),
}

const BY_KIND = {
  number: () => NUMBER,
  count: () => ({ type: 'integer', minimum: 1 }),
  boolean: () => ({ type: 'boolean' }),
  choice: oneOf,
  // A form may offer fewer choices than the step takes.
  choices: () => oneOrMore({ type: 'string' }),
  text: () => ({ type: 'string' }),
  texts: () => oneOrMore({ type: 'string' }),
  time: () => ref('time'),
  range: () => ref('range'),
  duration: () => ref('duration'),
  comparisons: () => ({
    type: 'object',
    minProperties: 1,
    propertyNames: { enum: Object.values(FilterOperation) },
    additionalProperties: NUMBER,
  }),
  indices: () => listOf({ type: 'integer', minimum: 0 }),
  values: () => listOf(NUMBER),
  times: () => listOf(ref('time')),
  points: () => listOf(pair(ref('time'), NUMBER)),
  json: () => ({}),
  taken: () => ({
    type: 'object',
    required: ['name'],
    description: 'What the step took from another record.',
  }),
  qartod: () => ({ type: 'object', description: 'QARTOD tests, in the form that ioos_qc reads.' }),
  visits: () => listOf({ type: 'object' }),
  limits: () => ({ anyOf: [{ enum: Object.keys(RATING_LIMITS) }, { type: 'object' }] }),
}

function mayBeLeftOut({ check }) {
  try {
    check(undefined, 'UTC')
    return true
  } catch {
    return false
  }
}

function argumentsOf({ label, parameters }) {
  const items = parameters.map((parameter) => {
    if (!BY_KIND[parameter.kind]) throw new Error(`Add the kind "${parameter.kind}" to BY_KIND.`)
    const schema = BY_KIND[parameter.kind](parameter)
    const nullable = mayBeLeftOut(parameter) ? orNull(schema) : schema.$ref ? { allOf: [schema] } : schema
    return { title: parameter.name, ...nullable }
  })
  const minItems = parameters.findLastIndex((parameter) => !mayBeLeftOut(parameter)) + 1
  const nulls = { type: 'null' }
  const shape = items.length > 0 ? { items, minItems, additionalItems: nulls } : { items: nulls }
  return { description: label, type: 'array', ...shape }
}

/** The published schema: the reader's own, with the arguments that each operation declares. */
export function jsonSchema() {
  // What JSON Schema cannot say, such as that a time is in range, is left to the reader.
  const { $schema, ...shape } = toJsonSchema(scriptSchema, { errorMode: 'ignore', typeMode: 'input' })
  const operations = Object.entries({ ...FILTERS, ...EDITS })
  const step = {
    ...shape.properties.operations.items,
    if: { required: ['error'] },
    else: {
      description: 'A step that is marked with an error may have failed because of its arguments.',
      allOf: operations.map(([method]) => ({
        if: { properties: { method: { const: method } } },
        then: { properties: { args: ref(method) } },
      })),
    },
  }
  shape.properties.operations.items = ref('step')
  return {
    $schema,
    title: 'Gaugebook QC script',
    description: "The history of a time series, as Gaugebook or HydroServer's qc-utils writes it.",
    ...shape,
    definitions: {
      step,
      ...SHARED,
      ...Object.fromEntries(operations.map(([method, operation]) => [method, argumentsOf(operation)])),
    },
  }
}
