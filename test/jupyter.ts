import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { promisify, stripVTControlCharacters } from 'node:util'
import { packageRoot } from '../kernel/cli/installation'
import { jupyterEnvironment } from '../kernel/cli/jupyterlab'
import { venvPython } from '../kernel/cli/python'

export const venv = path.join(packageRoot, '.venv')

/** Runs the checkout's Python, or that of `inVenv`, with Jupyter settings that are thrown away after. */
export async function runPython(args, { inVenv = venv, ...options } = {}) {
  const home = mkdtempSync(path.join(tmpdir(), 'gaugebook-jupyter-'))
  const env = { ...jupyterEnvironment(inVenv, home), ...options.env }
  try {
    return await promisify(execFile)(venvPython(inVenv), args, { maxBuffer: 2 ** 28, ...options, env })
  } finally {
    rmSync(home, { recursive: true, force: true })
  }
}

const KERNELS = {
  typescript: { name: 'gaugebook', display_name: 'Gaugebook (TypeScript)' },
  python: { name: 'python3', display_name: 'Python 3 (ipykernel)' },
}

/** Writes a notebook with one code cell for each source. */
export function writeNotebook(file, sources, language = 'typescript') {
  const cells = sources.map((source, i) => {
    return { cell_type: 'code', id: `cell-${i}`, metadata: {}, execution_count: null, outputs: [], source }
  })
  const kernelspec = { ...KERNELS[language], language }
  writeFileSync(file, JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 }))
}

/** What a cell's outputs say in plain text: its streams, results and errors. */
export function outputText(outputs) {
  const parts = outputs.map((output) =>
    output.output_type === 'error'
      ? `${output.ename}: ${output.evalue}\n`
      : (output.text ?? output.data['text/plain'] ?? ''),
  )
  return stripVTControlCharacters(parts.flat().join('')).trimEnd()
}

/** Executes a notebook with no browser, and gives each code cell's `{ outputs, text }`. An error rejects. */
export async function executeHeadless(file, options) {
  const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-executed-'))
  // Socket files, as in bridge.py, which says why.
  const address =
    process.platform === 'win32' ? [] : ['--KernelManager.transport=ipc', `--KernelManager.ip=${folder}/k`]
  try {
    await runPython(
      ['-m', 'nbconvert', '--to=notebook', '--execute', ...address, `--output-dir=${folder}`, file],
      options,
    )
    const { cells } = JSON.parse(readFileSync(path.join(folder, path.basename(file)), 'utf8'))
    const code = cells.filter((cell) => cell.cell_type === 'code')
    return code.map(({ outputs }) => ({ outputs, text: outputText(outputs) }))
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
