/** A Float64Array to read. Writing to it would bypass the history, so its type forbids that. */
export interface ReadonlyFloat64Array extends Float64Array {
  readonly [index: number]: number
}

const MUTATORS = ['copyWithin', 'fill', 'reverse', 'set', 'sort'] as const

const views = new WeakMap<object, object>()

/** A view of the same memory whose in-place methods refuse, since `dataY.sort()` would quietly ruin a record. */
export function readOnlyView<C extends Float64Array | Uint32Array>(column: C, name: string): C {
  if (!views.has(column)) views.set(column, guarded(column.subarray(), name))
  return views.get(column) as C
}

function guarded(view: Float64Array | Uint32Array, name: string): object {
  for (const method of MUTATORS)
    Object.defineProperty(view, method, {
      value() {
        throw new TypeError(
          `${name}.${method}() would change the record outside its history. Work on a copy: ${name}.slice().${method}().`,
        )
      },
    })
  const subarray = view.subarray.bind(view)
  return Object.defineProperty(view, 'subarray', {
    value: (begin?: number, end?: number) => guarded(subarray(begin, end), name),
  })
}
