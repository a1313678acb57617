import { idOf, sameList, sameStep } from '../engine/history/actions'
import { stepNamer } from '../engine/history/numbering'
import { checkScript } from '../engine/script/check'
import { handEditWarnings } from '../engine/script/hand-edits'
import type { SavedStep } from '../engine/script/replay-plan'
import { readSavedScript, type SavedScript, writeSavedScript } from '../engine/script/saved-script'
import { formatScript } from '../engine/script/text'
import { messageOf } from '../engine/wording'
import type { Cells, ScriptStore } from './host'

/** What a script file holds, and warnings about changes made to its text. */
export type StoredScript = SavedScript & { readonly warnings?: readonly string[] }

export class ChangedElsewhere extends Error {}

/** The option of `edit` that names a script, as a cell would spell it. */
export const scriptOption = (name: string, language: Cells['language']): string =>
  language === 'python' ? `script=${JSON.stringify(name)}` : `{ script: '${name.replace(/['\\]/g, '\\$&')}' }`

export function parseStored(text: string): StoredScript {
  const script = checkScript(text)
  const { gaugebook, operations } = script
  if (!gaugebook)
    throw new Error(
      'Another tool wrote it. Bring its steps in with Import in the editor, or apply it in a cell.',
    )
  const unknown = operations.findIndex(({ origin }) => !origin)
  if (unknown >= 0)
    throw new Error(
      `${stepNamer(operations)(unknown)} has no origin. Give it "origin": "editor" to have it applied.`,
    )
  return { ...readSavedScript(script, gaugebook), warnings: handEditWarnings(operations) }
}

export const sameMouseEdits = (a: readonly SavedStep[], b: readonly SavedStep[]): boolean => {
  const [ours, theirs] = [a, b].map((steps) => steps.flatMap(({ action, isOwn }) => (isOwn ? action : [])))
  return sameList(ours, theirs, sameStep)
}

/** A script file, which is written only over what this session last read from it or wrote to it. */
export class ScriptFile {
  /** What the file held then, and the ids of its steps. */
  saved: StoredScript | undefined
  ids: ReadonlySet<string> = new Set()
  private text: string | undefined
  private peeked: { text: string; script: StoredScript } | undefined

  constructor(
    readonly store: ScriptStore,
    private readonly language?: Cells['language'],
  ) {}

  /** What the file holds now. It is `saved` itself if nothing else has written to it. */
  peek(text = this.store.read()): StoredScript | undefined {
    if (text === undefined || text === this.text) return text === undefined ? undefined : this.saved
    try {
      if (text !== this.peeked?.text) this.peeked = { text, script: parseStored(text) }
      return this.peeked.script
    } catch (error) {
      const other = scriptOption('other.qc.json', this.language)
      throw new Error(
        `${this.store.name}: ${messageOf(error)} The file was left as it is. Mend it, or give edit another with ${other}.`,
      )
    }
  }

  /** Takes a fuller reading of the text that `peek` last parsed, so that what it adds is not taken for a change to save. */
  complete(script: StoredScript): void {
    this.peeked &&= { ...this.peeked, script }
  }

  /** The same as `peek`, and from now on that may be written over. */
  read(): StoredScript | undefined {
    const text = this.store.read()
    this.remember(text, text === undefined ? text : this.peek(text))
    return this.saved
  }

  write(script: SavedScript): void {
    const text = formatScript(writeSavedScript(script))
    const { store } = this
    const work = (): void => {
      const found = store.read()
      if (found !== undefined && found !== this.text && !this.isRerun(found, script))
        throw new ChangedElsewhere(
          `Something else has changed ${store.name}, perhaps another notebook, so it was not overwritten.`,
        )
      if (found !== text) store.write(text)
    }
    if (store.locked) store.locked(work)
    else work()
    this.remember(text, script)
  }

  private remember(text: string | undefined, saved: StoredScript | undefined): void {
    this.text = text
    this.saved = saved
    this.ids = new Set(saved?.steps.map(({ action }) => idOf(action)))
  }

  /** Whether another run of the same notebook, under nbconvert say, wrote it: it has no step that is not known here. */
  private isRerun(text: string, next: SavedScript): boolean {
    try {
      const { steps } = parseStored(text)
      const known = new Set([...this.ids, ...next.steps.map(({ action }) => idOf(action))])
      return (
        sameMouseEdits(steps, this.saved?.steps ?? []) && steps.every(({ action }) => known.has(idOf(action)))
      )
    } catch {
      return false
    }
  }
}
