import type { DOMWidgetView } from '@jupyter-widgets/base'
import type { EditorClient } from '../../client/editor-client'
import { mountEditor } from '../../mount'
import { followKernel, kernelOf } from '../jupyterlab/follow-kernel'
import { labServices, type LiveModel } from '../jupyterlab/live-models'
import type { Model } from './messages'

export interface InJupyterLab {
  show(element: HTMLElement): () => void
  /** Puts the editor's latest picture in the notebook. */
  keepPicture(): void
}

/** Where our JupyterLab extension is, it does for a Python editor all that it does for a TypeScript one. */
export function joinJupyterLab(model: Model, id: string, client: EditorClient): InJupyterLab | undefined {
  if (!labServices.openInTab) return undefined
  // anywidget gives only a stand-in for the model, and the extension needs the real one.
  const found = (model.widget_manager.get_model(id) as Promise<LiveModel>).then((live) => {
    live.client = client
    client.host.insertCell = async (source, below) =>
      labServices.insertCell?.(source, below, kernelOf(live)?.id)
    followKernel(live)
    return live
  })
  const keepPicture = (): void =>
    void found.then((live) => live.set_state({ staticOutput: client.opening.staticOutput }))
  keepPicture()
  const mount = async (element: HTMLElement): Promise<() => void> => {
    const live = await found
    const views = (await Promise.all(Object.values(live.views ?? {}))) as DOMWidgetView[]
    const fill = views.some((view) => view.el.contains(element) && view.options?.inTab)
    return mountEditor(element, client, {
      fill,
      openInTab: fill ? undefined : () => void labServices.openInTab?.(live),
    })
  }
  return {
    keepPicture,
    show(element) {
      const mounted = mount(element)
      return () => void mounted.then((unmount) => unmount())
    },
  }
}
