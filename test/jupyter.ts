import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { promisify, stripVTControlCharacters } from 'node:util'
import { packageRoot } from '../kernel/cli/installation'
import { jupyterEnvironment } from '../kernel/cli/jupyterlab'
import { venvPython } from '../kernel/cli/python'

export const venv = path.join(packageRoot, '.venv')

/** Runs the checkout's Python, whose Jupyter knows the kernel, with settings that are thrown away after. */
export async function runPython(args, options = {}) {
  const home = mkdtempSync(path.join(tmpdir(), 'gaugebook-jupyter-'))
  const env = { ...jupyterEnvironment(venv, home), ...options.env }
  try {
    return await promisify(execFile)(venvPython(venv), args, { maxBuffer: 2 ** 28, ...options, env })
  } finally {
    rmSync(home, { recursive: true, force: true })
  }
}

/** Writes a notebook for the Gaugebook kernel with one code cell for each source. */
export function writeNotebook(file, sources) {
  const cells = sources.map((source, i) => {
    return { cell_type: 'code', id: `cell-${i}`, metadata: {}, execution_count: null, outputs: [], source }
  })
  const kernelspec = { name: 'gaugebook', display_name: 'Gaugebook (TypeScript)', language: 'typescript' }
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
export async function executeHeadless(file) {
  const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-executed-'))
  // Socket files, as in bridge.py, which says why.
  const address =
    process.platform === 'win32' ? [] : ['--KernelManager.transport=ipc', `--KernelManager.ip=${folder}/k`]
  try {
    await runPython([
      '-m',
      'nbconvert',
      '--to=notebook',
      '--execute',
      ...address,
      `--output-dir=${folder}`,
      file,
    ])
    const { cells } = JSON.parse(readFileSync(path.join(folder, path.basename(file)), 'utf8'))
    const code = cells.filter((cell) => cell.cell_type === 'code')
    return code.map(({ outputs }) => ({ outputs, text: outputText(outputs) }))
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
