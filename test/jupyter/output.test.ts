import { beforeAll, describe, expect, test } from 'vitest'
import { sharedKernel } from './client'

const kernel = sharedKernel()

beforeAll(() =>
  kernel.value(`import { clearOutput, display, Widget } from 'gaugebook'
    import { setTimeout as sleep } from 'node:timers/promises'
    const rich = (render: () => unknown) => ({ [Symbol.for('Jupyter.display')]: render })`),
)

describe('printing', () => {
  test('100,000 lines all arrive, in a few messages', async () => {
    const { stdout, of } = await kernel.run('for (let i = 0; i < 100_000; i++) console.log(i)')
    expect(stdout).toBe(Array.from({ length: 100_000 }, (_, i) => `${i}\n`).join(''))
    expect(of('stream').length).toBeLessThan(1000)
  })

  test('a character that is written in halves arrives whole', async () => {
    const code = 'for (const byte of Buffer.from("µS💧")) process.stdout.write(Uint8Array.of(byte))'
    expect((await kernel.run(code)).stdout).toBe('µS💧')
  })

  test('a stream piped to stdout finishes', async () => {
    expect((await kernel.run('await new Promise((done) => process.stdout.write("x", done))')).stdout).toBe(
      'x',
    )
  })
})

describe('display', () => {
  test('outputs keep their order, and an update names its display, even from a later cell', async () => {
    const first = await kernel.run(
      'console.log("a"); const shown = display("one"); console.log("b"); clearOutput({ wait: true })',
    )
    expect(first.types.slice(2, -1)).toEqual(['stream', 'display_data', 'stream', 'clear_output'])
    expect(first.of('clear_output')).toEqual([{ wait: true }])
    const [{ data, transient }] = first.of('display_data')
    expect(data).toEqual({ 'text/plain': 'one' })
    const second = await kernel.run('shown.update({ "image/png": Uint8Array.of(1, 2, 3) }, { raw: true })')
    expect(second.of('update_display_data')).toEqual([
      { data: { 'image/png': 'AQID' }, metadata: {}, transient },
    ])
  })

  test('a huge last value is cut short, and says so', async () => {
    const text = await kernel.value('Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [i, i]))')
    expect(text.slice(100_000)).toMatch(/^\n\.\.\. \d+ more characters$/)
  })

  test('a cell that ends in display shows the value once', async () => {
    expect((await kernel.run('display(1)')).types.slice(2, -1)).toEqual(['display_data'])
  })

  test.each(['', 'async'])('a last value shows richly, with plain text too (%s)', async (kind) => {
    const { of } = await kernel.run(`rich(${kind} () => ({ 'text/html': '<b>1</b>' }))`)
    expect(of('execute_result')[0].data).toEqual({
      'text/html': '<b>1</b>',
      'text/plain': expect.any(String),
    })
  })

  test('a slow rendering keeps its place, and the cell waits for it', async () => {
    const { types, of } = await kernel.run(
      `display(rich(() => sleep(50, { 'text/plain': 'late' }))); console.log('next')`,
    )
    expect(types.slice(2, -1)).toEqual(['display_data', 'stream', 'update_display_data'])
    expect(of('update_display_data')[0].data).toEqual({ 'text/plain': 'late' })
  })

  test.each([
    ['rich(() => { throw new Error("cannot draw") })', 'cannot draw'],
    ['rich(() => ({ "application/json": 1n }))', 'BigInt'],
    ['display({ html: "<b>" }, { raw: true })', 'keyed by MIME type'],
  ])('%s is an error of the cell', async (code, message) => {
    expect((await kernel.run(code)).error).toContain(message)
  })

  test('of very many updates, the last is shown', async () => {
    const { of } = await kernel.run(
      'const count = display(0); for (let i = 1; i <= 20_000; i++) count.update(i)',
    )
    expect(of('update_display_data').at(-1).data['text/plain']).toBe('20000')
  })
})

describe('progress', () => {
  const start = `const bar = globalThis[Symbol.for('gaugebook.notebook')].progress('Reading <a>.csv');`

  test('long work shows a bar, which goes when the cell ends', async () => {
    const { of } = await kernel.run(
      `${start} for (const end = Date.now() + 700; Date.now() < end; ) bar.update(1, 4); bar.update(1, 4)`,
    )
    const [{ data, transient }] = of('display_data')
    expect(data['text/plain']).toBe('Reading <a>.csv 25%')
    expect(data['text/html']).toMatch(/<progress [^>]*value="25".*Reading &lt;a&gt;\.csv/)
    expect(of('update_display_data').at(-1)).toMatchObject({ data: { 'text/plain': '' }, transient })
  })

  test('quick work shows none, and nor does a run with nobody watching', async () => {
    expect((await kernel.run(`${start} bar.update(1, 2); bar.close()`)).of('display_data')).toEqual([])
    const headless = await kernel.run(`${start} await sleep(600); bar.update(1, 2)`, { allow_stdin: false })
    expect(headless.of('display_data')).toEqual([])
  })
})

