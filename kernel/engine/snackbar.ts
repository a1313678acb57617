import { displayInCell } from './host'

/** The output that JupyterLab also shows as a notification, as it arrives. */
export const NOTICE_MIME_TYPE = 'application/vnd.gaugebook.notice+json'

export interface NoticeOutput {
  version: 1
  level: 'success' | 'info' | 'warning' | 'error'
  text: string
}

const HEADINGS = { success: 'Done', info: 'Note', warning: 'Warning', error: 'Error' }

function announce(level: NoticeOutput['level'], message: unknown): void {
  const text = message instanceof Error ? message.message : String(message)
  const line = `${HEADINGS[level]}: ${text}`
  const output: NoticeOutput = { version: 1, level, text }
  if (displayInCell({ [NOTICE_MIME_TYPE]: output, 'text/plain': line })) return
  if (level === 'warning' || level === 'error') console.error(line)
  else console.log(line)
}

/**
 * Short notices. In JupyterLab one pops up in the corner and stays as a line under the cell; elsewhere it is a line.
 * @example Snackbar.success('Saved temp.clean.csv')
 */
export const Snackbar: {
  /** Says that something worked. */
  success(message: string): void
  /** Says something worth knowing. */
  info(message: string): void
  /** Says that something may be wrong. */
  warn(message: string): void
  /** Says that something failed. It does not throw, and stays on screen until it is closed. */
  error(message: string | Error): void
} = {
  success: (message) => announce('success', message),
  info: (message) => announce('info', message),
  warn: (message) => announce('warning', message),
  error: (message) => announce('error', message),
}
