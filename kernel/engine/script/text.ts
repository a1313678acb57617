import type { QcScript } from './format'

/** A script as JSON text for a file or a cell: one line for each field of a step, so that it reads and diffs well. */
export function formatScript(script: QcScript): string {
  const { operations, ...header } = script
  const steps = operations.map((operation) => `    {\n${fields(operation, '      ').join(',\n')}\n    }`)
  const list = steps.length > 0 ? `[\n${steps.join(',\n')}\n  ]` : '[]'
  return `{\n${[...fields(header, '  '), `  "operations": ${list}`].join(',\n')}\n}\n`
}

function fields(object: object, indent: string): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${indent}${JSON.stringify(name)}: ${JSON.stringify(value)}`)
}
