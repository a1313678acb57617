import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { packageRoot } from './installation'

/** Adds the kernel and the prebuilt extension to the Jupyter under a prefix, such as a virtual environment. */
export function register(prefix: string, root: string = packageRoot): void {
  const data = path.join(prefix, 'share', 'jupyter')
  writeKernelspec(path.join(data, 'kernels', 'gaugebook'), root)
  copyExtension(path.join(root, 'dist', 'labextension'), path.join(data, 'labextensions', 'gaugebook'))
}

function writeKernelspec(folder: string, root: string): void {
  const spec = {
    argv: [
      process.execPath,
      // Interrupting a cell unwinds it past Node's async bookkeeping, which newer releases treat as fatal.
      '--no-force-async-hooks-checks',
      path.join(root, 'dist', 'kernel', 'cli', 'main.js'),
      'kernel',
      '{connection_file}',
    ],
    display_name: 'Gaugebook (TypeScript)',
    language: 'typescript',
    interrupt_mode: 'message',
  }
  mkdirSync(folder, { recursive: true })
  writeFileSync(path.join(folder, 'kernel.json'), `${JSON.stringify(spec, null, 2)}\n`)
}

function copyExtension(from: string, to: string): void {
  // The manifest names the entry by its hash, which covers every other file.
  const manifest = (folder: string): string | undefined => {
    const file = path.join(folder, 'package.json')
    return existsSync(file) ? readFileSync(file, 'utf8') : undefined
  }
  if (!manifest(from)) throw new Error(`The JupyterLab extension is not in ${from}: run "npm run build".`)
  if (manifest(from) === manifest(to)) return
  rmSync(to, { recursive: true, force: true })
  // The manifest goes last, so that a copy cut short is never taken for a whole one.
  for (const part of ['static', 'package.json'])
    cpSync(path.join(from, part), path.join(to, part), { recursive: true })
}
