/** Where a new cell is wanted. */
export interface CellRequest {
  source: string
  kernelId?: string
  /** The new cell goes below all of these cells. */
  below: string[]
}

let insertCell: ((request: CellRequest) => Promise<unknown>) | undefined

/** The host says here how cells are inserted, so that the widget need not know it. */
export function setCellInserter(insert: (request: CellRequest) => Promise<unknown>): void {
  insertCell = insert
}

/** A cell that applies a script. `applyScript` starts from the raw data, so running it repeats nothing. */
function scriptCell(script: string, variable: string): string {
  return [
    "import { applyScript } from 'gaugebook'",
    '',
    '// Starts again from the raw data, so no step is ever applied twice.',
    `await applyScript(${variable}, ${script.trimEnd()})`,
  ].join('\n')
}

/** A cell whose step is in the script must run before the copy, or that step would be made a second time. */
export async function insertScriptCell(request: {
  script: string
  variable: string | null
  cells: string[]
  kernelId?: string
}): Promise<void> {
  const { script, variable, cells, kernelId } = request
  if (!insertCell) throw new Error('Copy to cell needs JupyterLab. Download the script instead.')
  if (variable === null)
    throw new Error(
      'No variable holds this record, so a cell could not name it. Put it in one, and edit that.',
    )
  await insertCell({ source: scriptCell(script, variable), kernelId, below: cells })
}
