import fs from 'node:fs'
import path from 'node:path'

export const hasWildcard = (name: string): boolean => /[*?]/.test(name)

/** The names in a folder, without hidden files and the lock files of office programs. */
export function namesIn(folder: string): string[] {
  try {
    return fs
      .readdirSync(folder || '.')
      .filter((name) => !/^(\.|~\$)/.test(name))
      .sort()
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return []
    throw error
  }
}

/** Case is ignored on every system: loggers write .CSV, and a notebook must read the same files everywhere. */
function matcher(name: string): RegExp {
  const source = name
    .normalize('NFC')
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.')
  return new RegExp(`^${source}$`, 'isu')
}

/** A folder and those below it. Links are not followed, since they may lead in a circle. */
function withSubfolders(folder: string): string[] {
  const inside = namesIn(folder).map((name) => path.join(folder, name))
  return [folder, ...inside.filter((file) => fs.lstatSync(file).isDirectory()).flatMap(withSubfolders)]
}

/**
 * What a name with `*`, `?` or `**` stands for. No other sign is special, since folders have names such as
 * "Site [2] (north)". A name that exists stands for itself.
 */
export function matchesOf(given: string): string[] {
  if (!hasWildcard(given) || fs.existsSync(given)) return [given]
  const { dir, base } = path.parse(given)
  return matchesOf(dir).flatMap((folder) => {
    if (base === '**') return withSubfolders(folder)
    const pattern = matcher(base)
    const found = namesIn(folder).filter((name) => pattern.test(name.normalize('NFC')))
    return found.map((name) => path.join(folder, name))
  })
}

/** For the command line, since the shells of Windows leave wildcards to the program. */
export function expandWildcards(given: string): string[] {
  const found = matchesOf(given).filter((file) => fs.existsSync(file))
  // Reading it will say that there is no such file.
  return found.length > 0 ? found : [given]
}
