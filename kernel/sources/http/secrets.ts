const MASK = '[hidden]'

/** A shorter secret could occur in data by chance, and hiding it there would damage the data. */
const SHORTEST_IN_DATA = 8

/** Removes credentials from whatever a server sends back, since some repeat them in links and in errors. */
export class Secrets {
  #spellings: { text: string; inData: boolean }[] = []

  /** `inData` is false for a password: it is sent only to log in, and may be a word that the data has too. */
  add(secret: string, inData: boolean): void {
    const escaped = JSON.stringify(secret).slice(1, -1)
    const spellings = [
      secret,
      escaped,
      escaped.replaceAll('/', '\\/'),
      new URLSearchParams({ '': secret }).toString().slice(1),
      encodeURIComponent(Buffer.from(secret).toString()),
    ]
    for (const text of new Set(spellings))
      this.#spellings.push({ text, inData: inData && secret.length >= SHORTEST_IN_DATA })
    this.#spellings.sort((a, b) => b.text.length - a.text.length)
  }

  /** For an error or a log. */
  hide(message: string): string {
    return this.#spellings.reduce((rest, { text }) => rest.replaceAll(text, MASK), message)
  }

  /** For the body of a reply. */
  hideInData(body: string): string {
    return this.#spellings.reduce(
      (rest, { text, inData }) => (inData ? rest.replaceAll(text, MASK) : rest),
      body,
    )
  }
}
