import { expect, test, vi } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { EDITOR_MIME_TYPE } from '../../kernel/session/messages'
import { ObservationRecord } from '../../kernel/engine'
import { randomFrom } from '../engine/random-steps'
import { MINUTE, recordOf, START } from '../engine/records'
import { Notebook } from './notebook'

test('with no browser, the output follows later cells, and is current when each ends', async () => {
  const notebook = Object.assign(new Notebook(), { hasFrontEnd: false })
  const record = recordOf([1, 2, 30], { name: 'temp' })
  await notebook.run(() => edit(record))
  await notebook.run(() => record.select.above(9).delete({ note: '<b>Spike</b>' }))
  const [first, last] = notebook.outputs
  expect(last).toMatchObject({ type: 'update_display_data', transient: first.transient })
  expect(Object.keys(last.data)).toEqual(['text/html', 'text/plain'])
  expect(last.data['text/html']).toMatch(/<img [^]*<li>Deleted 1 point.*&lt;b&gt;Spike/)
})

test('a page gets the picture as widget state, and its output is not replaced under it', async () => {
  const notebook = new Notebook()
  await notebook.run(() => edit(recordOf([1, 2, 3])))
  const [{ id, state }] = notebook.comms
  expect(notebook.outputs[0].data[EDITOR_MIME_TYPE]).toEqual({ version: 1, model_id: id })
  const page = await notebook.page()
  await page.assign([1], 50)
  await page.settle()
  await vi.waitFor(() => expect(state.staticOutput['text/plain']).toContain('from 1 to 50'), 30_000)
  expect([state.picture.line.highest, notebook.outputs.length]).toEqual([50, 1])
})

test.each([
  [1, 1_000_000],
  [3, 50_000],
  [6, 50_000],
])('%i edited series of %i noisy points add less than 300 KB', async (count, length) => {
  const { next } = randomFrom(1)
  const datetimes = Float64Array.from({ length }, (_, i) => START + i * MINUTE)
  const [record, ...context] = Array.from(
    { length: count },
    (_, k) => new ObservationRecord({ datetimes, dataValues: datetimes.map(next) }, { name: `s${k}` }),
  )
  for (const each of [record, ...context]) {
    await each.dispatch([['DATETIME_RANGE'], ['CHANGE_VALUES', 'ADD', 1]])
    for (let k = 0; k < 120; k++)
      await each.addPoints([[START + length * MINUTE + k, 1]], { note: 'n'.repeat(500) })
  }
  const notebook = new Notebook()
  await notebook.run(() => edit(record, { context }))
  const { data } = notebook.outputs[0]
  expect(data['text/html'].match(/<img /g)).toHaveLength(count)
  expect(JSON.stringify(data).length).toBeLessThan(300_000)
})
