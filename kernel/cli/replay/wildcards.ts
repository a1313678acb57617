import fs from 'node:fs'
import path from 'node:path'

/**
 * The files that a name with * or ? stands for, since the shells of Windows leave that to the program.
 * A name that exists, or that matches nothing, stands for itself.
 */
export function expandWildcards(given: string): string[] {
  const { dir, base } = path.parse(given)
  if (!/[*?]/.test(base) || fs.existsSync(given)) return [given]
  const source = base
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.')
  const pattern = new RegExp(`^(?!\\.)${source}$`, process.platform === 'win32' ? 'isu' : 'su')
  try {
    const names = fs.readdirSync(dir || '.').filter((name) => pattern.test(name))
    return names.length > 0 ? names.sort().map((name) => path.join(dir, name)) : [given]
  } catch {
    // Reading the file will say what is wrong with its folder.
    return [given]
  }
}
