/** What the page has to say on its own account. */
import { NEW_DATA, type Notice } from '../../kernel/session/messages'
import { counted } from '../../kernel/engine/wording'
import type { KernelState } from '../host'
import { nameOfSeries } from '../wording'
import type { ReplicaStatus } from '../worker/replica'

export const RECOVERABLE: Notice = {
  id: 'recoverable',
  level: 'warning',
  text: 'This browser still has edits to this series that never reached its script file.',
  actions: [
    { label: 'Apply them', command: 'recover' },
    { label: 'Discard', command: 'discard' },
  ],
}

/** The series' own notices. That a station has new points, or was read again, is said once and not for each variable. */
export function seriesNotices(series: readonly ReplicaStatus[]): Notice[] {
  const all = series
    .flatMap(({ notices }) => notices)
    .filter(({ id, text }, k, all) => id !== 'superseded' || all.findIndex((one) => one.text === text) === k)
  const [first, ...rest] = all.filter(({ id }) => id === NEW_DATA)
  if (rest.length === 0) return all
  const names = rest.map(({ series: k = 0 }) => nameOfSeries(series[k], k)).join(', ')
  return [...all.filter(({ id }) => id !== NEW_DATA), { ...first, text: `${first.text} Also in ${names}.` }]
}

export function kernelNotices(kernel: KernelState, series: readonly ReplicaStatus[]): Notice[] {
  if (kernel === 'away')
    return [
      {
        id: 'away',
        level: 'warning',
        text: 'The connection to the kernel is lost. Edits wait here until it is back.',
      },
    ]
  if (kernel !== 'dead') return []
  const downloads = series.flatMap(({ name, script, unsaved, saveError, canUndo }, index): Notice[] => {
    if (unsaved === 0 && saveError === null && (script !== null || !canUndo)) return []
    const what =
      unsaved > 0 && script !== null && saveError === null ? counted(unsaved, 'change') : 'The changes'
    return [
      {
        id: `unsaved ${unsaved}`,
        level: 'error',
        text: `${what} to ${name || 'this series'} ${what === '1 change' ? 'is' : 'are'} not saved. Download the script now, and import it in the new editor.`,
        series: index,
        actions: [{ label: 'Download script', command: 'download' }],
      },
    ]
  })
  const text = 'This editor’s kernel has stopped. Run the notebook again to go on editing.'
  return [{ id: 'dead', level: 'error', text }, ...downloads]
}
