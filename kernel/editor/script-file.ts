import path from 'node:path'
import * as v from 'valibot'
import { stepNamer } from '../engine/history/numbering'
import type { Step } from '../engine/history/step'
import { engineOf, type ObservationRecord } from '../engine/record'
import type { QcScriptHeader, QcScriptOperation } from '../engine/script/format'
import { handEditWarnings } from '../engine/script/hand-edits'
import { fromOperations, toOperation } from '../engine/script/operation-json'
import { parseScript } from '../engine/script/parse'
import { scriptOf } from '../engine/script/serialize'
import { formatScript } from '../engine/script/text'
import { messageOf } from '../engine/wording'
import { writeFileAtomicSync } from '../files/atomic-write'
import { errorCode } from '../files/file-error'
import { readScriptBytes } from '../files/script-files'
import { withFileLock } from './file-lock'
import {
  type Action,
  idOf,
  mouseEditsIn,
  sameEffect,
  sameList,
  sameStep,
  stepsOf,
  wholeActionsOf,
} from '../session/messages'

/** What the editor adds to a script's header. */
interface Header extends QcScriptHeader {
  /** Tells the file from one that `writeScript` made, whose steps no cell may make again. */
  savedBy?: 'edit'
  /** The file that the series was read from, relative to the script. */
  file?: string
  /** The ids of mouse edits that a cell applied from another script. `edit` leaves those to that cell. */
  replayed?: string[]
  /** Mouse edits that code took out of the history. A replay passes them over; `edit` puts them back. */
  setAside?: {
    /** Among all the mouse edits, counted from 0. */
    place: number
    operations: QcScriptOperation[]
  }[]
}

/** What a script file holds. */
export interface Saved {
  readonly createdAt: string
  readonly header: Header
  readonly steps: readonly Step[]
  /** The series' own mouse edits among the steps, and those set aside, in order. */
  readonly edits: readonly Action[]
  /** About changes to its text. */
  readonly warnings?: readonly string[]
}

const replayedSchema = v.optional(v.array(v.string()))
const setAsideSchema = v.optional(v.array(v.object({ place: v.number(), operations: v.unknown() })))

export class ChangedElsewhere extends Error {}

/** Code's steps get new ids on every run, which is no reason to rewrite a file. */
const equivalent = (a: Step, b: Step): boolean =>
  a.origin === 'code' && b.origin === 'code' ? a.note === b.note && sameEffect(a, b) : sameStep(a, b)

/** A script file, which is written only over what this kernel last read from it or wrote to it. */
export class ScriptFile {
  /** What the file held then. */
  saved: Saved | undefined
  private bytes: Buffer | undefined

  /** `name` is the path as the user would give it. */
  constructor(
    readonly path: string,
    readonly name: string,
  ) {}

  /** What the file holds now. `accept` makes that the content which may be written over. */
  read(): { saved: Saved | undefined; accept(): void } {
    const bytes = this.readBytes()
    const saved = bytes && (this.bytes?.equals(bytes) ? this.saved : this.parse(bytes))
    return { saved, accept: () => Object.assign(this, { bytes, saved }) }
  }

  /** Where the record was read from, as the header names it. */
  fileOf({ source }: ObservationRecord): string | undefined {
    if (!source || !path.isAbsolute(source.file)) return source?.file
    return path.relative(path.dirname(this.path), source.file).replaceAll(path.sep, '/')
  }

