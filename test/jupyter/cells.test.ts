import { describe, expect, test } from 'vitest'
import { sharedKernel } from './client'

const kernel = sharedKernel()

describe('messages', () => {
  test('a cell is announced, prints, gives its result and goes idle, in that order', async () => {
    const { types, of, reply, stdout, stderr } = await kernel.run(
      'console.log("a"); console.error("b"); 6 * 7',
    )
    expect(types).toEqual(['status', 'execute_input', 'stream', 'stream', 'execute_result', 'status'])
    expect([stdout, stderr]).toEqual(['a\n', 'b\n'])
    expect(of('execute_result')).toEqual([{ data: { 'text/plain': '42' }, metadata: {}, execution_count: 1 }])
    expect(reply).toMatchObject({ status: 'ok', execution_count: 1 })
  })

  test('a silent cell runs, shows nothing and is not counted', async () => {
    const before = (await kernel.run('')).reply.execution_count
    const code = 'import { display } from "gaugebook"; const quiet = 5; console.log(1); display(2); 3'
    const { types, reply } = await kernel.run(code, { silent: true })
    expect(types).toEqual(['status', 'status'])
    expect(reply.execution_count).toBe(before)
    expect(await kernel.value('quiet')).toBe('5')
  })

  test('without store_history a cell shows its result but is neither counted nor remembered', async () => {
    const count = (await kernel.run('"kept"')).reply.execution_count
    const { result, reply } = await kernel.run('"forgotten"', { store_history: false })
    expect([result, reply.execution_count]).toEqual(["'forgotten'", count])
    const { history } = await kernel.ask('history_request', { hist_access_type: 'tail', n: 1 })
    expect(history).toEqual([[1, count, '"kept"']])
  })

  test.each([
    [true, ['error', 'aborted', 'aborted']],
    [false, ['error', 'ok', 'ok']],
  ])('stop_on_error %s', async (stop_on_error, statuses) => {
    const failing = `while (!require('node:fs').existsSync('${stop_on_error}')) await new Promise(setImmediate); throw 0`
    const running = [failing, '1', '2'].map((code) => kernel.run(code, { stop_on_error }))
    // Sent behind the cells, so its answer shows that all three have arrived.
    await kernel.ask('kernel_info_request')
    kernel.write({ [stop_on_error]: '' })
    const cells = await Promise.all(running)
    expect(cells.map(({ reply }) => reply.status)).toEqual(statuses)
    expect(await kernel.value('3')).toBe('3')
  })

  test('user expressions are evaluated after the cell', async () => {
    const { reply } = await kernel.run('const stage = 2', {
      user_expressions: { good: 'stage * 2', bad: 'stag' },
    })
    expect(reply.user_expressions).toMatchObject({
      good: { status: 'ok', data: { 'text/plain': '4' } },
      bad: { status: 'error', ename: 'TypeError' },
    })
  })
})

