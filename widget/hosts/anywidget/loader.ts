// The module that anywidget sends with every widget, and may save in the notebook. Keep it under 2 KB.
import { importText } from '../from-texts'
import { fetchCode, once } from './fetch-code'
import type { Connection, Model } from './messages'

type Host = { connect(model: Model): Promise<Connection> }

const page = globalThis as { gaugebookCode?: Record<string, Promise<Host>> }

export default function widget(): object {
  let connected: Promise<Connection>
  return {
    initialize({ model }: { model: Model }) {
      const load = async (): Promise<Host> => importText(await fetchCode(model, 'anywidget'))
      // Not awaited: anywidget gives up on a widget that is slow to start, and the kernel may be busy.
      connected = once((page.gaugebookCode ??= {}), model.get('_build'), load).then((host) =>
        host.connect(model),
      )
      return () => void connected.then((connection) => connection.close())
    },
    render({ el }: { el: HTMLElement }) {
      el.textContent =
        'Waiting for Python to send the editor. If the kernel has restarted, run this cell again.'
      const shown = connected.then((connection) => (el.replaceChildren(), connection.show(el)))
      return () => void shown.then((remove) => remove())
    },
  }
}
