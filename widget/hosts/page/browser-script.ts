import { checkScript } from '../../../kernel/engine/script/check'
import { basisOf } from '../../../kernel/engine/script/step-changes'
import { formatScript } from '../../../kernel/engine/script/text'
import type { PageScript } from '../../../kernel/page/page-file'
import type { ScriptStore } from '../../../kernel/session'
import { KeptText } from './browser-storage'

const stepsOf = (text: string): string => basisOf(checkScript(text)).join()

/** One series' script in the browser's storage. Two tabs of a page share it, as two notebooks would a file. */
export class BrowserScript implements ScriptStore {
  readonly name: string
  readonly path: string
  /** Whether its steps are other than those that the page came with, or that were last downloaded. */
  hasNewEdits = false
  private readonly kept: KeptText
  private readonly downloaded: KeptText
  /** The text last read or written. It stands in if the storage is emptied, by another tab's Start over say. */
  private latest: string

  constructor(
    private readonly carried: PageScript,
    key: string,
  ) {
    this.name = carried.name
    this.latest = carried.text
    this.kept = KeptText.ofThisPage(`${key} script`)
    this.downloaded = KeptText.ofThisPage(`${key} downloaded`)
    this.path = this.kept.key
    this.compare()
  }

  get isKept(): boolean {
    return !this.kept.isRefused && (this.latest === this.carried.text || this.kept.read() !== undefined)
  }

  read(): string {
    return (this.latest = this.kept.read() ?? this.latest)
  }

  write(text: string): void {
    this.kept.write((this.latest = text))
    this.compare()
  }

  /** The script as a page carries it, and as a file for the notebook. From now on its edits count as downloaded. */
  take(): PageScript & { forImport: string } {
    const text = this.read()
    const script = checkScript(text)
    this.downloaded.write(stepsOf(text))
    this.hasNewEdits = false
    const forImport = formatScript({
      ...script,
      gaugebook: { ...script.gaugebook!, basis: this.carried.basis },
    })
    return { ...this.carried, text, forImport }
  }

  private compare(): void {
    this.hasNewEdits = stepsOf(this.read()) !== (this.downloaded.read() ?? stepsOf(this.carried.text))
  }
}
