/** The variables of a NetCDF file, whichever of its two formats it has. */
import { checkSize, LIMITS } from '../limits'
import { decodeUtf8OrWindows } from './decode-text'

export type Attributes = Record<string, string | number[] | undefined>

export interface Variable {
  name: string
  dimensions: { name: string; size: number }[]
  attributes: Attributes
  /** What the format fills a cell with that was never written. */
  defaultFill?: number
  /** Every value, with the last dimension counting fastest. Absent for text. */
  values?(): ArrayLike<number>
  /** For a variable of text, each of its strings. */
  texts?(): string[]
}

const FLOAT_FILL = 9.969209968386869e36

const CLASSIC_TYPES: Record<
  string,
  [bytes: number, read: (view: DataView, at: number) => number, fill?: number]
> = {
  byte: [1, (view, at) => view.getInt8(at)],
  char: [1, (view, at) => view.getUint8(at)],
  short: [2, (view, at) => view.getInt16(at), -32767],
  int: [4, (view, at) => view.getInt32(at), -2147483647],
  float: [4, (view, at) => view.getFloat32(at), FLOAT_FILL],
  double: [8, (view, at) => view.getFloat64(at), FLOAT_FILL],
}

export const countOf = (dimensions: Variable['dimensions']): number =>
  dimensions.reduce((count, { size }) => count * size, 1)

/** A variable of characters holds a string for each run of its last dimension. */
function stringsOf(codes: ArrayLike<number>, width: number): string[] {
  const bytes = Uint8Array.from(codes)
  return Array.from({ length: bytes.length / width }, (_, k) =>
    decodeUtf8OrWindows(bytes.subarray(k * width, (k + 1) * width))
      .replace(/\0.*/s, '')
      .trim(),
  )
}

/** NetCDF 3. The library reads the header. It would give padding as values and bytes without their sign. */
export async function classicVariables(bytes: Uint8Array): Promise<Variable[]> {
  const { NetCDFReader } = await import('netcdfjs')
  const { variables = [], dimensions: all, recordDimension } = new NetCDFReader(bytes)
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const alone = variables.filter(({ record }) => record).length === 1
  return variables.map(({ name, type, offset, record, dimensions: ids, attributes }): Variable => {
    const [width, read, defaultFill] = CLASSIC_TYPES[type]
    const dimensions = ids.map((id) => ({ ...all[id], size: all[id].size || recordDimension.length }))
    const inRecord = countOf(dimensions.slice(record ? 1 : 0))
    const step = alone ? inRecord * width : (recordDimension.recordStep ?? 0)
    const values = (): Float64Array => {
      if (countOf(dimensions) > bytes.length) throw new RangeError(`${name} runs past the end of the file`)
      return new Float64Array(countOf(dimensions)).map((_, k) =>
        read(view, offset + Math.floor(k / inRecord) * step + (k % inRecord) * width),
      )
    }
    const listed = (attributes as unknown as { name: string; type: string; value: string | number[] }[]).map(
      ({ name, type, value }) => [
        name,
        typeof value === 'string'
          ? decodeUtf8OrWindows(Uint8Array.from(value, (character) => character.charCodeAt(0)))
          : [value].flat().map((number) => (type === 'byte' ? (number << 24) >> 24 : number)),
      ],
    )
    const common = { name, attributes: Object.fromEntries(listed) }
    if (type !== 'char') return { ...common, dimensions, defaultFill, values }
    const isList = dimensions.length > 1
    const texts = (): string[] => stringsOf(values(), isList ? dimensions.at(-1)!.size : 1)
    return { ...common, dimensions: isList ? dimensions.slice(0, -1) : dimensions, texts }
  })
}

let opened = 0

/** NetCDF 4, which is HDF5. The library works on a copy in memory, which lasts while `use` runs. */
export async function withHdfVariables<T>(
  file: string,
  bytes: Uint8Array,
  use: (variables: Variable[]) => T,
): Promise<T> {
  const hdf = await import('h5wasm')
  const module = await hdf.ready
  module.activate_throwing_error_handler()
  const copy = `/netcdf-${opened++}`
  module.FS.writeFile(copy, bytes)
  let root: InstanceType<typeof hdf.File> | undefined
  const numbers = (value: unknown): number[] =>
    Array.from(typeof value === 'object' ? (value as number[]) : [value], Number)
  const variablesIn = (group: InstanceType<typeof hdf.Group>, depth: number): Variable[] =>
    group.keys().flatMap((key): Variable | Variable[] => {
      const set = group.get(key)
      if (set instanceof hdf.Group) return depth < 4 ? variablesIn(set, depth + 1) : []
      if (!(set instanceof hdf.Dataset)) return []
      const attributes: Attributes = {}
      for (const [name, attribute] of Object.entries(set.attrs))
        if (typeof attribute.dtype === 'string' && !/_LIST$/.test(name)) {
          const value = attribute.value ?? ''
          attributes[name] = /[SA]/.test(attribute.dtype) ? [value].flat().join(' ') : numbers(value)
        }
      if (/not a netCDF variable/.test(String(attributes.NAME)) || typeof set.dtype !== 'string') return []
      const name = set.path.slice(1)
      const dimensions = (set.shape ?? []).map((size, k) => ({
        name: set.get_attached_scales(k)[0]?.slice(1) ?? (attributes.CLASS ? name : `${size} long`),
        size,
      }))
      const read = (): unknown => {
        checkSize(file, `${name}, unpacked,`, 8 * countOf(dimensions), LIMITS.documentBytes)
        return set.value
      }
      if (!/[SA]/.test(set.dtype)) {
        const defaultFill = { f: FLOAT_FILL, d: FLOAT_FILL, h: -32767, i: -2147483647 }[set.dtype.slice(-1)]
        return { name, dimensions, attributes, defaultFill, values: () => numbers(read()) }
      }
      const width = /[SA]1$/.test(set.dtype) && dimensions.length > 1 ? dimensions.at(-1)!.size : 0
      const texts = (): string[] => {
        const cells = [read()].flat().map(String)
        return width
          ? stringsOf(
              cells.map((cell) => cell.charCodeAt(0) || 0),
              width,
            )
          : cells
      }
      return { name, dimensions: width ? dimensions.slice(0, -1) : dimensions, attributes, texts }
    })
  try {
    root = new hdf.File(copy, 'r')
    return use(variablesIn(root, 0))
  } finally {
    root?.close()
    module.FS.unlink(copy)
  }
}
