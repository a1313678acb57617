import type { ChangesText } from '../worker/replica'

const PREFIX = 'gaugebook:unsaved:'

/** Editors whose kernel is alive. Their changes are still on their way, so nobody is offered them. */
export const liveOwners = new Set<string>()

const keyOf = (path: string, owner: string): string => `${PREFIX}${path}\n${owner}`

/** Storage can be full or forbidden. It is a second net, so the editor works without it. */
export function tolerantly<T>(use: () => T): T | undefined {
  try {
    return use()
  } catch {
    return undefined
  }
}

/** Keeps changes that are not yet in the script file, so that they outlive a restart of the kernel or the page. */
export function keepUnsaved(path: string, owner: string, changes: ChangesText | null): void {
  tolerantly(() => {
    localStorage.removeItem(keyOf(path, owner))
    if (changes !== null) localStorage.setItem(keyOf(path, owner), changes)
  })
}

/** What earlier editors of this script file could not save, oldest first. */
export function leftUnsaved(path: string): { owner: string; changes: ChangesText }[] {
  const start = keyOf(path, '')
  return (tolerantly(() => Object.entries<string>(localStorage)) ?? [])
    .filter(([key]) => key.startsWith(start))
    .map(([key, changes]) => ({ owner: key.slice(start.length), changes }))
    .filter(({ owner }) => !liveOwners.has(owner))
    .sort((a, b) => a.owner.localeCompare(b.owner))
}
