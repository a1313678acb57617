import type { Bytes } from './kernel'

type Path = (string | number)[]

/** State as the widget protocol carries it: binary values travel as buffers, each with the path it came from. */
export interface PackedState {
  state: Record<string, unknown>
  buffer_paths: Path[]
  buffers: Bytes[]
}

/** Takes the binary values out of `state`, which is left unchanged. */
export function extractBuffers(state: object): PackedState {
  const paths: Path[] = []
  const buffers: Bytes[] = []
  const visit = (value: unknown, path: Path): unknown => {
    if (typeof value !== 'object' || value === null || ('toJSON' in value && !ArrayBuffer.isView(value)))
      return value
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) {
      paths.push(path)
      buffers.push(value)
      return undefined
    }
    if (Array.isArray(value)) return value.map((item, index) => visit(item, [...path, index]) ?? null)
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item, [...path, key])]))
  }
  return { state: visit(state, []) as Record<string, unknown>, buffer_paths: paths, buffers }
}

/** Puts buffers back in `state`. A path may lead only through the state's own properties. */
export function insertBuffers(state: object, paths: unknown, buffers: readonly Uint8Array[]): void {
  if (!Array.isArray(paths)) return
  paths.forEach((path: Path, index) => {
    let parent: unknown = state
    for (const key of path.slice(0, -1))
      parent = Object.hasOwn(Object(parent), key) ? (parent as Record<string, unknown>)[key] : undefined
    if (typeof parent !== 'object' || parent === null || path.length === 0 || index >= buffers.length)
      throw new Error(`A widget update has no place for its buffer at ${JSON.stringify(path)}.`)
    Object.defineProperty(parent, path[path.length - 1], {
      value: buffers[index],
      enumerable: true,
      writable: true,
      configurable: true,
    })
  })
}
