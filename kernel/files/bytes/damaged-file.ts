/** For a library's complaint about a file's insides, which says little to a user by itself. */
export function damagedFile(path: string, kind: string, cause: unknown): Error {
  const detail = (cause instanceof Error ? cause.message : String(cause)).slice(0, 120).replace(/\.$/, '')
  return new Error(`${path}: the ${kind} is damaged or cut short (${detail}). Copy or export it again.`, {
    cause,
  })
}
