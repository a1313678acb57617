import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { ILayoutRestorer } from '@jupyterlab/application'
import { WidgetTracker } from '@jupyterlab/apputils'
import { ABCWidgetFactory, type DocumentRegistry, DocumentWidget } from '@jupyterlab/docregistry'
import type { Contents } from '@jupyterlab/services'
import { historyIcon } from '@jupyterlab/ui-components'
import { Widget } from '@lumino/widgets'

const FILE_TYPE = 'gaugebook-qc-script'
const FACTORY = 'QC Script'
const MOST_STEPS = 5000
const LOOK_EVERY_MS = 2000

/** A script file as a readable history. It follows the file, which an open editor rewrites with every step. */
class ScriptView extends Widget {
  private readonly timer: number

  constructor(
    private readonly context: DocumentRegistry.Context,
    private readonly contents: Contents.IManager,
  ) {
    super()
    this.addClass('gb-script-viewer')
    this.addClass('jp-RenderedHTMLCommon')
    this.node.tabIndex = 0
    Object.assign(this.node.style, { overflow: 'auto', padding: '16px 24px' })
    void context.ready.then(() => {
      context.model.contentChanged.connect(() => void this.draw())
      return this.draw()
    })
    this.timer = window.setInterval(() => void this.follow(), LOOK_EVERY_MS)
  }

  override dispose(): void {
    clearInterval(this.timer)
    super.dispose()
  }

  private async draw(): Promise<void> {
    const [{ checkScript }, { scriptBundle }] = await Promise.all([
      import(/* webpackChunkName: "script" */ '../kernel/engine/script/check'),
      import(/* webpackChunkName: "script" */ '../kernel/engine/script/script-view'),
    ])
    if (this.isDisposed) return
    try {
      const binary = atob(this.context.model.toString())
      const bytes = new Uint8Array(binary.length).map((_, k) => binary.charCodeAt(k))
      // The renderer escapes everything that comes from the script.
      this.node.innerHTML = scriptBundle(checkScript(bytes), MOST_STEPS)['text/html']
    } catch (error) {
      this.node.textContent = `${(error as Error).message} To mend it, right-click the file and choose Open With, then Editor.`
    }
  }

  private async follow(): Promise<void> {
    const { context } = this
    if (!this.isVisible || document.hidden || !context.isReady) return
    // A file that has gone, or a server that is away, leaves what was last read on show.
    const now = await this.contents.get(context.path, { content: false }).catch(() => undefined)
    if (now && !this.isDisposed && now.last_modified !== context.contentsModel?.last_modified)
      await context.revert()
  }
}

class ScriptViewerFactory extends ABCWidgetFactory<DocumentWidget> {
  constructor(private readonly contents: Contents.IManager) {
    // As bytes, because the server refuses to send UTF-16 as text.
    super({
      name: FACTORY,
      modelName: 'base64',
      fileTypes: [FILE_TYPE, 'json'],
      defaultFor: [FILE_TYPE],
      readOnly: true,
    })
  }

  protected createNewWidget(context: DocumentRegistry.Context): DocumentWidget {
    const widget = new DocumentWidget({ context, content: new ScriptView(context, this.contents) })
    widget.title.icon = historyIcon
    return widget
  }
}

export const scriptViewer: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:script-viewer',
  description: 'Opens a .qc.json file as a readable history.',
  autoStart: true,
  optional: [ILayoutRestorer],
  activate({ docRegistry, serviceManager }, restorer: ILayoutRestorer | null) {
    const factory = new ScriptViewerFactory(serviceManager.contents)
    docRegistry.addFileType({
      name: FILE_TYPE,
      displayName: FACTORY,
      extensions: ['.qc.json'],
      mimeTypes: ['application/json'],
      icon: historyIcon,
    })
    docRegistry.addWidgetFactory(factory)
    const tracker = new WidgetTracker<DocumentWidget>({ namespace: FILE_TYPE })
    factory.widgetCreated.connect((_, widget) => {
      void tracker.add(widget)
      widget.context.pathChanged.connect(() => void tracker.save(widget))
    })
    void restorer?.restore(tracker, {
      command: 'docmanager:open',
      args: ({ context }) => ({ path: context.path, factory: FACTORY }),
      name: ({ context }) => context.path,
    })
  },
}
