import { type Language, SYNTAX } from '../../kernel/engine/code/syntax'

const CELLS: Record<Language, (variable: string, script: string) => [imports: string, call: string]> = {
  typescript: (variable, script) => [
    "import { applyScript } from 'gaugebook'",
    `await applyScript(${variable}, ${script})`,
  ],
  // JSON never has three quotes in a row.
  python: (variable, script) => ['import gaugebook as gb', `gb.apply_script(${variable}, r"""${script}""")`],
}

/** A cell that applies a script. `applyScript` starts from the raw data, so running it repeats nothing. */
export function scriptCell(
  script: string,
  variable: string | null,
  language: Language = 'typescript',
): string {
  if (variable === null)
    throw new Error(
      'No variable holds this record, so a cell could not name it. Put it in one, and edit that.',
    )
  const [imports, call] = CELLS[language](variable, script.trimEnd())
  const why = SYNTAX[language].comment('Starts again from the raw data, so no step is ever applied twice.')
  return [imports, '', why, call].join('\n')
}
