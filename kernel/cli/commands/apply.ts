import { availableParallelism } from 'node:os'
import path from 'node:path'
import { messageOf } from '../../engine/wording'
import { readScript } from '../../files/script-files'
import { FORMAT_NAMES } from '../../files/writers/formats'
import { readOptions } from '../read-flags'
import { type Batch, makeFolder } from '../replay/apply-to-file'
import { exitCodeOf } from '../replay/exit-codes'
import { describeBatch, describeOutcome } from '../replay/outcome-text'
import { type Job, planOutputs } from '../replay/outputs'
import { runBatch } from '../replay/run-batch'
import { expandWildcards } from '../../files/downloads/wildcards.node'
import { writeOptions } from '../replay/write-flags'

type ApplyFlags = Batch['flags'] & {
  out?: string
  format: string
  jobs?: string
  json?: boolean
  quiet?: boolean
}

/** Replays a script on each file. Progress goes to standard error, so that standard output holds only the summary. */
export async function run(scriptFile: string, files: string[], flags: ApplyFlags): Promise<void> {
  const summarise = (summary: object): void =>
    console.log(JSON.stringify({ format: 1, script: scriptFile, ...summary }, null, 2))
  const { batch, jobs, threads } = await prepare(scriptFile, files, flags).catch((error: unknown) => {
    if (flags.json) summarise({ exitCode: 1, error: messageOf(error), files: [] })
    throw error
  })
  let done = 0
  const outcomes = await runBatch(batch, jobs, threads, (outcome, job) => {
    done++
    if (!flags.quiet || outcome.status !== 'ok' || outcome.doubts?.length)
      console.error(`[${done}/${jobs.length}] ${describeOutcome(outcome, job)}`)
  })
  const statuses = outcomes.map(({ status }) => status)
  const exitCode = (process.exitCode = exitCodeOf(statuses))
  if (flags.json) summarise({ exitCode, files: outcomes })
  else if (!flags.quiet || exitCode !== 0) console.log(describeBatch(statuses))
}

/** Refuses, before any work, whatever would fail for every file. */
async function prepare(
  scriptFile: string,
  files: string[],
  flags: ApplyFlags,
): Promise<{ batch: Batch; jobs: Job[]; threads: number }> {
  const { out, format, check } = flags
  if (out === '' || (out === undefined && !check))
    throw new Error('Say where to write the results with --out FOLDER, or only verify them with --check.')
  if (!FORMAT_NAMES.some((name) => name === format))
    throw new Error(`--format must be one of ${FORMAT_NAMES.join(', ')}, not "${format}".`)
  if (flags.jobs !== undefined && !/^[1-9]\d*$/.test(flags.jobs))
    throw new Error(`--jobs must be a whole number, 1 or more, not "${flags.jobs}".`)
  readOptions(flags)
  writeOptions(flags)
  const script = await readScript(scriptFile)
  if (check && !script.gaugebook?.result)
    throw new Error(`${scriptFile} records no checksum of its result, so there is nothing to check against.`)
  if (out !== undefined) makeFolder(out)
  // Overlapping wildcards name a file twice.
  const inputs = [
    ...new Map(files.flatMap(expandWildcards).map((file) => [path.resolve(file), file])).values(),
  ]
  return {
    batch: { script, flags },
    jobs:
      out === undefined
        ? inputs.map((input) => ({ input }))
        : planOutputs(inputs, scriptFile, out, `.${format}`),
    threads: Number(flags.jobs ?? availableParallelism()),
  }
}
