import * as v from 'valibot'
import { EDITS, FILTERS, type Method } from '../operations'
import { MAX_POINTS } from '../series/columns'
import { isTime } from '../time'
import { formatCount } from '../wording'
import { EXTENDED_VERSION, QC_SCRIPT_VERSION } from './format'

// A rule's message completes "… must be".
const number = v.pipe(v.number(), v.finite('a finite number'))
const whole = v.pipe(v.number(), v.integer('a whole number'), v.minValue(0, '0 or more'))
const count = v.pipe(whole, v.maxValue(MAX_POINTS, `at most ${formatCount(MAX_POINTS)}`))
const digest = v.pipe(v.string(), v.regex(/^[0-9a-f]{8}$/, 'eight hex digits'))
const instant = v.pipe(
  v.number(),
  v.check(isTime as (time: number) => boolean, 'a time in epoch milliseconds'),
)
const text = v.optional(v.string())
const texts = v.optional(v.array(v.string()))
const origin = v.optional(v.picklist(['code', 'editor']))
const time = v.union([v.string(), number])
const checksum = v.optional(v.object({ count, checksum: v.string() }))

const run = v.object({
  from: time,
  to: time,
  count: v.pipe(count, v.minValue(1, '1 or more')),
  skip: v.optional(count),
  digest,
})

const execution = v.object({
  startedAt: v.optional(number),
  status: v.optional(v.picklist(['success', 'failed'])),
  durationMs: v.optional(number),
  mode: v.optional(v.picklist(['inline', 'worker'])),
  datasetSize: v.optional(number),
  selectionSize: v.optional(number),
})

// Loose objects, because fields that we do not know are kept and ignored, as qc-utils does with ours.
const operation = v.looseObject({
  method: v.picklist(Object.keys({ ...FILTERS, ...EDITS }) as Method[]),
  args: v.array(v.unknown()),
  id: text,
  origin,
  importedFrom: origin,
  author: text,
  note: text,
  createdAt: text,
  rules: v.optional(v.literal(2)),
  anchors: v.optional(
    v.object({
      runs: v.union([v.string(), v.array(run)]),
      order: v.optional(v.array(whole)),
      joined: v.optional(v.array(whole)),
      repeats: v.optional(v.array(v.strictTuple([whole, whole]))),
      distinct: v.optional(v.array(v.strictTuple([whole, whole, whole]))),
      indexDigest: v.optional(digest),
    }),
  ),
  below: v.optional(v.boolean()),
  effect: texts,
  execution: v.optional(execution),
  error: text,
})

/** The shape of a script. A step's arguments are checked when it runs, so that a bad one fails alone. */
export const scriptSchema = v.looseObject({
  version: v.picklist([QC_SCRIPT_VERSION, EXTENDED_VERSION]),
  createdAt: v.string(),
  window: v.object({ startDate: v.string(), endDate: v.string() }),
  gaugebook: v.optional(
    v.looseObject({
      format: v.pipe(whole, v.minValue(1, '1 or more')),
      rules: v.optional(v.literal(2)),
      name: text,
      unit: text,
      timeZone: text,
      dialect: v.optional(v.picklist(['default', 'qc-utils'])),
      noDataValue: v.optional(v.nullable(number)),
      window: v.optional(
        v.pipe(
          v.array(instant),
          v.length(2, 'a pair of times'),
          v.transform(([from, to]): [number, number] => [from, to]),
        ),
      ),
      read: v.optional(v.record(v.string(), v.unknown())),
      derivedFrom: text,
      savedBy: text,
      file: text,
      source: checksum,
      result: checksum,
      seen: texts,
      basis: texts,
      replayed: texts,
      setAside: v.optional(v.array(v.object({ place: whole, operations: v.array(v.unknown()) }))),
    }),
  ),
  operations: v.array(operation),
})