describe('variables', () => {
  test.each([
    ['top-level await', ['const a = await Promise.resolve(1)', 'a + await (2)'], '3'],
    [
      'for await',
      ['let n = 0; async function* g() { yield 1; yield 2 }; for await (const v of g()) n += v', 'n'],
      '3',
    ],
    ['a promise as the last value', ['new Promise((done) => setTimeout(done, 5, "later"))'], "'later'"],
    ['an object as the whole cell', ['{ a: 1, b: [2] }'], '{ a: 1, b: [ 2 ] }'],
    ['null', ['null'], 'null'],
    ['a declaration as the last statement', ['const silent = 1'], undefined],
    ['redeclaring with another type', ['const r = 1', 'const r = "x"', 'r.toUpperCase()'], "'X'"],
    ['redeclaring without a value', ['let u = 1', 'let u', '[u]'], '[ undefined ]'],
    ['a closure sees a later assignment', ['let k = 1; const get = () => k', 'k = 2', 'get()'], '2'],
    [
      'a closure sees a redeclaration',
      ['const j = 1; function getJ() { return j }', 'const j = 2', 'getJ()'],
      '2',
    ],
    ['a later cell sees what a closure did', ['let c = 0; const add = () => c++', 'add(); add()', 'c'], '2'],
    [
      'a redefined function',
      ['function f() { return 1 }\nfunction h() { return f() }', 'function f() { return 2 }', 'h()'],
      '2',
    ],
    ['hoisting', ['const early = late(); function late() { return 7 }; early'], '7'],
    ['shorthand', ['let s = 1', 'const o = { s }; ({ s } = { s: 5 }); [o, s]'], '[ { s: 1 }, 5 ]'],
    [
      'destructuring',
      ['const p = { q: 1 }', 'const { q: z, w = z + 1 } = p as { q: number, w?: number }', '[z, w]'],
      '[ 1, 2 ]',
    ],
    ['inner names stay inner', ['const x = 1', '[[5].map((x) => x + 1), { x: 3 }.x, x]'], '[ [ 6 ], 3, 1 ]'],
    ['namespaces', ['namespace N { export const v = 2 }', '0', 'N.v'], '2'],
    [
      'var in a block',
      [
        'var peak = 0; for (const q of [3, 9]) peak = Math.max(peak, q); if (peak > 99) { var peak = 99 }; peak',
      ],
      '9',
    ],
    [
      'var, as a function sees it',
      ['const sq = () => vi * vi, sqs = []; for (var vi = 0; vi < 3; vi++) sqs.push(sq()); sqs'],
      '[ 0, 1, 4 ]',
    ],
    [
      'var in a loop, run again',
      [
        ...Array(2).fill('for (var [term] of [[1], [2]]) { var total = (total ?? 0) + term }'),
        '[total, term]',
      ],
      '[ 3, 2 ]',
    ],
    ['var declared twice', ['var twice = 1; twice = 2; var twice: number; twice'], '2'],
    [
      'var with no value, run again',
      ['for (var key in [1]) { var sum; sum = 5 }', 'for (var key in [1]) { var sum; sum ??= key }; sum'],
      "'0'",
    ],
    ['var in a function', ['var own = 1; (() => { for (var own of [2]) var own = 3 })(); own'], '1'],
    [
      'a function above its constant',
      [
        'function scaled(q) { return new Box(q * scale) }\nconst scale = 2; class Box { constructor(public q) {} }',
        'scaled(2).q',
      ],
      '4',
    ],
    [
      'a declaration through an earlier function',
      ['const level = 1; function raised() { return level + 1 }', 'const level = raised(); level'],
      '2',
    ],
    [
      'an if as the whole cell',
      ['let drawn = 0', '{\n  if (performance) { drawn++ }\n}', '{ drawn = drawn + 5 }', 'drawn'],
      '6',
    ],
    ['a list of exports', ['const listed = 1\nexport { listed }\n[listed]'], '[ 1 ]'],
    [
      'var that is not reached this time',
      ['if (1) var hit = 50', 'if (0) var hit = 50; [hit]'],
      '[ undefined ]',
    ],
    ['var that asks for its earlier value', ['var runs = 1', 'var runs: number = runs + 1; runs'], '2'],
    ['var in a loop', ['for (var i = 0; i < 3; i++);', 'i'], '3'],
    [
      'classes',
      [
        'class A { static one = new A(); #v = 1; get v() { return this.#v } }',
        'class B extends A {}',
        '[new B().v, A.one instanceof A]',
      ],
      '[ 1, true ]',
    ],
    ['enums', ['enum E { a, b }; const enum F { c = 4 }', '[E.b, E[0], F.c]'], "[ 1, 'a', 4 ]"],
    ['interfaces', ['interface Site { id: string }', '0', 'const site: Site = { id: "m" }; site.id'], "'m'"],
    [
      'export, as pasted from a module',
      ['export const e = 1; export function ef() { return e }', 'ef()'],
      '1',
    ],
    [
      'a name that Node also has',
      ['const performance = 3, setImmediate = 4', '[performance, typeof globalThis.performance]'],
      "[ 3, 'object' ]",
    ],
    ['a declared global', ['(globalThis as any).known = 8', 'declare const known: number', 'known'], '8'],
    [
      'this in a plain call',
      ['function who(..._) { return this }', '[who(), who``, (who as any)!()]'],
      '[ undefined, undefined, undefined ]',
    ],
    [
      'async arrows and methods',
      ['const m = { async f(v) { return await v } }, af = async (v) => ({ v: await m.f(v) })', 'af(1)'],
      '{ v: 1 }',
    ],
    ['methods that are newer than the compiler', ['[3, 1].toSorted((a, b) => a - b)'], '[ 1, 3 ]'],
    ['a comment above the last value', ['// why\n/* and\nhow */\n1 + 1'], '2'],
    ['a comment inside an async arrow', ['const noted = async () => // why\n  2', 'noted()'], '2'],
    ['a name with two underscores', ['const __two = 2', '0', '__two'], '2'],
    ['@ts-nocheck', ['// @ts-nocheck\nconst wrong: string = 2; wrong'], '2'],
    ['a comment on the last line', ['1 + 1 // two'], '2'],
    [
      'a constant used as a setting',
      ['const mode = "a", depth = 5', 'switch (depth) { case 6: }; mode === "b"'],
      'false',
    ],
    ['its own __dirname', ['const __dirname = "here"; __dirname'], "'here'"],
    ['Windows line ends', ['const crlf = 1\r\ncrlf + 1\r\n'], '2'],
  ])('%s', async (_, cells, expected) => {
    let last
    for (const code of cells) last = await kernel.value(code)
    expect(last).toBe(expected)
  })

  test('types carry across cells', async () => {
    await kernel.value('const depths = [1.5, 2]')
    expect((await kernel.run('const text: string = depths[0]')).error).toContain(
      "'number' is not assignable to type 'string'",
    )
  })

  test('a cell that fails keeps what it had declared, and leaves the rest as it was', async () => {
    await kernel.value('const second = "old"')
    await kernel.run('const first = 1\nJSON.parse("{")\nconst second = 2, third = 3')
    expect(await kernel.value('[first.toFixed(1), second.toUpperCase()]')).toBe("[ '1.0', 'OLD' ]")
    expect((await kernel.run('third')).error).toContain("Cannot find name 'third'")

    await kernel.run('const second = 5, fourth = JSON.parse("{")')
    await kernel.run('for (var turn = 0; ; turn++) if (turn === 2) throw 0')
    expect(await kernel.value('[second.toFixed(1), turn]')).toBe("[ '5.0', 2 ]")
    expect((await kernel.run('fourth')).error).toContain("Cannot find name 'fourth'")
  })

  test.each([
    'function toCms(q) { return q * factor }\nconst flows = [100].map(toCms)\nconst factor = 2',
    'const toCms = (q) => ({ factor }).factor * q, flows = [100].map(toCms), factor = 2',
    'function toCms() { return factor }\nvar flows = toCms(), factor = 2',
    'const flows = toCms(), factor = 2\nfunction toCms() { return factor }',
  ])("a function never gets an earlier run's value of a constant below it: %s", async (code) => {
    await kernel.value('const factor = 1')
    expect((await kernel.run(code)).error).toContain('factor is used before the line that declares it')
    expect(await kernel.value('factor')).toBe('1')
  })

  test('a function that a failed cell leaves says that its constant is missing, until it is declared', async () => {
    await kernel.run('const gain: number = JSON.parse("{")\nfunction gained() { return 3 * gain }')
    expect((await kernel.run('gained()')).error).toContain('gain is used before')
    expect(await kernel.value('const gain = 2; gained()')).toBe('6')
  })

  test("a var in a block may not pass for an earlier cell's variable, and one that is not reached changes nothing", async () => {
    await kernel.value('var gauge = 1')
    expect((await kernel.run('if (gauge > 5) { var gauge = 5 }')).error).toContain(
      'To change it, leave out var',
    )
    await kernel.run('JSON.parse("{"); var gauge')
    expect(await kernel.value('gauge')).toBe('1')
  })

  test.each([
    ['none()', 'none is not a function'],
    ['for (const _ of none);', 'none is not iterable'],
  ])('an error in %s names the variable as it was written', async (use, message) => {
    const { reply } = await kernel.run(`function call() { ${use} }\nconst none: any = 1; call()`)
    expect(reply.evalue).toBe(message)
  })
})

