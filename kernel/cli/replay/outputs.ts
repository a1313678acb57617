import fs from 'node:fs'
import path from 'node:path'

/** One file to work on. */
export interface Job {
  input: string
  output?: string
  /** Why it must not be worked on. */
  refusal?: string
}

/** Windows and macOS take two names that differ only in case or in Unicode form for one. */
const folded = (name: string): string => name.normalize('NFC').toLowerCase()

/** The same for every name of a file on disk, through whatever links. */
export function identityOf(file: string): string {
  try {
    const { dev, ino } = fs.statSync(file, { bigint: true })
    // Some network shares number every file 0.
    return ino === 0n ? fs.realpathSync(file) : `${dev}:${ino}`
  } catch {
    return path.resolve(file)
  }
}

/**
 * Gives each input an output of its own in `folder`: its name with the new extension. Inputs that share a name keep
 * the folders that tell them apart and, if that is not enough, their old extension.
 */
export function planOutputs(
  inputs: readonly string[],
  script: string,
  folder: string,
  extension: string,
): Job[] {
  const files = inputs.map((input) => path.resolve(input))
  const names = files.map((file) => path.parse(file).name)
  for (const group of clashes(names)) {
    const base = group.map((k) => path.dirname(files[k])).reduce(sharedFolder)
    // On Windows a drive's letter can be what tells them apart.
    for (const k of group)
      names[k] = path.join(
        path
          .dirname(files[k])
          .slice(base.length)
          .replace(/^([a-z]):/i, '$1'),
        names[k],
      )
  }
  for (const k of clashes(names.map((name) => path.join('/', name))).flat())
    if (folded(path.extname(files[k])) !== extension) names[k] += path.extname(files[k])

  const taken = new Map([script, ...inputs].map((file) => [identityOf(file), `the input ${file}`]))
  return inputs.map((input, k) => {
    const output = path.join(folder, names[k] + extension)
    const keys = [identityOf(output), `output ${folded(output)}`]
    const other = taken.get(keys[0]) ?? taken.get(keys[1])
    if (other)
      return {
        input,
        refusal: `${input}: its result, ${output}, would overwrite ${other}. Choose another folder with --out.`,
      }
    for (const key of keys) taken.set(key, `the result of ${input}`)
    return { input, output }
  })
}

/** The places of names that occur more than once, in groups. */
function clashes(names: readonly string[]): number[][] {
  const groups = new Map<string, number[]>()
  names.map(folded).forEach((name, k) => groups.get(name)?.push(k) ?? groups.set(name, [k]))
  return [...groups.values()].filter((group) => group.length > 1)
}

function sharedFolder(a: string, b: string): string {
  const [first, second] = [a.split(path.sep), b.split(path.sep)]
  const differs = first.findIndex((part, k) => part !== second[k])
  return differs < 0 ? a : first.slice(0, differs).join(path.sep)
}
