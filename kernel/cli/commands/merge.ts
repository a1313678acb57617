import { counted, messageOf } from '../../engine/wording'
import { writeFileAtomic } from '../../files/atomic-write'
import { readScript } from '../../files/script-files'
import { mergeScripts } from '../../review/merge-scripts'
import { printable } from '../replay/outcome-text'
import { readVersion } from '../script-versions'

const CONFLICTS = 1
const NOT_MERGED = 2

/** Writes the result over `ours`, as git asks of a merge driver. git passes temporary files, so `name` says which script it is. */
export async function run(base: string, ours: string, theirs: string, name = ours): Promise<void> {
  try {
    const { text, conflicts } = mergeScripts(
      await readVersion(base),
      await readScript(ours),
      await readScript(theirs),
    )
    await writeFileAtomic(ours, text)
    if (conflicts.length === 0) return console.log(printable(`Merged ${name} by step.`))
    const advice =
      'These steps stand between <<<<<<< and >>>>>>> in the file. Keep ours, theirs or both, and delete the marker lines.'
    console.error(
      printable([`${name}: ${counted(conflicts.length, 'conflict')}.`, ...conflicts, advice].join('\n')),
    )
    process.exitCode = CONFLICTS
  } catch (error) {
    console.error(printable(`${name} was not merged, and holds only our version. ${messageOf(error)}`))
    process.exitCode = NOT_MERGED
  }
}
