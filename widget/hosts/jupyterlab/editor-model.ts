import { DOMWidgetModel } from '@jupyter-widgets/base'
import { type EditorState, type Part, WIDGET_MODULE } from '../../../kernel/session/messages'
import { EditorClient } from '../../client/editor-client'
import { loadPlotly, startWorker } from './bundles'
import { followKernel, kernelOf } from './follow-kernel'
import { labServices } from './live-models'

/** Joins an editor's client to a Jupyter comm, and tells it how the kernel is. */
export class EditorModel extends DOMWidgetModel {
  // Backbone calls `initialize` before a subclass's fields are set, so all set-up is in the constructor.
  readonly client: EditorClient

  constructor(...args: ConstructorParameters<typeof DOMWidgetModel>) {
    super(...args)
    const client = (this.client = new EditorClient(
      {
        send: (part) => this.sendPart(part),
        startWorker,
        loadPlotly,
        language: 'typescript',
        insertCell: async (source, below) => labServices.insertCell?.(source, below, kernelOf(this)?.id),
      },
      // Backbone changes this object in place, so its picture stays current.
      this.attributes as EditorState,
    ))
    this.on('msg:custom', (message, buffers) => client.receive(message, buffers))
    this.on('change:notices', () => client.setNotices(client.opening.notices))
    followKernel(this)
  }

  override defaults(): ReturnType<DOMWidgetModel['defaults']> {
    const { name, version } = WIDGET_MODULE
    const model = { _model_name: 'EditorModel', _model_module: name, _model_module_version: version }
    const view = { _view_name: 'EditorView', _view_module: name, _view_module_version: version }
    return { ...super.defaults(), ...model, ...view, series: [], notices: [] }
  }

  private sendPart(part: Part): void {
    try {
      this.send({ ...part })
    } catch {
      // JupyterLab throws only when the comm or its kernel is gone.
      this.client.setKernel('dead')
    }
  }
}
