export type Variables = Record<string, unknown>

function define(variables: Variables, name: string, how: PropertyDescriptor): void {
  Object.defineProperty(variables, name, { ...how, enumerable: true, configurable: true })
}

/** An import follows its export, as in a module, until a cell gives the name another value. */
export function follow(variables: Variables, name: string, get: () => unknown): void {
  define(variables, name, { get, set: (value) => define(variables, name, { value, writable: true }) })
}

/** Makes a variable undefined, and returns how to put it back as it was. */
export function empty(variables: Variables, name: string): () => void {
  const before = Object.getOwnPropertyDescriptor(variables, name)
  variables[name] = undefined
  return () => before && define(variables, name, before)
}
