import { existsSync } from 'node:fs'
import path from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { sharedKernel } from './client'

const kernel = sharedKernel()

beforeAll(() =>
  kernel.value(`import { setTimeout as sleep } from 'node:timers/promises'
    import { ObservationRecord } from 'gaugebook'
    const kept = 42, started = () => console.log('started')`),
)

async function interrupt(code, how = 'interrupt') {
  const cell = kernel.begin(code)
  await cell.printed('started')
  await kernel.act(how)
  const outcome = await cell.done
  expect(outcome.reply).toMatchObject({ status: 'error', ename: 'Interrupted' })
  expect(await kernel.value('kept')).toBe('42')
  return outcome
}

test.each([
  ['a busy loop', 'started(); for (;;);'],
  ['a busy loop after an await', 'await sleep(1); started(); for (;;);'],
  ['a busy loop in a timer', 'await new Promise(() => setTimeout(() => { started(); for (;;); }))'],
  ['a loop of awaits that never yields', 'started(); for (;;) await 0'],
  ['a loop that catches everything', 'started(); for (;;) try { await sleep(5) } catch {}'],
  ['a loop that prints', 'started(); for (;;) console.log("again and again")'],
  ['a runaway pattern', 'started(); /(a+)+$/.test("a".repeat(60) + "b")'],
  ['a pending await', 'started(); await new Promise(() => {})'],
  ['a blocking wait', 'started(); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)'],
  ['a result that never renders', '({ [Symbol.for("Jupyter.display")]() { started(); for (;;); } })'],
])('stops %s', (_, code) => interrupt(code))

test.each(['started(); for (;;);', 'started(); await new Promise(() => {})'])('SIGINT stops %s', (code) =>
  interrupt(code, 'sigint'),
)

test("shows where it stopped, and keeps the cell's own variables so far", async () => {
  const { error } = await interrupt('let turns = 0\nwhile (true) if (++turns === 5) started()')
  expect(error).toContain('line 2\n    while (true)')
  expect(await kernel.value('turns.toFixed().length > 0 && turns >= 5')).toBe('true')
})

test('an interrupted cell never wakes up, but work from an earlier cell goes on', async () => {
  await kernel.value(`let open: () => void; const gate = new Promise<void>((resolve) => (open = resolve)), woke = []
    async function pass(name: string) { await gate; woke.push(name) }
    void pass('earlier')`)
  await interrupt('started(); void pass("function"); await gate; woke.push("cell")')
  expect(await kernel.value('open(); await sleep(1); woke')).toBe("[ 'earlier' ]")
})

test("an earlier cell's work goes on through the functions that it calls meanwhile", async () => {
  await kernel.value(`let next: () => void, laps = 0
    const turn = () => new Promise<void>((resolve) => (next = resolve))
    async function lap() { await turn(); laps++ }
    const job = (async () => { await lap(); await lap(); return laps })()`)
  await interrupt('next(); await sleep(1); started(); await sleep(1e6)')
  expect(await kernel.value('next(); await sleep(1); laps')).toBe('2')
})

test('an interrupted cell does not go on when its `for await` ends', async () => {
  await kernel.value(
    `const { PassThrough } = require('node:stream'), rows = new PassThrough(); let saved = false`,
  )
  await interrupt(
    'async function save() { all: for await (const _ of rows) continue all; saved = true }; started(); await save()',
  )
  expect(await kernel.value('rows.end(); await sleep(100); saved')).toBe('false')
})

test("aborts the cell's signal, and drops the cells queued behind it", async () => {
  const cell = kernel.begin(
    `const { signal } = globalThis[Symbol.for('gaugebook.notebook')]; started(); await sleep(1e6)`,
  )
  const queued = kernel.run('1')
  await cell.printed('started')
  await kernel.act('interrupt')
  expect((await queued).reply.status).toBe('aborted')
  expect(await kernel.value('signal.aborted')).toBe('true')
})

test('with nothing running, it does no harm', async () => {
  expect(await kernel.ask('interrupt_request', {}, { channel: 'control' })).toEqual({ status: 'ok' })
  expect(await kernel.value('await sleep(300); kept')).toBe('42')
})

test('frees a kernel that a timer has taken between cells', async () => {
  const cell = kernel.begin('void setTimeout(() => { started(); for (;;); }, 200)')
  await cell.printed('started')
  await kernel.act('interrupt')
  await cell.done
  expect(await kernel.value('kept')).toBe('42')
})

test('the heartbeat and the control channel answer during a busy loop', async () => {
  const cell = kernel.begin('started(); for (;;);')
  await cell.printed('started')
  expect(await kernel.act('heartbeat')).toBe('ping')
  expect((await kernel.ask('kernel_info_request', {}, { channel: 'control' })).implementation).toBe(
    'gaugebook',
  )
  await kernel.act('interrupt')
  expect((await cell.done).reply.ename).toBe('Interrupted')
})

test.skipIf(process.platform === 'win32')(
  'stops a program that the cell is waiting for, and goes no further',
  async () => {
    kernel.write({ 'idle.js': 'require("fs").writeFileSync("running", ""); setInterval(() => {}, 1000)' })
    const cell = kernel.begin(`let further = false
    require('node:child_process').spawnSync(process.execPath, ['idle.js'])
    further = true`)
    await expect.poll(() => existsSync(path.join(kernel.folder, 'running')), { timeout: 30_000 }).toBe(true)
    await kernel.act('interrupt')
    expect((await cell.done).reply.ename).toBe('Interrupted')
    expect(await kernel.value('further')).toBe('false')
  },
)

test('waits for a shielded section to end', async () => {
  await interrupt(`const flags: Int32Array = globalThis[Symbol.for('gaugebook.interrupt')]; let finished = false
    { Atomics.add(flags, 1, 1); started()
    while (Atomics.load(flags, 0) === 0);
    for (const end = Date.now() + 700; Date.now() < end; );
    finished = true; Atomics.sub(flags, 1, 1) }
    for (;;);`)
  expect(await kernel.value('finished')).toBe('true')
})

test('stops a loop that is nearly always inside a section that refuses to start', () =>
  interrupt(`const flags: Int32Array = globalThis[Symbol.for('gaugebook.interrupt')]; started()
    for (;;) { Atomics.add(flags, 1, 1); new Error('refused').stack; Atomics.sub(flags, 1, 1); Date.now() }`))

const bigRecord = `const datetimes = Float64Array.from({ length: 2e6 }, (_, i) => i * 1000)
  const big = new ObservationRecord({ datetimes, dataValues: new Float64Array(2e6) })
  const addOne = () => big.select.all().add(1)
  const state = () => [new Set(big.dataY).size, big.dataY[0], big.history.length]`

test('a long engine call is rolled back whole', async () => {
  await kernel.value(bigRecord)
  await interrupt(`const pair = [['DATETIME_RANGE'], ['CHANGE_VALUES', 'ADD', 1]]
    started(); await big.dispatch(Array(5000).fill(pair).flat())`)
  expect(await kernel.value('state()')).toBe('[ 1, 0, 0 ]')
})

test.each(['await addOne()', 'void addOne()'])(
  'a loop of edits (%s) leaves no edit half made',
  async (edit) => {
    await kernel.value(bigRecord)
    await interrupt(`await addOne(); started(); for (;;) ${edit}`)
    const [distinct, value, steps] = JSON.parse(await kernel.value('await addOne(); state()'))
    expect([distinct, steps]).toEqual([1, 2 * value])
  },
)
