import { afterAll, beforeAll, expect, test } from 'vitest'
import { openNotebook } from './notebook'

const sliderCell = `import { Widget } from 'gaugebook'
const slider = new Widget(
  { module: '@jupyter-widgets/controls', version: '2.0.0', model: 'IntSliderModel', view: 'IntSliderView' },
  { description: 'Stage', value: 2, min: 0, max: 10 },
)
slider`

let notebook
beforeAll(async () => {
  notebook = await openNotebook({ cells: [sliderCell, '', ''], keep: true })
})
afterAll(() => notebook.close())

async function run(index, source, options) {
  await notebook.setSource(index, source)
  return notebook.run(index, options)
}

test('a stock slider follows the mouse and the kernel, and survives a reload', async () => {
  await notebook.run(0)
  const readout = notebook.cell(0).locator('.widget-readout')
  const shown = () => readout.textContent()
  await expect.poll(shown, { timeout: 30_000 }).toBe('2')

  const track = await notebook.cell(0).locator('.noUi-base').boundingBox()
  await notebook.cell(0).locator('.noUi-handle').hover()
  await notebook.page.mouse.down()
  await notebook.page.mouse.move(track.x + 0.8 * track.width, track.y, { steps: 5 })
  await notebook.page.mouse.up()
  await expect.poll(() => run(1, 'slider.state.value'), { timeout: 30_000 }).toBe('8')

  await run(1, 'await slider.set({ value: 5 })')
  await expect.poll(shown, { timeout: 30_000 }).toBe('5')
  await notebook.reload()
  await expect.poll(shown, { timeout: 30_000 }).toBe('5')
})

test('a progress bar shows, and the stop button ends the loop behind it', async () => {
  await notebook.setSource(
    1,
    `const bar = globalThis[Symbol.for('gaugebook.notebook')].progress('Reading $a$ <b>.csv')
for (;;) bar.update(2, 5)`,
  )
  const running = notebook.run(1, { allowError: true })
  await notebook.cell(1).getByText('Reading $a$ <b>.csv 40%').waitFor()
  await notebook.screenshot('kernel-progress')
  await notebook.command('notebook:interrupt-kernel')
  expect(await running).toContain('Interrupted')
  expect(await notebook.cell(1).locator('progress').count()).toBe(0)
  await run(2, 'const depth: number = "deep"', { allowError: true })
  await notebook.screenshot('kernel-errors')
})

test("100,000 long lines and 4,000 displays pass the server's default limits", async () => {
  // Counted on the page's own connection, since drawing this much would only test JupyterLab.
  const received = await notebook.page.evaluate(async () => {
    const { kernel } = window.jupyterapp.shell.currentWidget.sessionContext.session
    const future = kernel.requestExecute({
      code: `import { display } from 'gaugebook'
        for (let i = 0; i < 100_000; i++) console.log(String(i).padStart(49))
        for (let i = 0; i < 4000; i++) display(i)`,
    })
    const counts = { stdout: 0, stderr: 0, displays: 0 }
    future.onIOPub = ({ header, content }) => {
      if (header.msg_type === 'stream') counts[content.name] += content.text.length
      if (header.msg_type === 'display_data') counts.displays++
    }
    await future.done
    return counts
  })
  expect(received).toEqual({ stdout: 5_000_000, stderr: 0, displays: 4000 })
})
