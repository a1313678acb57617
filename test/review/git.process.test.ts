import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../temporary-folder'
import { after, workOn } from './versions'

const CLI = [process.execPath, path.resolve('dist/kernel/cli/main.js')]
  .map((part) => `"${part.replaceAll('\\', '/')}"`)
  .join(' ')

test(
  'git diffs and merges scripts by step, when it is set up as the manual says',
  { timeout: 120_000 },
  async () => {
    const manual = readFileSync('docs/reviewing.md', 'utf8')
    const cwd = temporaryFolder({
      '.gitattributes': `${/^\*\.qc\.json .*/m.exec(manual)[0]}\n`,
      'no-config': '',
    })
    const env = { ...process.env, GIT_CONFIG_GLOBAL: path.join(cwd, 'no-config'), GIT_CONFIG_NOSYSTEM: '1' }
    const git = (...args) =>
      spawnSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.com', ...args], {
        cwd,
        env,
        encoding: 'utf8',
      })
    const file = path.join(cwd, 'temp.qc.json')
    function commit(branch, from, text) {
      git('checkout', '-b', branch, ...from)
      writeFileSync(file, text)
      git('add', '.')
      expect(git('commit', '-m', branch).status).toBe(0)
    }
    git('init')
    for (const [, key, command] of manual.matchAll(/^git config (\S+) "gaugebook (.*)"/gm))
      git('config', key, `${CLI} ${command}`)
    const base = await after(undefined, (page) => page.add([1], 100))
    commit('base', [], base)
    commit('february', ['base'], await after(base, (page) => page.add([40], 1)))
    commit('rival', ['base'], await after(base, (page) => page.add([40], 2)))
    commit('march', ['base'], await after(base, (page) => page.add([70], 1)))

    expect(git('diff', 'base').stdout).toMatch(
      /^temp.qc.json\n +Added step 2: Added 1 to 1 point, 11 Mar 2024/,
    )
    expect(git('merge', 'february', '--no-edit')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('by step'),
    })
    const { record } = await workOn(readFileSync(file, 'utf8'))
    expect([record.dataY[1], record.dataY[40], record.dataY[70], record.doubts]).toEqual([101, 41, 71, []])

    const stopped = git('merge', 'rival', '--no-edit')
    expect([stopped.status, git('status', '--short').stdout]).toEqual([1, 'UU temp.qc.json\n'])
    expect(stopped.stderr).toMatch(/temp.qc.json: 1 conflict.\nBoth changed the same points, 10 Feb 2024/)
    expect(readFileSync(file, 'utf8')).toMatch(
      /^<{7} ours[^]*"ADD",1\][^]*^={7}[^]*"ADD",2\][^]*^>{7} theirs/m,
    )
  },
)
