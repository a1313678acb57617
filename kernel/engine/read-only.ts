/** A Float64Array to read. Writing to it would bypass the history, so its type forbids that. */
export interface ReadonlyFloat64Array extends Float64Array {
  readonly [index: number]: number
}

const MUTATORS = ['copyWithin', 'fill', 'reverse', 'set', 'sort'] as const

const views = new WeakMap<object, object>()

/** A view of the same memory whose in-place methods refuse, since `dataY.sort()` would quietly ruin a record. */
export function readOnlyView<C extends Float64Array | Uint32Array>(column: C, name: string): C {
  let view = views.get(column) as C | undefined
  if (view) return view
  view = column.subarray() as C
  for (const method of MUTATORS)
    Object.defineProperty(view, method, {
      value() {
        throw new TypeError(
          `${name}.${method}() would change the record outside its history. Work on a copy: ${name}.slice().${method}().`,
        )
      },
    })
  views.set(column, view)
  return view
}
