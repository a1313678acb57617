import { afterAll, beforeAll, expect, onTestFailed } from 'vitest'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'

export const DAY = 86_400_000
/** The time of the nth reading, a quarter of an hour apart. */
export const at = (n) => Date.UTC(2024, 5, 1) + n * 900_000

/**
 * Readings 0 to 3999 swing daily between 8 and 12, but for spikes at 300 and 900, -9999 from 600 to 603, a sensor
 * stuck at 5 from 1200 to 1219, and a gap from 1500 to 1539.
 */
const CREEK = `import { ObservationRecord, edit } from 'gaugebook'
function creekOf(options = {}, scale = 1) {
  const readings = [...Array(4000).keys()].filter((n) => n < 1500 || n >= 1540)
  const usual = (n: number) => Math.round(1000 + 200 * Math.sin((n * Math.PI) / 48)) / 100
  const value = (n: number) => ({ 300: 30, 900: 28 })[n] ?? (n >= 1200 && n < 1220 ? 5 : usual(n))
  return new ObservationRecord(
    {
      datetimes: readings.map((n) => ${at(0)} + n * 900_000),
      dataValues: readings.map((n) => (n >= 600 && n < 604 ? -9999 : scale * value(n))),
    },
    { name: 'temp', unit: '°C', ...options },
  )
}`

/** One notebook for a file's tests. `open` shows a new editor in it, by default of a fresh `creek`. */
export function creekNotebook() {
  const shared = {
    nb: undefined,
    async open(source = 'const creek = creekOf()\nawait edit(creek, { script: false })') {
      const { nb } = shared
      onTestFailed(({ task }) => nb.reportFailure(task.name))
      await nb.page.evaluate(() => document.querySelector('.gb-editor')?.remove())
      await nb.setSource(1, source)
      await nb.run(1)
      return EditorPage.find(nb.page)
    },
    /** The value of an expression in the kernel. */
    async evaluate(expression) {
      await shared.nb.setSource(2, `console.log(JSON.stringify(${expression}))`)
      return JSON.parse(await shared.nb.run(2))
    },
  }
  beforeAll(async () => {
    shared.nb = await openNotebook({
      cells: [CREEK, '', ''],
      keep: true,
      browser: { viewport: { width: 1400, height: 1300 } },
    })
    await shared.nb.run(0)
  })
  afterAll(async () => {
    await shared.nb.close()
    expect(shared.nb.errors).toEqual([])
  })
  return shared
}
