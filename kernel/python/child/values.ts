/**
 * Values as they cross between the languages. What JSON lacks is an object with a `$` field that names its kind, and
 * so is every object, so no key of the user's can be taken for one. gaugebook/_arguments.py and _remote.py are the other end.
 */
import { zoneOf } from '../../engine/time-zone'
import { zoneName } from '../../files/times/zone-names'
import type { Bytes } from '../../jupyter/kernel'
import type { Handles } from './handles'
import { inPython } from './wording'

const ARRAYS = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int8: Int8Array,
  uint8: Uint8Array,
}

type Tagged =
  | { $: 'undefined' }
  | { $: 'number'; text: string }
  | { $: 'time'; ms: number }
  | { $: 'array'; dtype: keyof typeof ARRAYS; buffer: number }
  | { $: 'map'; entries: [unknown, unknown][] }
  | { $: 'fields'; values: Record<string, unknown>; handle?: number; live?: boolean }
  | { $: 'list'; items: unknown[]; handle: number }
  | { $: 'object'; class: string; handle: number }
  | { $: 'export'; entry: string; name: string | null }
  | { $: 'callback'; index: number }

export interface Decoding {
  buffers: Uint8Array[]
  handles: Handles
  load(entry: string): Record<string, unknown>
  callback(index: number, args: unknown[]): void
}

const mapValues = (
  values: object,
  change: (value: unknown, key: string) => unknown,
): Record<string, unknown> =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, change(value, key)]))

/** The value that Python meant. */
export function decode(value: unknown, from: Decoding): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map((item) => decode(item, from))
  const tagged = value as Tagged
  switch (tagged.$) {
    case 'undefined':
      return undefined
    case 'number':
      return Number(tagged.text)
    case 'time':
      return new Date(tagged.ms)
    case 'array':
      return new ARRAYS[tagged.dtype](from.buffers[tagged.buffer].buffer as ArrayBuffer)
    case 'map':
      return new Map(decode(tagged.entries, from) as [unknown, unknown][])
    case 'fields':
      return mapValues(tagged.values, (item) => decode(item, from))
    case 'list':
    case 'object':
      return from.handles.get(tagged.handle)
    case 'export':
      return tagged.name === null ? from.load(tagged.entry) : from.load(tagged.entry)[tagged.name]
    case 'callback':
      return (...args: unknown[]) => from.callback(tagged.index, args)
  }
}

const showsItself = (value: object): boolean => Symbol.for('Jupyter.display') in value

/** Turns a result into JSON and buffers. Data is copied; what has methods stays here, behind a handle. */
export class Encoder {
  readonly buffers: Bytes[] = []

  constructor(private readonly handles: Handles) {}

  /** `name` is that of the property that holds the value. */
  encode(value: unknown, name?: string): unknown {
    if (typeof value === 'number' && (!Number.isFinite(value) || Object.is(value, -0)))
      return { $: 'number', text: value === 0 ? '-0' : String(value) }
    if (typeof value === 'bigint') return Number(value)
    if (typeof value === 'string') return name === 'warnings' ? inPython(value) : value
    if (typeof value !== 'object' || value === null)
      return typeof value === 'function' ? null : (value ?? null)
    return this.encodeObject(value, name)
  }

  private encodeObject(value: object, name?: string): Tagged | unknown[] {
    if (value instanceof Date) return { $: 'time', ms: value.getTime() }
    if (ArrayBuffer.isView(value)) {
      const dtype = (Object.keys(ARRAYS) as (keyof typeof ARRAYS)[]).find(
        (key) => value instanceof ARRAYS[key],
      )!
      return { $: 'array', dtype, buffer: this.buffers.push(value) - 1 }
    }
    if (value instanceof Map) return { $: 'map', entries: this.encode([...value]) as [unknown, unknown][] }
    if (Array.isArray(value) || value instanceof Set) {
      const items = Array.from(value, (item) => this.encode(item, name))
      return showsItself(value) ? { $: 'list', items, handle: this.handles.hold(value) } : items
    }
    const prototype = Object.getPrototypeOf(value)
    if (prototype !== Object.prototype && prototype !== null)
      return { $: 'object', class: value.constructor.name, handle: this.handles.hold(value) }

    // A getter may be costly, as a step's list of indices is, so it waits until Python asks.
    const properties = Object.entries(Object.getOwnPropertyDescriptors(value))
    const live = properties.some(([, { get, value }]) => get || typeof value === 'function')
    const values = Object.fromEntries(
      properties
        .filter(
          ([, { enumerable, value }]) => enumerable && value !== undefined && typeof value !== 'function',
        )
        .map(([key, { value }]) => [key, this.encode(value, key)]),
    )
    return {
      $: 'fields',
      values,
      ...((live || showsItself(value)) && { live, handle: this.handles.hold(value) }),
    }
  }
}

/** The zone in which Python shows a call's times: that of the first of these that has one. */
export function zoneAmong(values: readonly unknown[]): string | undefined {
  for (const value of values) {
    const timeZone = (value as { timeZone?: unknown } | null)?.timeZone
    try {
      if (typeof timeZone === 'string') return zoneName(zoneOf(timeZone))
    } catch {
      // A table may carry any text there.
    }
  }
  return undefined
}
