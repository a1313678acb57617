import type { QcScript, QcScriptOperation } from './format'

/** Lists that grow month by month, and so have a line for each item. */
const GROWING = new Set(['effect', 'seen', 'setAside'])

/** A script as JSON text for a file or a cell: one line for each field of a step, so that it reads and diffs well. */
export function formatScript(script: QcScript): string {
  const { operations, ...top } = script
  const steps = operations.map((operation) => objectText(operation, '    '))
  return `${block('{}', [...fields(top, '  '), `"operations": ${block('[]', steps, '  ')}`], '')}\n`
}

/** An operation as it stands in the list. */
export const formatOperation = (operation: QcScriptOperation): string =>
  `    ${objectText(operation, '    ')}`

const block = ([open, close]: string, lines: readonly string[], indent: string): string =>
  lines.length > 0
    ? `${open}\n${lines.map((line) => `${indent}  ${line}`).join(',\n')}\n${indent}${close}`
    : open + close

const objectText = (object: object, indent: string): string =>
  block('{}', fields(object, `${indent}  `), indent)

function fields(object: object, indent: string): string[] {
  const textOf = (name: string, value: unknown): string => {
    if (name === 'gaugebook' && (value as QcScript['gaugebook'])?.savedBy)
      return objectText(value as object, indent)
    if (!GROWING.has(name) || !Array.isArray(value) || value.length < 2) return JSON.stringify(value)
    return block(
      '[]',
      value.map((item) => JSON.stringify(item)),
      indent,
    )
  }
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${JSON.stringify(name)}: ${textOf(name, value)}`)
}