describe('errors', () => {
  const traceback = async (code) => (await kernel.run(code)).error.replace(/In\[\d+\]/g, 'In[n]')

  test('a type error marks its place, and nothing runs', async () => {
    const { stdout, reply } = await kernel.run('console.log("ran")\nconst n: number = "x"')
    expect([stdout, reply.status, reply.ename]).toEqual(['', 'error', 'TypeError'])
    expect(await traceback('1\nconst n: number = "x"')).toBe(
      [
        "TypeError: Type 'string' is not assignable to type 'number'.",
        '  Cell In[n], line 2',
        '    const n: number = "x"',
        '          ~',
        'Nothing in this cell was run.',
      ].join('\n'),
    )
  })

  test.each(['const a = (1', 'foo(`abc', '/* open', 'if (true) {'])(
    '%s is a syntax error on its own line',
    async (code) => {
      expect(await traceback(code)).toMatch(/^SyntaxError: .*\n {2}Cell In\[n\], line 1\n/)
    },
  )

  test.each([
    ['readSeries("a.csv")', "Add: import { readSeries } from 'gaugebook'"],
    ['print(1)', 'Use console.log'],
    ['fresh = 5', 'let fresh = …'],
    ['const level = level + 1', 'use a new name'],
    ['const fixed = 1; fixed = 2', 'Declare it with let'],
    ['Promise.resolve([1]).length', 'Put await before'],
    ['const settings = {}; settings.limit = 5', 'Record<string, any>'],
    ['# why', 'A comment starts with //'],
    ['%timeit 1', 'no magics'],
    ['import numpy as np', 'This is Python'],
    ['const text = "a"; text === 5', 'no overlap'],
  ])('%s says what to do', async (code, advice) => {
    expect(await traceback(code)).toContain(advice)
  })

  test.each(['loose()', 'loose.fit()', 'for (const each of loose);'])(
    '%s names the variable as written',
    async (code) => {
      expect(await traceback(`const loose: any = {}; ${code}`)).toMatch(/^TypeError: loose(\.fit)? is not/)
    },
  )

  test('a throw shows the lines that the user wrote, and no others', async () => {
    await kernel.value(
      'interface Gone {\n  a: 1\n}\n\nfunction check(v: number) {\n  throw new RangeError(`bad ${v}`)\n}',
    )
    expect(await traceback('type T = 1\n\n\nawait 0\ncheck(3)')).toBe(
      [
        'RangeError: bad 3',
        '  Cell In[n], line 6, in check',
        '    throw new RangeError(`bad ${v}`)',
        '  Cell In[n], line 5',
        '    check(3)',
      ].join('\n'),
    )
  })

  test('an error from a callback shows the await that met it', async () => {
    const code =
      'import { readFile } from "node:fs/promises"\nfor (const name of ["none"]) {\n  await readFile(name)\n}'
    expect(await traceback(code)).toMatch(
      /^Error: ENOENT.*\n {2}Cell In\[n\], line 3\n {4}await readFile\(name\)$/,
    )
  })

  test.each([
    ['"text"', 'Thrown: text'],
    ['null', 'Thrown: null'],
    ['{ code: 4 }', 'Thrown: { code: 4 }'],
  ])('throwing %s', async (value, heading) => {
    expect(await traceback(`1\nthrow ${value}`)).toBe(`${heading}\n  Cell In[n], line 2\n    throw ${value}`)
  })

  test('a cause is named, and endless recursion is brief', async () => {
    expect(await traceback('throw new Error("outer", { cause: new Error("inner") })')).toContain(
      'Caused by Error: inner',
    )
    expect((await traceback('const down = (n) => down(n + 1) + 1\ndown(0)')).split('\n').length).toBeLessThan(
      20,
    )
  })

  test('an unhandled rejection and an uncaught error are shown, and the kernel lives', async () => {
    const { stderr, reply } = await kernel.run('const alive = 1\nvoid Promise.reject(new Error("lost"))')
    expect(reply.status).toBe('ok')
    expect(stderr).toMatch(/nothing awaited it: Error: lost\n {2}Cell In\[\d+\], line 2/)
    await kernel.value('void setTimeout(() => { throw new Error("from a timer") }, 20)')
    await kernel.until(() =>
      kernel.messages.some(({ content }) => content.text?.includes('Error: from a timer')),
    )
    expect(await kernel.value('alive')).toBe('1')
  })
})
