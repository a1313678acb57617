import type { Notice } from '../../kernel/session/messages'
import { decodeScript } from '../../kernel/engine/script/decode'
import { parseScript } from '../../kernel/engine/script/parse'
import { counted, messageOf } from '../../kernel/engine/wording'
import type { Imported } from '../worker/series-replica'

const MOST_DIFFERENCES = 12

interface Target {
  /** Of the editor's series. */
  names: readonly string[]
  /** The series for a script that names none of them. Without it, such a script is refused, unless there is only one. */
  otherwise?: number
  importScript(series: number, text: string): Promise<Imported>
}

/** Imports each script into the series that it names, and says what came of it. One bad file does not stop the rest. */
export async function importScripts(files: readonly File[], target: Target): Promise<Omit<Notice, 'id'>> {
  const { names } = target
  const otherwise = names.length === 1 ? 0 : files.length === 1 ? target.otherwise : undefined
  const lines: string[] = []
  let level: Notice['level'] = 'info'
  let canRevise = false
  for (const file of files)
    try {
      const text = decodeScript(new Uint8Array(await file.arrayBuffer()))
      const name = names.length > 1 ? parseScript(text).gaugebook?.name : undefined
      const series = name !== undefined && names.includes(name) ? names.indexOf(name) : otherwise
      if (series === undefined)
        throw new Error('It names none of these series. Choose its series, and import it alone.')
      const { added, present, warnings, differences = [], ...rest } = await target.importScript(series, text)
      const skipped = present > 0 ? [`The history had ${counted(present, 'step')} of it already.`] : []
      const into = names.length > 1 ? ` to ${names[series]}` : ''
      lines.push(
        [`Added ${counted(added, 'step')}${into} from ${file.name}.`, ...skipped, ...warnings].join(' '),
      )
      const more = differences.splice(MOST_DIFFERENCES).length
      lines.push(...differences.map((line) => `• ${line}`), ...(more > 0 ? [`• And ${more} more.`] : []))
      if (level === 'info' && warnings.length + differences.length > 0) level = 'warning'
      canRevise ||= !!rest.canRevise
    } catch (error) {
      lines.push(`${file.name}: ${messageOf(error)}`)
      level = 'error'
    }
  const actions: Notice['actions'] = [
    { label: 'Remove and amend them here too', command: 'revise-as-imported' },
  ]
  return { level, text: lines.join('\n'), ...(canRevise && { actions }) }
}