describe("Gaugebook's own values", () => {
  beforeAll(() => {
    kernel.write({
      'well.csv': 'datetime,stage\n2024-01-01 00:00,1.25\n2024-01-01 00:15,9.5\n2024-01-01 00:30,1.75\n',
    })
    return kernel.value(`import * as gaugebook from 'gaugebook'
    const stage = await gaugebook.readSeries('well.csv', { timeZone: 'UTC' })
    await stage.select.above(5).interpolate()`)
  })

  test.each([
    ['a record', 'stage', /<img|<svg/, /stage/],
    ['a script', 'gaugebook.serializeHistory(stage)', /Interpolate/i, /Interpolate/i],
    ['a report', 'gaugebook.renderQcReport(stage)', /Interpolate/i, /stage/],
    ['a table', 'gaugebook.readTable("well.csv")', /<table.*9\.5/s, /9\.5/],
  ])('%s shows richly as a last value, and as plain text', async (_, code, html, text) => {
    const [{ data }] = (await kernel.run(code)).of('execute_result')
    expect(data['text/html']).toMatch(html)
    expect(data['text/plain']).toMatch(text)
  })

  test('a long read shows a progress bar', async () => {
    const rows = Array.from({ length: 50_000 }, (_, i) => `${new Date(i * 60_000).toISOString()},${i}`)
    kernel.write({ 'long.csv': `datetime,stage\n${rows.join('\n')}\n` })
    // A clock that races makes the read long on any machine.
    const { of } = await kernel.run(`let clock = performance.now()
    performance.now = () => (clock += 1000)
    await gaugebook.readSeries('long.csv').finally(() => delete performance.now); 0`)
    expect(of('display_data')[0].data['text/plain']).toMatch(/^Reading long\.csv \d+%$/)
  })
})

