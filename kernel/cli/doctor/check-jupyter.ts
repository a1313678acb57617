import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import * as v from 'valibot'
import type { Jupyter } from '../find-jupyter'
import { ownPython, packageRoot } from '../installation'
import { JUPYTER_PACKAGES } from '../python'
import {
  builtExtension,
  dataFolderOf,
  extensionFolder,
  kernelFolder,
  mainFile,
  manifestOf,
} from '../registration'
import { type Diagnosis, note, ok, problem } from './diagnosis'

const WIDGET_MANAGER = '@jupyter-widgets/jupyterlab-manager'

const kernelspec = v.object({ argv: v.pipe(v.array(v.string()), v.minLength(1)) })
const manifest = v.object({ jupyterlab: v.object({ _build: v.object({ load: v.string() }) }) })
const pageConfig = v.object({ disabledExtensions: v.record(v.string(), v.boolean()) })

/** Whether a Jupyter can run the kernel and show the editor. */
export function checkJupyter(jupyter: Jupyter): Diagnosis[] {
  return [
    checkFrontEnd(jupyter),
    checkWidgetManager(jupyter),
    checkKernel(jupyter),
    checkExtension(jupyter),
    ...checkDisabled(jupyter),
  ]
}

/** The command that reaches one of a Jupyter's data folders. */
export function installCommand({ userData, prefix }: Jupyter, data: string): string {
  if (data === userData) return 'gaugebook install --user'
  if (data === dataFolderOf(prefix)) return 'gaugebook install --sys-prefix'
  const above = path.resolve(data, '..', '..')
  return data === dataFolderOf(above)
    ? `gaugebook install --prefix ${word(above)}`
    : `with JUPYTER_DATA_DIR set to ${word(data)}, gaugebook install --user`
}

/** Double quotes serve in every shell. */
const word = (text: string): string => (/^[\w./\\:-]+$/.test(text) ? text : `"${text}"`)

const pipInstall = ({ python }: Jupyter, name: string): string =>
  `Run: ${word(python)} -m pip install ${word(JUPYTER_PACKAGES.find((line) => line.startsWith(`${name}>`)) ?? name)}`

function readJson<T>(file: string, schema: v.GenericSchema<unknown, T>): T | undefined {
  try {
    return v.parse(schema, JSON.parse(readFileSync(file, 'utf8')))
  } catch {
    return undefined
  }
}

function checkFrontEnd(jupyter: Jupyter): Diagnosis {
  const { jupyterlab, notebook } = jupyter.versions
  const upgrade = pipInstall(jupyter, 'jupyterlab')
  if (!jupyterlab)
    return problem('The editor needs JupyterLab 4 or Notebook 7, and neither is installed.', upgrade)
  const [major, minor] = jupyterlab.split('.').map((part) => parseInt(part))
  if (major !== 4) return problem(`The editor needs JupyterLab 4, and this is ${jupyterlab}.`, upgrade)
  if (minor < 5) return note(`JupyterLab ${jupyterlab} is older than the editor was built for.`, upgrade)
  if (notebook && parseInt(notebook) < 7)
    return note(
      `The editor works in JupyterLab ${jupyterlab}, but not in Notebook ${notebook}, which is older than 7.`,
    )
  return ok(`JupyterLab ${jupyterlab}${notebook ? ` and Notebook ${notebook}` : ''}`)
}

function checkWidgetManager(jupyter: Jupyter): Diagnosis {
  return jupyter.dataFolders.some((data) => manifestOf(path.join(data, 'labextensions', WIDGET_MANAGER)))
    ? ok('The widget manager')
    : problem(
        'The widget manager, which the editor needs, is missing.',
        pipInstall(jupyter, 'jupyterlab_widgets'),
      )
}

function checkKernel(jupyter: Jupyter): Diagnosis {
  const specIn = (data: string): string => path.join(kernelFolder(data), 'kernel.json')
  const data = jupyter.dataFolders.find((folder) => existsSync(specIn(folder)))
  if (!data) return problem('The kernel is not installed.', 'Run: gaugebook install')
  const name = `The kernel in ${kernelFolder(data)}`
  const remedy = `Run: ${installCommand(jupyter, data)}`
  const argv = readJson(specIn(data), kernelspec)?.argv
  if (!argv) return problem(`${name} is damaged.`, remedy)
  const files = argv.filter((argument) => path.isAbsolute(argument))
  const gone = files.find((file) => !existsSync(file))
  if (gone) return problem(`${name} runs ${gone}, which has gone.`, remedy)
  // The wheel's kernel runs whichever copy is in Jupyter's own Python.
  const isOurs = argv[1] === '-m' ? jupyter.python === ownPython : files.includes(mainFile(packageRoot))
  return isOurs
    ? ok(name)
    : problem(`${name} runs another copy of Gaugebook: ${files.at(-1) ?? argv[0]}.`, remedy)
}

function checkExtension(jupyter: Jupyter): Diagnosis {
  const data = jupyter.dataFolders.find((folder) => manifestOf(extensionFolder(folder)))
  if (!data)
    return problem('The extension, which holds the editor, is not installed.', 'Run: gaugebook install')
  const folder = extensionFolder(data)
  const name = `The extension in ${folder}`
  const remedy = `Run: ${installCommand(jupyter, data)}`
  const entry = readJson(path.join(folder, 'package.json'), manifest)?.jupyterlab._build.load
  if (!entry || !existsSync(path.join(folder, entry))) return problem(`${name} is damaged.`, remedy)
  return manifestOf(folder) === manifestOf(builtExtension(packageRoot))
    ? ok(name)
    : problem(`${name} is from another build of Gaugebook.`, remedy)
}

function checkDisabled({ configFolders }: Jupyter): Diagnosis[] {
  const files = configFolders.map((folder) => path.join(folder, 'labconfig', 'page_config.json'))
  return ['gaugebook', WIDGET_MANAGER].flatMap((name) => {
    const setting = (file: string): boolean | undefined =>
      readJson(file, pageConfig)?.disabledExtensions[name]
    const file = files.find((other) => setting(other) !== undefined)
    return file && setting(file)
      ? problem(`The extension ${name} is disabled in ${file}.`, `Run: jupyter labextension enable ${name}`)
      : []
  })
}
