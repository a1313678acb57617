import { spawnSync } from 'node:child_process'
import { counted, messageOf } from '../../engine/wording'
import { checkJupyter } from '../doctor/check-jupyter'
import { describeDiagnosis, type Diagnosis, isProblem, note, ok, problem } from '../doctor/diagnosis'
import { findJupyter } from '../find-jupyter'
import { defaultVenv, ownPython, packageRoot } from '../installation'
import { findPython, NO_VENV_MODULE, venvPython } from '../python'
import { builtExtension, manifestOf } from '../registration'

/** Checks this copy, and both ways to run it: `gaugebook lab`, and the user's own Jupyter. It changes nothing. */
export async function run(): Promise<void> {
  const jupyter = findJupyter()
  const theirs = jupyter
    ? checkJupyter(jupyter)
    : [
        note(
          'None was found, and "gaugebook lab" needs none.',
          'If you have one, activate its environment or set PYTHON.',
        ),
      ]
  const lab = checkLab()
  // Someone whose own Jupyter works does not need the other way.
  if (jupyter && !theirs.some(isProblem) && isProblem(lab)) lab.verdict = 'note'
  const sections: [string, Diagnosis[]][] = [
    [`Gaugebook, in ${packageRoot}`, [checkNode(), await checkSockets(), checkBuild()]],
    ['"gaugebook lab"', [lab]],
    [jupyter ? `Your own Jupyter, in ${jupyter.prefix}` : 'Your own Jupyter', theirs],
  ]
  for (const [title, findings] of sections)
    console.log([title, ...findings.map(describeDiagnosis), ''].join('\n'))
  const problems = sections.flatMap(([, findings]) => findings.filter(isProblem)).length
  console.log(problems > 0 ? `${counted(problems, 'problem')} to mend.` : 'Nothing to mend.')
  if (!ownPython && problems > 0 && problems === theirs.filter(isProblem).length)
    console.log('"gaugebook lab" works without that, since it keeps a JupyterLab of its own.')
  if (problems > 0) process.exitCode = 1
}

function checkNode(): Diagnosis {
  const { node } = process.versions
  return parseInt(node) >= 20
    ? ok(`Node ${node}`)
    : problem(`Node ${node} is too old.`, 'Install Node 20 or newer.')
}

async function checkSockets(): Promise<Diagnosis> {
  try {
    return ok(`ZeroMQ ${(await import('zeromq')).version}`)
  } catch (error) {
    return problem(
      `The kernel needs ZeroMQ, which does not load: ${messageOf(error).split('\n')[0]}`,
      'Install Gaugebook again. If zeromq has no binary for this system, let npm run its install script.',
    )
  }
}

function checkBuild(): Diagnosis {
  return manifestOf(builtExtension(packageRoot))
    ? ok('The prebuilt extension')
    : problem(
        'The prebuilt extension is missing.',
        'Install Gaugebook again or, in a clone, run: npm run build',
      )
}

function checkLab(): Diagnosis {
  const runs = ([command, ...args]: string[]): boolean => spawnSync(command, args).status === 0
  if (ownPython)
    return runs([ownPython, '-m', 'jupyterlab', '--version'])
      ? ok(`JupyterLab, in ${ownPython}`)
      : note('This Python has no JupyterLab.', `Run: "${ownPython}" -m pip install jupyterlab`)
  const venv = defaultVenv()
  if (runs([venvPython(venv), '-m', 'jupyterlab', '--version'])) return ok(`JupyterLab, in ${venv}`)
  try {
    const python = findPython()
    return runs([...python, '-m', 'ensurepip', '--version'])
      ? ok(`${python.join(' ')} can set up JupyterLab in ${venv}, and will at the first start`)
      : problem(NO_VENV_MODULE)
  } catch (error) {
    return problem(messageOf(error))
  }
}
