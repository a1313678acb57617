import { messageOf } from '../../engine/wording'
import { diffScripts } from '../../review/diff-scripts'
import { printable } from '../replay/outcome-text'
import { readVersion } from '../script-versions'

const diffFiles = async (older: string, newer: string): Promise<string[]> =>
  diffScripts(await readVersion(older), await readVersion(newer))

/** Takes two files, or what git gives a diff driver: the path, then a file, a hash and a mode for each version. */
export async function run(files: string[]): Promise<void> {
  if (files.length === 2) return console.log(printable((await diffFiles(files[0], files[1])).join('\n')))
  if (files.length === 1 && process.env.GIT_DIFF_PATH_TOTAL)
    return console.log(printable(`${files[0]} is not merged.`))
  if (files.length !== 7 && files.length !== 9) throw new Error('Name two scripts: gaugebook diff OLD NEW.')
  // If a driver fails, git shows none of the files that follow.
  const lines = await diffFiles(files[1], files[4]).catch((error: unknown) => [messageOf(error)])
  console.log(printable([files[7] ?? files[0], ...lines].join('\n').replaceAll('\n', '\n  ')))
}
