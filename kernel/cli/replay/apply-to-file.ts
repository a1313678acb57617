import fs from 'node:fs'
import path from 'node:path'
import type { ApplyScriptReport, QcScript } from '../../engine'
import type { Doubt } from '../../engine/history/doubts'
import { engineOf } from '../../engine/record'
import type { QcScriptChecksum } from '../../engine/script/format'
import { replaySummary } from '../../engine/script/report-view'
import { resultOf, sourceOf } from '../../engine/script/serialize'
import { messageOf } from '../../engine/wording'
import { explainFileError } from '../../files/file-error'
import { writeRecord } from '../../files/write-series'
import type { Status } from './exit-codes'
import type { ReplayFlags } from './flags'
import type { Job } from './outputs'
import { type Replayed, replayFile } from './replay-file'
import { type WriteFlags, writeOptions } from './write-flags'

/** What is the same for every file of a batch. */
export interface Batch {
  script: QcScript
  flags: ReplayFlags & WriteFlags & { check?: boolean; strict?: boolean; writeAnyway?: boolean }
}

/** One file's part of the `--json` summary. docs/scripts.md describes it. */
export interface Outcome extends Partial<ApplyScriptReport> {
  input: string
  /** Null if nothing was written. */
  output: string | null
  status: Status
  error?: string
  column?: string
  /** "Applied 4 steps". */
  summary?: string
  doubts?: Doubt[]
  source?: QcScriptChecksum
  result?: QcScriptChecksum
}

export const failure = (input: string, error: string): Outcome => ({
  input,
  output: null,
  status: 'error',
  error,
})

export function makeFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true })
  } catch (error) {
    if (fs.existsSync(folder)) throw new Error(`Cannot write to ${folder}: it is a file, not a folder.`)
    throw explainFileError(error, 'write', folder)
  }
}

function statusOf(report: ApplyScriptReport, doubts: readonly Doubt[], flags: Batch['flags']): Status {
  if (report.failed.length > 0) return 'step-failed'
  if (flags.check && !report.resultMatches) return 'check-failed'
  return flags.strict && doubts.length > 0 ? 'in-doubt' : 'ok'
}

/** What came of a replay, before anything is written. */
export function outcomeOf(input: string, { record, report }: Replayed, { script, flags }: Batch): Outcome {
  const { series } = engineOf(record)
  const { doubts } = record
  return {
    input,
    output: null,
    status: statusOf(report, doubts, flags),
    column: record.name,
    ...report,
    summary: replaySummary(report, script.operations),
    doubts,
    source: sourceOf(series),
    result: resultOf(series),
  }
}

/** Never rejects: whatever goes wrong is in the outcome. */
export async function applyToFile(
  { script, flags }: Batch,
  { input, output, refusal }: Job,
): Promise<Outcome> {
  if (refusal) return failure(input, refusal)
  let outcome: Outcome | undefined
  try {
    const replayed = await replayFile(script, input, flags)
    outcome = outcomeOf(input, replayed, { script, flags })
    // A result that lacks an edit would pass for clean data, so it is written only on request.
    if (output === undefined || (outcome.status !== 'ok' && !flags.writeAnyway)) return outcome
    makeFolder(path.dirname(output))
    await writeRecord(replayed.record, output, { ...writeOptions(flags), quiet: true })
    return { ...outcome, output }
  } catch (error) {
    return { ...outcome, ...failure(input, messageOf(error)) }
  }
}