  /** Writes the record's history, unless the file says the same already. */
  save(record: ObservationRecord, edits: readonly Action[]): void {
    const steps = stepsOf(engineOf(record).history.entries)
    if (!this.saved && steps.length + edits.length === 0) return
    const script = scriptOf(record)
    const present = new Set(mouseEditsIn(steps).map(idOf))
    const own = new Set(edits.map(idOf))
    const replayed = [...present].filter((id) => !own.has(id))
    const setAside = edits.flatMap((edit, place) =>
      present.has(idOf(edit)) ? [] : { place, operations: edit.map(toOperation) },
    )
    const header: Header = {
      ...(script.gaugebook as QcScriptHeader),
      savedBy: 'edit',
      file: this.fileOf(record),
      replayed: replayed.length > 0 ? replayed : undefined,
      setAside: setAside.length > 0 ? setAside : undefined,
    }
    const saved = { createdAt: script.createdAt, header, steps, edits }
    if (this.says(saved)) return
    const bytes = Buffer.from(formatScript({ ...script, gaugebook: header }))
    withFileLock(this.path, () => {
      const found = this.readBytes()
      if (found && !this.bytes?.equals(found) && !this.isRerun(found))
        throw new ChangedElsewhere(
          `Something else has changed ${this.name}, perhaps another notebook, so it was not overwritten.`,
        )
      writeFileAtomicSync(this.path, bytes)
    })
    Object.assign(this, { bytes, saved })
  }

  /** Whether another run of the same notebook, under nbconvert say, has written the same history again. */
  private isRerun(bytes: Buffer): boolean {
    try {
      const found = this.parse(bytes)
      return found.createdAt !== this.saved?.createdAt && this.says(found)
    } catch {
      return false
    }
  }

  private says({ header, steps, edits }: Saved): boolean {
    const { saved } = this
    return (
      !!saved &&
      sameList(saved.steps, steps, equivalent) &&
      sameList(saved.edits.flat(), edits.flat(), sameStep) &&
      JSON.stringify(outcome(saved.header)) === JSON.stringify(outcome(header))
    )
  }

  private readBytes(): Buffer | undefined {
    try {
      return readScriptBytes(this.path, this.name)
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return undefined
      throw error
    }
  }

  private parse(bytes: Buffer): Saved {
    try {
      const script = parseScript(bytes)
      const header: Header | undefined = script.gaugebook
      if (!header)
        throw new Error(
          'Another tool wrote it. Bring its steps in with applyScript, or Import in the editor.',
        )
      const unknown = script.operations.findIndex(({ origin }) => !origin)
      if (unknown >= 0)
        throw new Error(
          `${stepNamer(script.operations)(unknown)} has no origin. Give it "origin": "editor" to have it applied.`,
        )
      if (!v.is(setAsideSchema, header.setAside))
        throw new Error('gaugebook.setAside must be a list of { place, operations }.')
      if (!v.is(replayedSchema, header.replayed)) throw new Error('gaugebook.replayed must be a list of ids.')
      const replayed = new Set(header.replayed)
      const steps = fromOperations(script.operations)
      // One that had failed when the file was written lost its filter to code, and is kept whole elsewhere.
      const whole = new Set(wholeActionsOf(steps).flat())
      const orphan = steps.findIndex(
        (step, index) =>
          step.origin === 'editor' && !whole.has(step) && script.operations[index].error === undefined,
      )
      if (orphan >= 0)
        throw new Error(`${stepNamer(steps)(orphan)} has no filter before it to select its points.`)
      const edits = mouseEditsIn(steps).filter((edit) => !replayed.has(idOf(edit)))
      for (const { place, operations } of header.setAside ?? [])
        edits.splice(
          place,
          0,
          ...mouseEditsIn(fromOperations(parseScript({ ...script, operations }).operations)),
        )
      return {
        createdAt: script.createdAt,
        header,
        steps,
        edits,
        warnings: handEditWarnings(script.operations),
      }
    } catch (error) {
      throw new Error(
        `${this.name}: ${messageOf(error)} The file was left as it is. Mend it, or give edit another with { script: 'other.qc.json' }.`,
      )
    }
  }
}

const outcome = ({ savedBy, source, result, window, dialect, noDataValue }: Header): unknown[] => [
  savedBy,
  source?.checksum,
  result?.checksum,
  window,
  dialect,
  noDataValue,
]
