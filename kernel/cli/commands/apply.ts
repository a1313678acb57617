import fs from 'node:fs'
import { availableParallelism } from 'node:os'
import path from 'node:path'
import type { QcScript } from '../../engine'
import { messageOf } from '../../engine/wording'
import { readScript } from '../../files/script-files'
import { FORMAT_NAMES } from '../../files/writers/formats'
import { readOptions } from '../read-flags'
import { makeFolder, type Outcome } from '../replay/apply-to-file'
import { applyToStation, readStationScripts, type StationFlags } from '../replay/apply-to-station'
import { exitCodeOf } from '../replay/exit-codes'
import { describeBatch, describeOutcome, printable } from '../replay/outcome-text'
import { type Job, planOutputs } from '../replay/outputs'
import { runBatch } from '../replay/run-batch'
import { expandWildcards } from '../../files/downloads/wildcards.node'
import { writeOptions } from '../replay/write-flags'

type ApplyFlags = StationFlags & { join?: boolean; jobs?: string; json?: boolean; quiet?: boolean }

/** Overlapping wildcards name a file twice. */
const filesNamed = (given: string[]): string[] => [
  ...new Map(given.flatMap(expandWildcards).map((file) => [path.resolve(file), file])).values(),
]

const isScript = (file: string): boolean => /\.qc\.json$/i.test(file)
const isFolder = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isDirectory()

/**
 * Replays a script on each file, or a station's scripts on its joined downloads. Progress goes to standard error, so
 * that standard output holds only the summary.
 */
export async function run(scriptFile: string, others: string[], flags: ApplyFlags): Promise<void> {
  const summarise = (summary: object): void =>
    console.log(JSON.stringify({ format: 1, script: scriptFile, ...summary }, null, 2))
  const firstData = others.findIndex((file) => !isScript(file))
  const scripts = filesNamed([scriptFile, ...others.slice(0, Math.max(0, firstData))])
  const data = others.slice(Math.max(0, firstData))
  const isStation = flags.join || scripts.length > 1 || (data.length === 1 && isFolder(data[0]))
  let outcomes: Outcome[]
  try {
    checkFlags(flags, isStation)
    if (firstData < 0 && isScript(scriptFile))
      throw new Error('Name the data files, or the folder of downloads, after the scripts.')
    outcomes = await (isStation
      ? onStation(scripts, data, flags)
      : onEachFile(scripts[0], filesNamed(data), flags))
  } catch (error) {
    if (flags.json) summarise({ exitCode: 1, error: messageOf(error), files: [] })
    throw error
  }
  const exitCode = (process.exitCode = exitCodeOf(outcomes.map(({ status }) => status)))
  if (flags.json) summarise({ exitCode, files: outcomes })
  else if (!flags.quiet || exitCode !== 0) console.log(describeBatch(outcomes, isStation ? 'script' : 'file'))
}

/** Refuses, before any work, whatever would fail for every file. */
function checkFlags(flags: ApplyFlags, isStation: boolean): void {
  const { out, format, check } = flags
  if (out === '' || (out === undefined && !check))
    throw new Error('Say where to write the results with --out FOLDER, or only verify them with --check.')
  if (!FORMAT_NAMES.some((name) => name === format))
    throw new Error(`--format must be one of ${FORMAT_NAMES.join(', ')}, not "${format}".`)
  if (flags.jobs !== undefined && !/^[1-9]\d*$/.test(flags.jobs))
    throw new Error(`--jobs must be a whole number, 1 or more, not "${flags.jobs}".`)
  if (!isStation && (flags.layout || flags.allColumns))
    throw new Error('--layout and --all-columns are for a station. Name a folder, or pass --join.')
  if (isStation && flags.column !== undefined)
    throw new Error('--column is not for a station: each script names its own variable.')
  readOptions(flags)
  writeOptions(flags)
}

function prepare(scripts: { file: string; script: QcScript }[], { check, out }: ApplyFlags): void {
  for (const { file, script } of scripts)
    if (check && !script.gaugebook?.result)
      throw new Error(
        `${file} records no checksum of its result, so there is nothing to check against.${script.gaugebook?.savedBy ? ' After a merge, or with a step in doubt, run its notebook to record one.' : ''}`,
      )
  if (out !== undefined) makeFolder(out)
}

/** Gives the function that prints each of `total` outcomes as it comes. */
function progress(total: number, { quiet }: ApplyFlags): (outcome: Outcome, job: Job) => void {
  let done = 0
  return (outcome, job) => {
    done++
    if (!quiet || outcome.status !== 'ok' || outcome.doubts?.length)
      console.error(`[${done}/${total}] ${describeOutcome(outcome, job)}`)
  }
}

async function onEachFile(file: string, inputs: string[], flags: ApplyFlags): Promise<Outcome[]> {
  const script = await readScript(file)
  prepare([{ file, script }], flags)
  const { out, format } = flags
  const jobs =
    out === undefined ? inputs.map((input) => ({ input })) : planOutputs(inputs, file, out, `.${format}`)
  const threads = Number(flags.jobs ?? availableParallelism())
  return runBatch({ script, flags }, jobs, threads, progress(jobs.length, flags))
}

async function onStation(files: string[], paths: string[], flags: ApplyFlags): Promise<Outcome[]> {
  const scripts = await readStationScripts(files)
  prepare(scripts, flags)
  const { outcomes, output, notes } = await applyToStation(scripts, paths, flags)
  const print = progress(outcomes.length, flags)
  for (const outcome of outcomes)
    print(outcome, { input: outcome.input, output: outcome.status === 'ok' ? undefined : output })
  for (const note of notes) console.error(printable(note))
  return outcomes
}
