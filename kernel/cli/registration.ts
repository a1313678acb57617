import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { writeFileAtomicSync } from '../files/atomic-write'
import { packageRoot } from './installation'

/** Jupyter's data folder under a prefix, such as a virtual environment. */
export const dataFolderOf = (prefix: string): string => path.join(prefix, 'share', 'jupyter')

/** Where Gaugebook's two parts go in one of Jupyter's data folders. */
export const kernelFolder = (data: string): string => path.join(data, 'kernels', 'gaugebook')
export const extensionFolder = (data: string): string => path.join(data, 'labextensions', 'gaugebook')

/** Where they come from in a copy of the package. */
export const mainFile = (root: string): string => path.join(root, 'dist', 'kernel', 'cli', 'main.js')
export const builtExtension = (root: string): string => path.join(root, 'dist', 'labextension')

/** Adds the kernel and the prebuilt extension to the Jupyter under a prefix. */
export function register(prefix: string, root: string = packageRoot): void {
  registerIn(dataFolderOf(prefix), root)
}

/** The same, given the data folder. */
export function registerIn(data: string, root: string = packageRoot): void {
  copyExtension(builtExtension(root), extensionFolder(data))
  writeKernelspec(kernelFolder(data), root)
}

/** Removes both, and gives the folders that were there. */
export function unregisterFrom(data: string): string[] {
  const present = [kernelFolder(data), extensionFolder(data)].filter((folder) => existsSync(folder))
  for (const folder of present) rmSync(folder, { recursive: true })
  return present
}

/** An extension's manifest. It names the entry by its hash, which covers every other file. */
export function manifestOf(extension: string): string | undefined {
  const file = path.join(extension, 'package.json')
  return existsSync(file) ? readFileSync(file, 'utf8') : undefined
}

function writeKernelspec(folder: string, root: string): void {
  const spec = {
    argv: [
      process.execPath,
      // Interrupting a cell unwinds it past Node's async bookkeeping, which newer releases treat as fatal.
      '--no-force-async-hooks-checks',
      mainFile(root),
      'kernel',
      '{connection_file}',
    ],
    display_name: 'Gaugebook (TypeScript)',
    language: 'typescript',
    interrupt_mode: 'message',
  }
  mkdirSync(folder, { recursive: true })
  // A running Jupyter may read it at any moment.
  writeFileAtomicSync(path.join(folder, 'kernel.json'), `${JSON.stringify(spec, null, 2)}\n`)
}

function copyExtension(from: string, to: string): void {
  if (!manifestOf(from)) throw new Error(`The JupyterLab extension is not in ${from}: run "npm run build".`)
  if (manifestOf(from) === manifestOf(to) && existsSync(path.join(to, 'static'))) return
  rmSync(to, { recursive: true, force: true })
  // The manifest goes last, so that a copy cut short is never taken for a whole one.
  for (const part of ['static', 'package.json'])
    cpSync(path.join(from, part), path.join(to, part), { recursive: true })
}
