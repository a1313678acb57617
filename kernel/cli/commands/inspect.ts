import { messageOf } from '../../engine/wording'
import { inspectFile } from '../../files/inspect'
import { inFlags, readOptions, type ReadFlags } from '../read-flags'

/** Prints what a data file is and holds. Fails, after printing what it can, if its series cannot be read. */
export async function run(file: string, flags: ReadFlags): Promise<void> {
  const { report, warnings, problem } = await inspectFile(file, readOptions(flags)).catch(
    (error: unknown) => {
      throw new Error(inFlags(messageOf(error)), { cause: error })
    },
  )
  console.log(report)
  if (warnings.length > 0)
    console.log(`\nWarnings\n${warnings.map((text) => `- ${inFlags(text)}`).join('\n')}`)
  else if (!problem) console.log('\nNo warnings.')
  if (problem) throw new Error(`\n${inFlags(problem)}`)
}
