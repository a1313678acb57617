import fs from 'node:fs'
import path from 'node:path'
import { actionsOf } from '../engine/history/actions'
import { stepsOf } from '../engine/history/changes'
import { identityOf } from '../engine/history/step-identity'
import { engineOf, type ObservationRecord } from '../engine/record'
import type { SavedScript } from '../engine/script/saved-script'
import { quoted } from '../engine/wording'
import { currentKernel } from '../jupyter'
import { type ScriptStore, SeriesSession } from '../session'
import { ScriptFile, scriptOption } from '../session/script-file'
import { currentRun } from './cell-run'
import { defaultStore, diskStore } from './disk-store'
import { NOTEBOOK_HOST } from './notebook-host'
import { defaultScriptName } from './script-name'

/** A record and where its script is to be saved. */
export interface SeriesRequest {
  record: ObservationRecord
  script?: string | false
  /** The name of the station that it is a variable of. */
  station?: string
}

const byRecord = new WeakMap<ObservationRecord, SeriesSession>()
const byPath = new Map<string, SeriesSession>()
const openedIn = new WeakMap<SeriesSession, object>()

/** That of a record which is open in an editor. */
export const sessionOf = (record: ObservationRecord): SeriesSession | undefined => byRecord.get(record)

/** A program may end with `process.exit` before its last changes are saved. */
const finishAll = (): void =>
  byPath.forEach((session) => (currentKernel() ? session.flush() : session.finish()))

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
export function storeFor({ record, script, station }: SeriesRequest): ScriptStore | undefined {
  const present = byRecord.get(record)
  if (script === false) return undefined
  if (script === undefined && present) return present.file?.store
  const name = script ?? defaultScriptName(record, station)
  return (script ? diskStore : defaultStore)(fullPath(name), name)
}

const otherScript = (name = 'other.qc.json'): string => scriptOption(name, currentKernel()?.language)

/** Revised data looks much like another series, so names decide: one series' edits must never land on another. */
function checkBelongs(
  { record, script }: SeriesRequest,
  store: ScriptStore,
  saved: SavedScript | undefined,
): void {
  const holder = byPath.get(store.path)
  if (holder?.record === record) return
  const fileOf = ({ source }: ObservationRecord): string | undefined =>
    source && store.relative?.(source.file)
  const refuse = (whose: string, advice = ''): never => {
    throw new Error(
      `${store.name} is the script of ${whose}. Give this series its own with ${otherScript()}.${advice}`,
    )
  }
  const other = holder
    ? {
        name: holder.record.name,
        file: fileOf(holder.record),
        checksum: engineOf(holder.record).series.sourceChecksum(),
      }
    : saved?.steps.some(({ isOwn }) => isOwn) && { ...saved.header, checksum: saved.header.source?.checksum }
  if (!other || other.checksum === engineOf(record).series.sourceChecksum()) return
  if (other.name !== record.name)
    refuse(
      other.name === undefined ? 'a series with no name' : `the series ${quoted(other.name)}`,
      ' To use its steps here, apply that script in a cell.',
    )
  if (script !== undefined) return
  if (other.file !== fileOf(record))
    refuse(
      other.file === undefined ? 'a series made in code' : `a series read from ${other.file}`,
      ` If this is the same series, say so with ${otherScript(store.name)}.`,
    )
  const inUse = holder && (currentKernel()?.nameOf(holder.record) || openedIn.get(holder) === currentRun())
  if (!inUse) return
  if (currentKernel() && !record.source) refuse('another open series of the same name')
  if (String(engineOf(holder.record).series.window) !== String(engineOf(record).series.window))
    refuse('another window of this series, which is still open')
}

/** `edit` restores mouse edits only, so it would erase a script that `writeScript` made of steps in code. */
function checkErasesNothing(
  { record }: SeriesRequest,
  store: ScriptStore,
  saved: SavedScript | undefined,
): void {
  if (!saved || saved.header.savedBy === 'edit' || saved.steps.some(({ isOwn }) => isOwn)) return
  const present = new Set(
    actionsOf(stepsOf(engineOf(record).history.entries)).map((action) => identityOf(action)),
  )
  if (saved.steps.every(({ action }) => present.has(identityOf(action)))) return
  throw new Error(
    `${store.name} holds steps made in code that this record lacks, and edit would write over them. Give edit a file of its own with ${otherScript()}. To use those steps, apply that script in a cell first.`,
  )
}

/** Throws if the file cannot be this record's. It changes nothing. */
export function checkStore(request: SeriesRequest, store: ScriptStore): void {
  const saved = (byPath.get(store.path)?.file ?? new ScriptFile(store, currentKernel()?.language)).peek()
  checkBelongs(request, store, saved)
  checkErasesNothing(request, store, saved)
}

/** Attaches a record to its script file, and applies the mouse edits that it lacks. */
export async function openSeries(
  record: ObservationRecord,
  store: ScriptStore | undefined,
): Promise<SeriesSession> {
  const holder = store && byPath.get(store.path)
  const session = byRecord.get(record) ?? holder ?? new SeriesSession(record, NOTEBOOK_HOST)
  const released = holder !== session && holder?.open(holder.record)
  if (store && !process.listeners('exit').includes(finishAll)) process.on('exit', finishAll)
  if (session.file) byPath.delete(session.file.store.path)
  if (store) byPath.set(store.path, session)
  byRecord.delete(session.record)
  byRecord.set(record, session)
  openedIn.set(session, currentRun())
  await Promise.all([released, session.open(record, store)])
  return session
}
