/** A cell that applies a script. `applyScript` starts from the raw data, so running it repeats nothing. */
export function scriptCell(script: string, variable: string | null): string {
  if (variable === null)
    throw new Error(
      'No variable holds this record, so a cell could not name it. Put it in one, and edit that.',
    )
  return [
    "import { applyScript } from 'gaugebook'",
    '',
    '// Starts again from the raw data, so no step is ever applied twice.',
    `await applyScript(${variable}, ${script.trimEnd()})`,
  ].join('\n')
}
