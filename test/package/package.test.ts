import { execFileSync } from 'node:child_process'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { npm } from './npm'

const require = createRequire(__filename)
const manifest = require('gaugebook/package.json')
const entries = Object.keys(manifest.exports).map((entry) => path.posix.join('gaugebook', entry))
const modules = entries.filter((entry) => !entry.endsWith('.json'))

let project, packed
const read = (file) => readFileSync(path.join(packageRoot, file), 'utf8')
const node = (...args) => JSON.parse(execFileSync(process.execPath, args, { cwd: project, encoding: 'utf8' }))

// A project that has what npm packs and the declared dependencies, and nothing else. e2e/install really installs.
beforeAll(async () => {
  const { stdout } = await npm(['pack', '--dry-run', '--json', '--ignore-scripts'], packageRoot)
  packed = JSON.parse(stdout.slice(stdout.search(/^\[$/m)))[0].files.map((file) => file.path)
  project = realpathSync(mkdtempSync(path.join(tmpdir(), 'gaugebook río ')))
  const inProject = (...parts) => path.join(project, 'node_modules', ...parts)
  for (const file of packed) cpSync(path.join(packageRoot, file), inProject('gaugebook', file))
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(path.dirname(inProject(name)), { recursive: true })
    symlinkSync(path.join(packageRoot, 'node_modules', name), inProject(name), 'junction')
  }
})
afterAll(() => rmSync(project, { recursive: true, force: true }))

describe('the package', () => {
  it('carries the prebuilt extension, and no sources, tests or notes of a build', () => {
    const { load } = JSON.parse(read('dist/labextension/package.json')).jupyterlab._build
    const needed = [`dist/labextension/${load}`, 'dist/labextension/package.json', manifest.bin.gaugebook]
    expect(packed).toEqual(expect.arrayContaining([...needed, 'examples/01-first-edit.ipynb']))
    const belongs =
      /^(package\.json|README\.md|(docs|examples)\/[^.].*|dist\/(.*\.(js|d\.ts|json)|.*NOTICES\.txt|labextension\/static\/.*))$/
    expect(packed.filter((file) => !belongs.test(file))).toEqual([])
    expect(manifest.private).toBeUndefined()
  })

  it('carries the notices of what its bundles hold', () => {
    for (const file of ['dist/browser', 'dist/labextension/static'].map(
      (at) => `${at}/THIRD-PARTY-NOTICES.txt`,
    )) {
      expect(packed).toContain(file)
      for (const name of ['plotly.js-dist', 'preact', 'comlink', 'luxon'])
        expect(read(file)).toMatch(new RegExp(`^${name} \\d[^=]*(Copyright|Apache License)`, 'm'))
    }
  })

  it('depends on what its Node code loads, and on nothing else', () => {
    const code = packed
      .filter((file) => /^dist\/kernel\/.*\.js$/.test(file))
      .map(read)
      .join('\n')
    const calls = code.matchAll(
      /(?<![\w.])(?:require|require\.resolve|import)\(["']((?:@[\w-]+\/)?\w[\w.:-]*)[^"']*["']\)/g,
    )
    const loaded = new Set([...calls].map(([, name]) => name).filter((name) => !isBuiltin(name)))
    loaded.delete('gaugebook')
    expect([...loaded].sort()).toEqual(Object.keys(manifest.dependencies).sort())
  })

  it('needs no POSIX shell', () => {
    const program = /^(node|tsc|eslint|prettier)( [\w./=:-]+)*$/
    const commands = Object.values(manifest.scripts).flatMap((script) => script.split(' && '))
    expect(commands.filter((command) => !program.test(command))).toEqual([])
    const usesShell = /shell: true|child_process_\d\.exec(Sync)?\b|['"`]\/(bin|tmp|usr)\//
    expect(packed.filter((file) => file.startsWith('dist/kernel/') && usesShell.test(read(file)))).toEqual([])
  })
})

describe('every entry point', () => {
  it.each(entries)('%s loads by require, by itself', (entry) => {
    expect(node('-p', `Object.keys(require('${entry}')).length`)).toBeGreaterThan(0)
  })

  it('gives the same things by import as by require', () => {
    const program = `const differing = []
      for (const entry of ${JSON.stringify(modules)}) {
        const [imported, required] = [await import(entry), (await import('node:module')).createRequire(import.meta.url)(entry)]
        for (const name in required) if (imported[name] !== required[name]) differing.push(entry + ' ' + name)
      }
      console.log(JSON.stringify(differing))`
    expect(node('--input-type=module', '-e', program)).toEqual([])
  })

  it.each([
    ['typescript', 'node16', 'node16', ['a.mts', 'b.cts']],
    ['typescript', 'preserve', 'bundler', ['c.ts']],
    ['@tslab/typescript-for-tslab', 'commonjs', 'node10', ['d.ts']],
  ])('has a real type for each export, by %s with module %s', (compiler, module, moduleResolution, names) => {
    const exported = node(
      '-p',
      `JSON.stringify(${JSON.stringify(modules)}.map((entry) => Object.keys(require(entry))))`,
    )
    const source = modules.map((entry, k) => {
      // Exactly the names that it has when run, and none of them any.
      const expected = exported[k].map((name) => `${name}: true`).join(', ')
      return `import * as m${k} from '${entry}'\nexport const e${k}: Typed<typeof m${k}> = { ${expected} }`
    })
    const typed = "type Typed<M> = { [K in Exclude<keyof M, 'default'>]: 0 extends 1 & M[K] ? false : true }"
    const files = names.map((name) => path.join(project, name))
    for (const file of files) writeFileSync(file, [typed, ...source].join('\n'))

    const ts = require(compiler)
    const settings = {
      strict: true,
      target: 'es2022',
      lib: ['es2022'],
      types: ['node'],
      module,
      moduleResolution,
    }
    const { options, errors } = ts.convertCompilerOptionsFromJson(settings, project)
    const program = ts.createProgram(files, {
      ...options,
      typeRoots: [path.join(project, 'node_modules/@types')],
    })
    const ours = program.getSourceFiles().filter(({ fileName }) => path.resolve(fileName).startsWith(project))
    expect(ours.length).toBeGreaterThan(files.length + modules.length)
    const faults = [...errors, ...ours.flatMap((file) => program.getSemanticDiagnostics(file))]
    expect(
      faults.map(
        ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
      ),
    ).toEqual([])
  })
})