describe('widgets', () => {
  async function openWidget(state, more = '') {
    const { broadcasts, of } = await kernel.run(`
      const widget = new Widget<any>({ module: 'm', version: '1', model: 'M', view: 'V' }, ${state}); ${more}; widget`)
    const opened = broadcasts.find(({ type }) => type === 'comm_open')
    const { comm_id } = opened.content
    const send = (data, buffers) => kernel.send('comm_msg', { comm_id, data }, { buffers }).done
    return { opened, comm_id, send, view: of('execute_result')[0].data }
  }
  const commData = ({ of }) => of('comm_msg').map(({ data }) => data)

  test('opens with its state, binary values as buffers, and shows as a view', async () => {
    const { opened, comm_id, view } = await openWidget(
      '{ a: 1, rows: [{ y: Uint8Array.of(9, 7, 8).subarray(1) }] }',
    )
    expect(opened).toMatchObject({
      metadata: { version: '2.1.0' },
      buffers: [Buffer.of(7, 8)],
      content: {
        target_name: 'jupyter.widget',
        data: {
          state: { _model_name: 'M', _view_module: 'm', a: 1, rows: [{}] },
          buffer_paths: [['rows', 0, 'y']],
        },
      },
    })
    expect(view['application/vnd.jupyter.widget-view+json']).toMatchObject({
      model_id: comm_id,
      version_major: 2,
    })
    const listed = await kernel.send('comm_info_request', { target_name: 'jupyter.widget' }).done
    expect(listed.replyType).toBe('comm_info_reply')
    expect(listed.reply.comms[comm_id]).toEqual({ target_name: 'jupyter.widget' })
  })

  test("takes the page's changes, echoes them, and tells its state on request", async () => {
    const { send } = await openWidget(
      '{ a: 1 }',
      'const seen = []; widget.onChange((c) => seen.push(Object.keys(c)))',
    )
    const echoed = await send({ method: 'update', state: { a: 2 }, buffer_paths: [['b']] }, [[5]])
    expect(commData(echoed)).toEqual([{ method: 'echo_update', state: { a: 2 }, buffer_paths: [['b']] }])
    expect(await kernel.value('JSON.stringify([seen, widget.state.a, widget.state.b[0]])')).toBe(
      `'[[["a","b"]],2,5]'`,
    )
    expect(commData(await kernel.run('await widget.set({ a: 3 })'))).toMatchObject([
      { method: 'update', state: { a: 3 } },
    ])
    expect(commData(await send({ method: 'request_state' }))).toMatchObject([
      { state: { a: 3, _model_name: 'M' } },
    ])
  })

  test('a reloaded page gets every state from the control target', async () => {
    const { comm_id } = await openWidget('{ bytes: Uint8Array.of(4) }')
    await kernel.send('comm_open', { comm_id: 'control', target_name: 'jupyter.widget.control', data: {} })
      .done
    const [answer] = commData(
      await kernel.send('comm_msg', { comm_id: 'control', data: { method: 'request_states' } }).done,
    )
    expect(answer).toMatchObject({ method: 'update_states', states: { [comm_id]: { model_name: 'M' } } })
    expect(answer.buffer_paths).toContainEqual([comm_id, 'state', 'bytes'])
  })

  test('buffers cross both ways, aligned, and as they were when sent', async () => {
    const { send } = await openWidget(
      '{}',
      `widget.onMessage((content, [bytes]) => {
      const values = new Float64Array(bytes.buffer).map((value) => 2 * value)
      void widget.send(content, [values]); values.fill(0) })`,
    )
    const values = Float64Array.from({ length: 300_000 }, (_, i) => i)
    const { broadcasts } = await send({ method: 'custom', content: 'double' }, [values.buffer])
    const [bytes] = broadcasts.find(({ type }) => type === 'comm_msg').buffers
    expect(bytes.equals(Buffer.from(values.map((value) => 2 * value).buffer))).toBe(true)
  })

  test('messages are handled in order, and before the next cell', async () => {
    const { send } = await openWidget(
      '{}',
      'const order = []; widget.onMessage(async (ms: number) => order.push(await sleep(ms, ms)))',
    )
    for (const content of [150, 1, 60]) void send({ method: 'custom', content })
    expect(await kernel.value('order')).toBe('[ 150, 1, 60 ]')
  })

  test('a cell can await a message, and the kernel still shows as busy', async () => {
    const { send } = await openWidget('{}')
    const cell = kernel.begin(
      'const next = new Promise((got) => widget.onMessage(got)); console.log("waiting"); await next',
    )
    await cell.printed('waiting')
    await send({ method: 'request_state' })
    await send({ method: 'custom', content: 7 })
    const { result, of } = await cell.done
    expect(result).toBe('7')
    expect(of('status').filter(({ execution_state }) => execution_state === 'busy').length).toBeGreaterThan(1)
  })

  test("a listener's error is shown under the last cell, and later messages still arrive", async () => {
    const { send } = await openWidget(
      '{}',
      'let calls = 0; widget.onMessage(() => { throw new Error(`call ${++calls}`) })',
    )
    await send({ method: 'custom' })
    await send({ method: 'custom' })
    expect(
      kernel.messages.some(({ content }) => content.text?.includes('listener failed: Error: call 2')),
    ).toBe(true)
  })

  test.each(['for (;;);', 'await new Promise(() => {})'])(
    'an interrupt frees a listener stuck in %s',
    async (stuck) => {
      const { send } = await openWidget(
        '{}',
        `widget.onMessage(async () => { void widget.send('stuck'); ${stuck} })`,
      )
      const before = kernel.messages.length
      const handled = send({ method: 'custom' })
      await kernel.until(() => kernel.messages.slice(before).some(({ type }) => type === 'comm_msg'))
      await kernel.act('interrupt')
      await handled
      expect(commData(await send({ method: 'request_state' }))).toHaveLength(1)
      expect(await kernel.value('1')).toBe('1')
    },
  )

  test('either side can close it', async () => {
    const { comm_id } = await openWidget('{}', 'let closings = 0; widget.onClose(() => closings++)')
    await kernel.send('comm_close', { comm_id, data: {} }).done
    const after = await kernel.run('widget.close(); await widget.send(1); [widget.closed, closings]')
    expect([after.result, after.of('comm_msg'), after.of('comm_close')]).toEqual(['[ true, 1 ]', [], []])
    const other = await openWidget('{}')
    expect((await kernel.run('widget.close()')).of('comm_close')).toMatchObject([{ comm_id: other.comm_id }])
    expect(Object.keys((await kernel.ask('comm_info_request')).comms)).not.toContain(other.comm_id)
  })

  test('a comm to an unknown target is closed', async () => {
    const { of } = await kernel.send('comm_open', { comm_id: 'stray', target_name: 'nobody', data: {} }).done
    expect(of('comm_close')).toMatchObject([{ comm_id: 'stray' }])
  })

  test('code can learn its cell, its folder, who is watching and what a value is called', async () => {
    const code = `const site = {}, k = globalThis[Symbol.for('gaugebook.kernel')]
      console.log(JSON.stringify([k.cellId, k.folder, k.hasFrontEnd, k.nameOf(site), k.busy]))`
    const { stdout } = await kernel.run(code, {}, { metadata: { cellId: 'abc' } })
    expect(JSON.parse(stdout)).toEqual(['abc', kernel.folder, true, 'site', true])
  })
})
