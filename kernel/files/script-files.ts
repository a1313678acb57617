import fs from 'node:fs'
import { engineOf, ObservationRecord } from '../engine/record'
import { checkScript } from '../engine/script/check'
import { checkScriptSize } from '../engine/script/decode'
import { FORMAT, type QcScript, type QcScriptOperation } from '../engine/script/format'
import { parseScript } from '../engine/script/parse'
import { scriptOf } from '../engine/script/serialize'
import { formatScript } from '../engine/script/text'
import { messageOf } from '../engine/wording'
import { writeFileAtomic } from './atomic-write'
import { checkCall } from './check-call'
import { errorCode, explainFileError } from './file-error'

/** A script file's bytes, for `parseScript`. `name` is what errors call the file; they keep the system's `code`. */
export function readScriptBytes(file: string, name = file): Buffer {
  try {
    checkScriptSize(fs.statSync(file).size)
    return fs.readFileSync(file)
  } catch (error) {
    if (errorCode(error)) throw explainFileError(error, 'read', name)
    throw new Error(`${name}: Cannot read the QC script. ${messageOf(error)}`)
  }
}

/**
 * Reads and checks a QC script, whether Gaugebook or HydroServer wrote it.
 * @example await applyScript(temp, await readScript('main-street.temp.qc.json'))
 */
export async function readScript(file: string): Promise<QcScript> {
  checkCall('readScript', file, {}, {})
  const bytes = readScriptBytes(file)
  try {
    return parseScript(bytes)
  } catch (error) {
    throw new Error(`${file}: ${messageOf(error)}`)
  }
}

/** The ids of a script's steps from the editor, with those that it keeps aside. */
function mouseStepsOf({ operations, gaugebook }: QcScript): unknown[] {
  const aside = (gaugebook?.setAside ?? []).flatMap((edit) => edit.operations as QcScriptOperation[])
  return [...operations, ...aside].flatMap((step) => (step?.origin === 'editor' ? step.id : []))
}

/** The script as it may be written over a file. An editor's file stays one, so that it is guarded next time too. */
function inPlaceOf(file: string, script: QcScript): QcScript {
  const refusal = (reason: string, cause?: unknown): Error =>
    new Error(`${file} ${reason}, so it was not overwritten. Choose another name, or delete it first.`, {
      cause,
    })
  let old: QcScript
  try {
    old = parseScript(readScriptBytes(file))
  } catch (cause) {
    throw refusal('exists and cannot be read as a QC script', cause)
  }
  const { savedBy, file: data, seen, replayed } = old.gaugebook ?? {}
  if (savedBy !== 'edit') return script
  const kept = new Set(mouseStepsOf(script))
  if (mouseStepsOf(old).some((id) => !kept.has(id)))
    throw refusal("is an editor's file, with mouse edits that this script lacks")
  // What the steps were seen to do stays, or writing the script would clear its doubts.
  const earlier = new Map(old.operations.map(({ id, below, effect }) => [id, { below, effect }]))
  return {
    ...script,
    gaugebook: script.gaugebook && {
      ...script.gaugebook,
      ...(seen && { format: FORMAT, rules: undefined }),
      savedBy,
      file: data,
      seen,
      replayed,
    },
    operations: script.operations.map((operation) => ({ ...operation, ...earlier.get(operation.id) })),
  }
}

/**
 * Writes a record's history, or a script, as a QC script file. The file appears whole or not at all, and takes the
 * place of nothing but another script. It will not destroy the mouse edits in an editor's file.
 * @example await writeScript(temp, 'for-review.qc.json')
 */
export async function writeScript(from: ObservationRecord | QcScript, file: string): Promise<void> {
  checkCall('writeScript', file, {}, {})
  const existing = fs.statSync(file, { throwIfNoEntry: false })
  const textFor = (script: QcScript): string =>
    formatScript(existing?.isFile() && existing.size > 0 ? inPlaceOf(file, script) : script)
  const text =
    from instanceof ObservationRecord
      ? await engineOf(from).history.read(() => textFor(scriptOf(from)))
      : textFor(checkScript(from))
  await writeFileAtomic(file, text)
}
