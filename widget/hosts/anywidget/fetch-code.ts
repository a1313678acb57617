import type { CodeName, Listener, Model } from './messages'

/** Asks Python for a file, since no server is known to have it. */
export function fetchCode(model: Model, code: CodeName): Promise<string> {
  return new Promise((resolve) => {
    const hear: Listener = (message, [bytes]) => {
      if (!('code' in message) || message.code !== code) return
      model.off('msg:custom', hear)
      resolve(new TextDecoder().decode(bytes))
    }
    model.on('msg:custom', hear)
    model.send({ code })
  })
}

/** Another editor's request is waited for only this long, as its kernel may have gone. */
const PATIENCE_MS = 5000

/** What `load` gives, loaded once for all the editors that share `known`. */
export function once<T>(known: Record<string, Promise<T>>, key: string, load: () => Promise<T>): Promise<T> {
  if (!Object.hasOwn(known, key)) return (known[key] = load())
  const earlier = known[key]
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve((known[key] = Promise.race([earlier, load()]))), PATIENCE_MS)
    void earlier.then((value) => (clearTimeout(timer), resolve(value)))
  })
}
