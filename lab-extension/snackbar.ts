import type { JupyterFrontEndPlugin } from '@jupyterlab/application'
import { Notification } from '@jupyterlab/apputils'
import { INotebookTracker } from '@jupyterlab/notebook'
import { NOTICE_MIME_TYPE, type NoticeOutput } from '../kernel/engine/snackbar'

const SHOWN_MS = 5000
/** A loop of notices must not bury the page. Every one is still a line under its cell. */
const MOST_AT_ONCE = 5

export const snackbar: JupyterFrontEndPlugin<void> = {
  id: 'gaugebook:snackbar',
  description: 'Shows Snackbar notices as notifications.',
  autoStart: true,
  requires: [INotebookTracker],
  activate(_, notebooks: INotebookTracker) {
    const shown: string[] = []
    let lastMessage: unknown
    // From the kernel's messages and not from outputs, so that opening a notebook does not repeat old notices.
    notebooks.widgetAdded.connect((_, { sessionContext }) =>
      sessionContext.iopubMessage.connect((_, message) => {
        const { data } = message.content as { data?: Record<string, NoticeOutput | undefined> }
        const notice = message.header.msg_type === 'display_data' && data?.[NOTICE_MIME_TYPE]
        // Two views of one notebook both hear each message.
        if (!notice || message === lastMessage) return
        lastMessage = message
        const { text, level } = notice
        shown.push(Notification.emit(String(text), level, { autoClose: level !== 'error' && SHOWN_MS }))
        for (const id of shown.splice(0, shown.length - MOST_AT_ONCE)) Notification.dismiss(id)
      }),
    )
  },
}
