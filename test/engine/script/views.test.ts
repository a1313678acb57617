import { format } from 'node:util'
import { describe, expect, it } from 'vitest'
import { applyScript, parseScript, serializeHistory } from '../../../kernel/engine'
import { recordOf, START } from '../records'

const shown = (value) => value[Symbol.for('Jupyter.display')]()
const HOSTILE = '<img src=x onerror=alert(1)>"'

async function editedRecord(text = 'Ana') {
  const record = recordOf([1, 99, 3, 4, 8], {
    minutes: [0, 1, 2, 3, 7],
    name: text,
    unit: '°C',
    timeZone: '-07:00',
    author: text,
  })
  await record.select.at([1]).interpolate({ note: text })
  await record.fillGaps([1, 'm'])
  await record.select.above(6, { from: START }).delete()
  return record
}

describe('a script in a cell', () => {
  it('reads as a history, in the zone of its series', async () => {
    const { 'text/plain': text, 'text/html': html } = shown(serializeHistory(await editedRecord()))
    const lines = text.split('\n')
    expect(lines.slice(0, 3)).toEqual([
      'QC script for Ana (°C): 3 steps',
      'Span: 31 Dec 2023 17:00 to 17:07 (-07:00)',
      expect.stringMatching(/^Source: 5 points, checksum [0-9a-f]{16}$/),
    ])
    expect(lines.slice(5)).toEqual([
      '1. INTERPOLATE: Interpolated 1 point, 31 Dec 2023 17:01, Ana, in code. Note: Ana',
      '2. FILL_GAPS: Filled gaps longer than 1 minute with 3 points, 1 minute apart, interpolated, Ana, in code',
      '3. DELETE_POINTS: Deleted 2 points (Points greater than 6; Only between 2023-12-31 17:00 and the end), Ana, in code',
    ])
    expect(html).toContain('<strong>Interpolated 1 point, 31 Dec 2023 17:01</strong>')
  })

  it('is still plain JSON, and prints as JSON that can be pasted back', async () => {
    const record = await editedRecord()
    await record.addPoints(Array.from({ length: 300 }, (_, k) => [START - k - 1, k]))
    for (const script of [serializeHistory(record), parseScript(JSON.stringify(serializeHistory(record)))]) {
      const data = JSON.parse(JSON.stringify(script))
      expect(script).toStrictEqual(data)
      expect(structuredClone(script)).toEqual(data)
      expect(JSON.parse(format(script))).toEqual(data)
    }
  })

  it('keeps text as text', async () => {
    const script = serializeHistory(await editedRecord(HOSTILE))
    Object.assign(script.operations[0], { error: HOSTILE, createdAt: HOSTILE })
    Object.assign(script.gaugebook, { timeZone: HOSTILE, source: { count: 1, checksum: HOSTILE } })
    script.operations[3].args = [{ [HOSTILE]: 1 }]
    const html = shown(script)['text/html']
    expect(html).not.toContain('<img')
    expect(html).toContain('&lt;img src=x')
  })

  it('shows a step with bad arguments as failed, and the rest as they are', async () => {
    const script = serializeHistory(await editedRecord())
    script.operations[2].args = [1]
    expect(shown(script)['text/plain']).toMatch(
      /2\. FILL_GAPS: Fill gaps.*Failed\. gap must be.*\n3\. DELETE_POINTS/,
    )
  })

  it('stays small when the script is large', async () => {
    const record = recordOf(Array.from({ length: 60_000 }, (_, i) => i))
    await record.select.at(Array.from({ length: 30_000 }, (_, i) => 2 * i)).delete()
    for (let k = 0; k < 150; k++) await record.select.at([k]).add(1)
    const bundle = shown(serializeHistory(record))
    expect(bundle['text/plain']).toMatch(/and 29,994 more[^]*51 more steps are not shown/)
    expect(JSON.stringify(bundle).length).toBeLessThan(200_000)
  })
})

describe("applyScript's report", () => {
  it('shows its verdict, and is still plain JSON', async () => {
    const record = await editedRecord()
    const report = await applyScript(record, serializeHistory(record))
    expect(report).toStrictEqual({
      applied: 5,
      failed: [],
      warnings: [],
      sourceMatches: true,
      resultMatches: true,
    })
    expect(shown(report)['text/plain']).toBe(
      'Applied 3 steps. The source matches its checksum. The result matches its checksum.',
    )
  })

  it('shows each failure, as text', async () => {
    const script = serializeHistory(await editedRecord())
    script.operations[3].args = [{ [HOSTILE]: 1 }]
    const bundle = shown(await applyScript(await editedRecord(), script))
    expect(bundle['text/plain']).toMatch(
      /^Applied 2 of 3 steps; 1 failed\..*differs.*\nStep 3 \(VALUE_THRESHOLD\) failed/,
    )
    expect(bundle['text/html']).toMatch(/<li>Step 3 .*&lt;img/)
  })
})
