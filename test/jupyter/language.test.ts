import { describe, expect, test } from 'vitest'
import { sharedKernel } from './client'

const kernel = sharedKernel()

const makeRecord = `import { ObservationRecord } from 'gaugebook'
const record = new ObservationRecord({ datetimes: [0, 1000, 2000], dataValues: [1, 9, 3] })`

function install(name, manifest, files) {
  const all = { 'package.json': JSON.stringify({ name, ...manifest }), ...files }
  kernel.write(
    Object.fromEntries(Object.entries(all).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
  )
}

describe('gaugebook, from a folder that has no copy of it', () => {
  test('every entry loads, and all are the copy that the kernel runs', async () => {
    install('gaugebook', { main: 'index.js' }, { 'index.js': 'exports.ObservationRecord = "another copy"' })
    await kernel.value(makeRecord)
    const code = `import * as engine from 'gaugebook/engine'
      const entries = Object.keys(require('gaugebook/package.json').exports)
      for (const entry of entries) await import(entry.replace('.', 'gaugebook'))
      record instanceof engine.ObservationRecord && record instanceof require('gaugebook').ObservationRecord`
    expect(await kernel.value(code)).toBe('true')
  })

  test.each([
    ['const s: string = record.dataY[0]', "'number' is not assignable to type 'string'"],
    ['const s: string = record.quality[0]', "'number' is not assignable to type 'string'"],
    ["record.dispatch('DRIFT_CORRECTION', 'x')", "'string' is not assignable to parameter of type 'number'"],
    ["record.dispatch([['MISSING'], ['DRIFT_CORRECTION', 'x']])", 'No overload matches this call'],
    ["record.select.all().apply(['CHANGE_VALUES', 2])", 'is not assignable to parameter'],
    ['record.dataZ', "Property 'dataZ' does not exist"],
  ])('%s is a type error', async (code, message) => {
    await kernel.value(makeRecord)
    const { error } = await kernel.run(code)
    expect(error).toContain(message)
    expect(error).toContain('Nothing in this cell was run.')
  })

  test('a range can come from a variable, which is typed as a list', async () => {
    const code = `${makeRecord}\nconst span = [0, 1]; await record.dispatch('MISSING', span)`
    expect(await kernel.value(code)).toBe('[]')
  })

  test('a type that was inferred, and never imported, is still real in later cells', async () => {
    await kernel.value(`${makeRecord}\nconst chosen = record.select.above(5), items = record.history`)
    await kernel.value('0')
    expect((await kernel.run('chosen.nothing')).error).toContain("'nothing' does not exist")
    expect((await kernel.run('items[0].nothing')).error).toContain("'nothing' does not exist")
  })

  test("the engine's errors show the cell's line and none of its own", async () => {
    const { error } = await kernel.run(`${makeRecord}\n\nawait record.dispatch('SELECTION', [99])`)
    expect(error.split('\n').slice(1)).toEqual([
      expect.stringMatching(/^ {2}Cell In\[\d+\], line 4$/),
      "    await record.dispatch('SELECTION', [99])",
    ])
  })
})

describe('imports', () => {
  test('Node built-ins, in every form', async () => {
    const code = `import path, { join as glue } from 'node:path'; import * as os from 'os'; import type { Stats } from 'fs'
      const { format } = await import('node:util')`
    await kernel.value(code)
    expect(await kernel.value('[glue === path.join, typeof os.cpus, format("%d", 1), typeof fetch]')).toBe(
      "[ true, 'function', '1', 'function' ]",
    )
  })

  test('a CommonJS package, installed after the import first failed', async () => {
    const code = 'import twice, { half } from "old"; [twice(2), half(2)]'
    expect((await kernel.run(code)).error).toContain("Cannot find module 'old'")
    install('old', {}, { 'index.js': 'module.exports = (n) => 2 * n; module.exports.half = (n) => n / 2' })
    expect(await kernel.value(code)).toBe('[ 4, 1 ]')
  })

  test.each([
    ['plain', './main.js', ''],
    ['import-only', { import: './main.js' }, ''],
    ['awaiting', './main.js', 'await 0'],
  ])('an ES-module-only package: %s', async (name, exports, extra) => {
    install(
      name,
      { type: 'module', exports },
      {
        'main.js': `${extra}\nexport default 'main'; export const level = 3`,
        'main.d.ts': 'declare const main: string; export default main; export const level: number',
      },
    )
    kernel.write({
      [`uses-${name}.ts`]: `import main, { level } from '${name}'; export const both = main + level`,
    })
    const code = `import { both } from './uses-${name}'; import main, { level } from '${name}'; [main, level, both]`
    expect(await kernel.value(code)).toBe("[ 'main', 3, 'main3' ]")
    expect(await kernel.value(`(await import('${name}')).level`)).toBe('3')
    expect((await kernel.run('level.trim()')).error).toContain("does not exist on type 'number'")
  })

  test('local TypeScript, however it is spelt, is loaded once and may import gaugebook', async () => {
    kernel.write({
      'lib/rating.ts':
        'import { k } from "../../above.js"; export interface Fit { k: number }; export const fit: Fit = { k }',
      'lib/index.ts': 'export * from "./rating"; export { display as show } from "gaugebook"',
      '../above.ts': 'export const k: number = 2',
    })
    const code = `import { fit, Fit } from './lib/rating'; import { fit as b } from './lib/rating.ts'
      import { fit as c, show } from './lib'; import { display } from 'gaugebook'
      const typed: Fit = fit; [typed.k, fit === b && b === c, show === display]`
    expect(await kernel.value(code)).toBe('[ 2, true, true ]')
  })

  test('an edited file takes effect, types too, when it is imported again', async () => {
    const code = 'import { limit } from "./outer"; import site from "./site.json"; [limit, site.id]'
    kernel.write({
      'outer.ts': 'export * from "./inner"',
      'inner.ts': 'export const limit = 1',
      'site.json': '{"id":1}',
    })
    expect(await kernel.value(code)).toBe('[ 1, 1 ]')
    kernel.write({ 'inner.ts': 'export const limit = "high"' })
    expect(await kernel.value(code)).toBe("[ 'high', 1 ]")
    kernel.write({ 'site.json': '{"id":22}' })
    expect(await kernel.value(code)).toBe("[ 'high', 22 ]")
    expect(await kernel.value('limit.length')).toBe('4')
  })

  test("a local file's errors name its line, and do not stop cells that leave it alone", async () => {
    kernel.write({ 'check.ts': 'type T = 1\n\nexport function check() {\n  throw new Error("dry")\n}' })
    expect((await kernel.run('import { check } from "./check"\ncheck()')).error).toContain(
      'check.ts, line 4, in check\n    throw new Error("dry")',
    )
    kernel.write({ 'check.ts': '\n\n\nconst other = 1; export function check() {}' })
    expect((await kernel.run('check()')).error).toContain('line 4, in check\n    throw new Error("dry")')
    kernel.write({ 'check.ts': '\nexport const check: string = 1' })
    expect((await kernel.run('import { check } from "./check"')).error).toContain('check.ts, line 2')
    expect(await kernel.value('1')).toBe('1')
  })

  test.each(['ts', 'mjs'])('a variable imported from a .%s file follows its export', async (ending) => {
    kernel.write({
      [`state-${ending}.${ending}`]: 'export let offset = 0; export const set = (v) => (offset = v)',
    })
    await kernel.value(`import { offset, set } from './state-${ending}.${ending}'`)
    expect(await kernel.value('set(2.5); offset')).toBe('2.5')
    expect(await kernel.value('let offset = 1; offset++; set(7); offset')).toBe('2')
  })

  test.each([
    ['export const t = await Promise.resolve(1)', 'cannot await at its top level'],
    ['export {}; for await (const t of [1]) t', 'cannot await at its top level'],
    ['export const u = () => import.meta.url', 'no import.meta'],
  ])('a local file is told why it cannot hold %s', async (text, message) => {
    kernel.write({ 'modern.ts': text })
    expect((await kernel.run('import * as modern from "./modern"')).error).toContain(message)
  })

  test("imports stay with the notebook's folder after process.chdir", async () => {
    kernel.write({ 'here.ts': 'export default 5' })
    expect(await kernel.value('process.chdir(".."); process.cwd() === __dirname')).toBe('false')
    expect(await kernel.value('import here from "./here"; process.chdir(__dirname); here')).toBe('5')
  })
})

describe('help', () => {
  const at = (marked) => ({
    code: marked.replace('|', ''),
    cursor_pos: [...marked].indexOf('|'),
    detail_level: 0,
  })
  async function completions(marked) {
    const { matches, cursor_start, cursor_end } = await kernel.ask('complete_request', at(marked))
    const characters = [...at(marked).code]
    return matches.map(
      (text) => characters.slice(0, cursor_start).join('') + text + characters.slice(cursor_end).join(''),
    )
  }

  test.each([
    ['record.dataX|', 'record.dataX'],
    ['reco|', 'record'],
    ['"💧💧"; record.und| ', '"💧💧"; record.undo '],
    ['record.dispatch("DRI|")', 'record.dispatch("DRIFT_CORRECTION")'],
    ["record.dispatch('DRI|", "record.dispatch('DRIFT_CORRECTION"],
    ['import { serializeH| } from "gaugebook"', 'import { serializeHistory } from "gaugebook"'],
    ['new ObservationRecord(null, { timeZ| })', 'new ObservationRecord(null, { timeZone })'],
  ])('Tab at %s', async (marked, expected) => {
    await kernel.value(makeRecord)
    expect((await completions(marked))[0]).toBe(expected)
  })

  test('Tab never fails, wherever it is pressed', async () => {
    for (const marked of [
      '|',
      'import "|"',
      'import {} from "./|"',
      '// a|',
      '`${|',
      '/** @|',
      'class A { | }',
      'record.|',
    ])
      expect([marked, (await kernel.ask('complete_request', at(marked))).status]).toEqual([marked, 'ok'])
  })

  test.each([
    ['record.dataY|', /dataY: .*\n\nThe current values/s],
    ['record.disp|atch', /Runs a step/],
    ['record.dispatch(|', /Runs a step/],
    ['record.qualifiersAt( 1 |)', /qualifiersAt\(index: number\).*text qualifiers/s],
    ['Observation|Record', /A time series with the history/],
    ['mine|', /mine\(stage: number\): number\n\nDischarge from stage/],
  ])('Shift+Tab at %s', async (marked, expected) => {
    await kernel.value(
      `${makeRecord}\n/** Discharge from stage. */\nfunction mine(stage: number) { return stage }`,
    )
    await kernel.value('0')
    expect((await kernel.ask('inspect_request', at(marked))).data['text/plain']).toMatch(expected)
  })

  test('Shift+Tab on an unknown name finds nothing', async () => {
    expect(await kernel.ask('inspect_request', at('unknown_name|'))).toMatchObject({
      status: 'ok',
      found: false,
    })
  })
})
