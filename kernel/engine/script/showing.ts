export interface Shown {
  'text/html': string
  'text/plain': string
}

/**
 * Teaches plain data to show itself in a cell and, if `print` is given, in the console. The methods are hidden
 * symbols, so comparing, copying and `JSON.stringify` see the data alone.
 */
export function showing<T extends object>(data: T, show: (data: T) => Shown, print?: (data: T) => string): T {
  Object.defineProperty(data, Symbol.for('Jupyter.display'), { value: () => show(data) })
  if (print)
    Object.defineProperty(data, Symbol.for('nodejs.util.inspect.custom'), { value: () => print(data) })
  return data
}
