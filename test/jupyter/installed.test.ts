import { execFileSync } from 'node:child_process'
import { cpSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { temporaryFolder } from '../temporary-folder'

test('types that we do not export stay real when the package is installed under node_modules', () => {
  const copy = path.join(temporaryFolder(), 'node_modules', 'gaugebook')
  for (const part of ['package.json', 'dist/kernel'])
    cpSync(path.join(packageRoot, part), path.join(copy, part), { recursive: true })
  symlinkSync(path.join(packageRoot, 'node_modules'), path.join(copy, 'node_modules'), 'junction')
  const program = `
    const compiler = new (require(process.argv[1]).CellCompiler)(process.cwd())
    compiler.compile("import { readSeries } from 'gaugebook'; const values = (await readSeries('a.csv')).dataY")
    compiler.commit()
    console.log(compiler.compile('const text: string = values[0]').problems?.[0].message)`
  const compiler = path.join(copy, 'dist/kernel/jupyter/compiler/cell-compiler.js')
  const said = execFileSync(process.execPath, ['-e', program, compiler], { cwd: temporaryFolder() })
  expect(String(said)).toContain("'number' is not assignable to type 'string'")
})
