/** What outlives a reload. A browser may forbid storage or have no room, so everything here works without it. */
import type { PageWork } from '../../../kernel/page/page-file'
import { pageId } from './this-page'

const PREFIX = `gaugebook:page:${pageId}:`

/** A text in local storage, which is written at once, and so is not lost to a reload that follows an edit. */
export class KeptText {
  /** Set while the browser refuses the latest text. */
  private inMemory: string | undefined

  constructor(readonly key: string) {}

  static ofThisPage(name: string): KeptText {
    return new KeptText(PREFIX + name)
  }

  get isRefused(): boolean {
    return this.inMemory !== undefined
  }

  read(): string | undefined {
    try {
      return this.inMemory ?? localStorage.getItem(this.key) ?? undefined
    } catch {
      return undefined
    }
  }

  write(text: string): void {
    try {
      localStorage.setItem(this.key, text)
      this.inMemory = undefined
    } catch {
      this.inMemory = text
    }
  }
}

/** One request to the store of dropped data, which is too large for local storage. */
function request<T>(make: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open('gaugebook-pages')
    opening.onupgradeneeded = () => opening.result.createObjectStore('work')
    opening.onerror = () => reject(opening.error)
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('work', 'readwrite')
      const made = make(transaction.objectStore('work'))
      transaction.oncomplete = () => resolve(made.result)
      transaction.onabort = () => reject(transaction.error)
      opening.result.close()
    }
  })
}

/** Work on dropped files. Its `key` sets its scripts apart from those of other data dropped on the same page. */
export type DroppedWork = PageWork & { key: string }

/** Resolves to whether the browser took it. */
export const keepDropped = (work: DroppedWork): Promise<boolean> =>
  request((store) => store.put(work, pageId)).then(
    () => true,
    () => false,
  )

export const keptDropped = (): Promise<DroppedWork | undefined> =>
  request<DroppedWork | undefined>((store) => store.get(pageId)).catch(() => undefined)

/** Forgets the edits that are kept under `key`, and any dropped data. */
export async function forgetWork(key: string): Promise<void> {
  try {
    for (const name of Object.keys(localStorage))
      if (name.startsWith(`${PREFIX}${key} `)) localStorage.removeItem(name)
    await request((store) => store.delete(pageId))
  } catch {
    // Then nothing was kept.
  }
}
