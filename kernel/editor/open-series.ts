import fs from 'node:fs'
import path from 'node:path'
import { engineOf, type ObservationRecord } from '../engine/record'
import { quoted } from '../engine/wording'
import { currentKernel } from '../jupyter'
import { currentRun } from './cell-run'
import { type Action, actionsOf, isEdit, sameEffect, sameList, stepsOf } from '../session/messages'
import { type Saved, ScriptFile } from './script-file'
import { defaultScriptName } from './script-name'
import { SharedSeries } from './shared-series'

/** A record and where its script is to be saved. */
export interface SeriesRequest {
  record: ObservationRecord
  script?: string | false
}

const byRecord = new WeakMap<ObservationRecord, SharedSeries>()
const byPath = new Map<string, SharedSeries>()
const openedIn = new WeakMap<SharedSeries, object>()

/** Two names for one file must find the same entry, or the kernel would be in conflict with itself. */
function fullPath(name: string): string {
  const full = path.resolve(currentKernel()?.folder ?? '.', name)
  if (fs.existsSync(full)) return fs.realpathSync.native(full)
  const folder = path.dirname(full)
  if (!fs.existsSync(folder))
    throw new Error(`Cannot keep the script in ${name}: its folder does not exist. Create it first.`)
  return path.join(fs.realpathSync.native(folder), path.basename(full))
}

/** The file that a request names. A record that has one keeps it unless told otherwise. */
export function fileFor({ record, script }: SeriesRequest): ScriptFile | undefined {
  const present = byRecord.get(record)?.saved
  if (script === false) return undefined
  if (script === undefined && present) return present.file
  const name = script ?? defaultScriptName(record)
  const full = fullPath(name)
  return byPath.get(full)?.saved.file ?? new ScriptFile(full, name)
}

/** Revised data looks much like another series, so names decide: one series' edits must never land on another. */
function checkBelongs({ record, script }: SeriesRequest, file: ScriptFile, saved: Saved | undefined): void {
  const holder = byPath.get(file.path)
  if (holder?.record === record) return
  const differs = (checksum: string | undefined): boolean =>
    checksum !== engineOf(record).series.sourceChecksum()
  const refuse = (whose: string, advice = ''): never => {
    throw new Error(
      `${file.name} is the script of ${whose}. Give this series its own with { script: 'other.qc.json' }.${advice}`,
    )
  }
  const other = holder
    ? { ...holder.record, file: file.fileOf(holder.record) }
    : saved?.edits.length
      ? saved?.header
      : undefined
  if (!other) return
  if (!differs(holder ? engineOf(holder.record).series.sourceChecksum() : saved?.header.source?.checksum))
    return
  if (other.name !== record.name)
    refuse(
      other.name === undefined ? 'a series with no name' : `the series ${quoted(other.name)}`,
      ' To use its steps here, call applyScript.',
    )
  if (script !== undefined) return
  if (other.file !== file.fileOf(record))
    refuse(
      other.file === undefined ? 'a series made in code' : `a series read from ${other.file}`,
      ` If this is the same series, say so with { script: ${JSON.stringify(file.name)} }.`,
    )
  const inUse = holder && (currentKernel()?.nameOf(holder.record) || openedIn.get(holder) === currentRun())
  if (!inUse) return
  if (currentKernel() && !record.source) refuse('another open series of the same name')
  if (String(engineOf(holder.record).series.window) !== String(engineOf(record).series.window))
    refuse('another window of this series, which is still open')
}

/** `edit` restores mouse edits only, so it would erase a script that `writeScript` made of steps in code. */
function checkErasesNothing({ record }: SeriesRequest, file: ScriptFile, saved: Saved | undefined): void {
  if (!saved || saved.header.savedBy === 'edit' || saved.edits.length > 0) return
  const present = actionsOf(stepsOf(engineOf(record).history.entries))
  const isKept = (action: Action): boolean => present.some((other) => sameList(action, other, sameEffect))
  if (actionsOf(saved.steps).filter(isEdit).every(isKept)) return
  throw new Error(
    `${file.name} holds steps made in code that this record lacks, and edit would write over them. Give edit a file of its own with { script: 'other.qc.json' }. To use those steps, call applyScript first.`,
  )
}

/** Attaches a record to its script file, and applies the mouse edits that it lacks. */
export async function openSeries(
  request: SeriesRequest,
  file: ScriptFile | undefined,
): Promise<SharedSeries> {
  const { record } = request
  if (file) {
    const { saved } = file.read()
    checkBelongs(request, file, saved)
    checkErasesNothing(request, file, saved)
  }
  const holder = file && byPath.get(file.path)
  const shared = byRecord.get(record) ?? holder ?? new SharedSeries(record)
  shared.flush()
  if (holder && holder !== shared) {
    holder.flush()
    holder.saved.useFile(undefined)
    void holder.carryOut('save')
  }
  if (file !== shared.saved.file) {
    if (shared.saved.file) byPath.delete(shared.saved.file.path)
    // A file that another series had open is read as new, so that none of its edits counts as taken back.
    shared.saved.useFile(file && new ScriptFile(file.path, file.name))
    if (file) byPath.set(file.path, shared)
  }
  byRecord.delete(shared.record)
  byRecord.set(record, shared)
  openedIn.set(shared, currentRun())
  await shared.open(record)
  return shared
}
