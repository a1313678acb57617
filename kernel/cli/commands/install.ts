import { existsSync } from 'node:fs'
import path from 'node:path'
import { errorCode } from '../../files/file-error'
import { checkJupyter, installCommand } from '../doctor/check-jupyter'
import { describeDiagnosis } from '../doctor/diagnosis'
import { findJupyter, type Jupyter } from '../find-jupyter'
import { packageRoot } from '../installation'
import { dataFolderOf, extensionFolder, kernelFolder, registerIn, unregisterFrom } from '../registration'

interface InstallFlags {
  sysPrefix?: boolean
  prefix?: string
  remove?: boolean
}

/** Adds the kernel and the extension to the user's own Jupyter, or removes them. It installs no Python package. */
export function run(flags: InstallFlags): void {
  const { data, jupyter } = placeOf(flags)
  try {
    if (flags.remove) remove(data, jupyter)
    else install(data, jupyter)
  } catch (error) {
    if (!errorCode(error)) throw error
    throw new Error(
      `Cannot change ${data} (${errorCode(error)}). Choose another place with --user, --sys-prefix or --prefix, or run this as its owner.`,
      { cause: error },
    )
  }
}

function placeOf({ prefix, sysPrefix }: InstallFlags): { data: string; jupyter?: Jupyter } {
  if (prefix === '') throw new Error('--prefix must name a folder.')
  if (prefix !== undefined) return { data: dataFolderOf(path.resolve(prefix)) }
  const jupyter = findJupyter()
  if (!jupyter)
    throw new Error(
      'Found no Jupyter. Activate its environment, set PYTHON to its Python, or name its folder with --prefix. If you have none, "gaugebook lab" sets one up.',
    )
  return { data: sysPrefix ? dataFolderOf(jupyter.prefix) : jupyter.userData, jupyter }
}

function install(data: string, jupyter: Jupyter | undefined): void {
  registerIn(data)
  console.log(`Added ${kernelFolder(data)}\nAdded ${extensionFolder(data)}`)
  if (packageRoot.split(path.sep).includes('_npx'))
    console.log("This copy of Gaugebook is in npx's cache, and the kernel will go when that is cleared.")
  const problems = jupyter ? checkJupyter(jupyter).filter(({ verdict }) => verdict !== 'ok') : []
  for (const problem of problems) console.log(describeDiagnosis(problem))
  if (!jupyter) console.log('The editor also needs the Python package jupyterlab_widgets there.')
  console.log('Restart Jupyter if it is running. "gaugebook doctor" checks the installation.')
}

function remove(data: string, jupyter: Jupyter | undefined): void {
  const removed = unregisterFrom(data)
  for (const folder of removed) console.log(`Removed ${folder}`)
  if (removed.length === 0) console.log(`Gaugebook is not in ${data}.`)
  if (!jupyter) return
  for (const other of jupyter.dataFolders.filter((folder) => existsSync(kernelFolder(folder))))
    console.log(`It is still in ${other}. To remove that too: ${installCommand(jupyter, other)} --remove`)
}
