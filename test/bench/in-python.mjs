import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { venvPython } from '../../dist/kernel/cli/python.js'

/** Runs a script of this folder on a series, given as two files of float64, and parses the JSON that it prints. */
export function inPython(script, { datetimes, dataValues }) {
  const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-'))
  try {
    const files = [datetimes, dataValues].map((column, k) => {
      writeFileSync(path.join(folder, `${k}`), column)
      return path.join(folder, `${k}`)
    })
    const args = [path.join(import.meta.dirname, script), ...files]
    return JSON.parse(execFileSync(venvPython('.venv'), args, { encoding: 'utf8' }))
  } finally {
    rmSync(folder, { recursive: true })
  }
}
