import { execFile } from 'node:child_process'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { packageRoot } from '../../kernel/cli/installation'

const run = promisify(execFile)

/** Makes a repository in `folder` of the files as they are now, committed or not. */
export async function gitUrlOfCheckout(folder) {
  const repository = path.join(folder, 'gaugebook.git')
  await run('git', ['init', '--bare', repository])
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'].flatMap((c) => [
    '-c',
    c,
  ])
  const git = (...args) =>
    run('git', [...settings, '--git-dir', repository, '--work-tree', '.', ...args], { cwd: packageRoot })
  await git('add', '--all')
  await git('commit', '--quiet', '--no-verify', '--message', 'Test')
  return `git+${pathToFileURL(repository).href}`
}
