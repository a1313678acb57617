import { readFileSync, truncateSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { applyScript, parseScript, serializeHistory } from '../../../kernel/engine'
import { formatScript } from '../../../kernel/engine/script/text'
import { readScript, writeScript } from '../../../kernel/files'
import { temporaryFolder } from '../../temporary-folder'
import { recordOf, valuesOf } from '../records'

const NOTE = 'Río “frío”, 5 €'

async function editedRecord() {
  const record = recordOf([1, 2, 3, 4])
  await record.select.at([1, 2]).set(0, { note: NOTE })
  await record.select.above(3).add(100)
  return record
}

const scriptText = async () => formatScript(serializeHistory(await editedRecord()))
const utf16 = (text) => Buffer.from(text, 'utf16le')
const windows1252 = (text) =>
  Buffer.from(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80'), 'latin1')

describe('a script file', () => {
  it.each([
    ['UTF-8 with a mark', (text) => `\uFEFF${text}`],
    ['Windows line ends', (text) => text.replaceAll('\n', '\r\n')],
    ['UTF-16', (text) => utf16(`\uFEFF${text}`)],
    ['big-endian UTF-16', (text) => utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16 with no mark', utf16],
    ['big-endian UTF-16 with no mark', (text) => utf16(text).swap16()],
    ['Windows-1252', windows1252],
  ])('is read in %s', async (_, encode) => {
    const text = await scriptText()
    const script = await readScript(path.join(temporaryFolder({ 'a.qc.json': encode(text) }), 'a.qc.json'))
    expect(script).toEqual(JSON.parse(text))
  })

  it.each(['2024-01-01 00:01:00Z', '2023-12-31T17:01:00-0700'])('may spell an anchor as %s', async (time) => {
    const text = (await scriptText()).replace(/"from":"[^"]*"/, `"from":"${time}"`)
    expect(await applyScript(recordOf([1, 2, 3, 4]), text)).toMatchObject({ failed: [], resultMatches: true })
  })

  it('is written from a record or a script, and read back', async () => {
    const [first, second] = ['a.qc.json', 'b.qc.json'].map((name) => path.join(temporaryFolder(), name))
    await writeScript(recordOf([1]), first)
    await writeScript(await editedRecord(), first)
    await writeScript(await readScript(first), second)
    const record = recordOf([1, 2, 3, 4])
    expect(await applyScript(record, await readScript(second))).toMatchObject({ resultMatches: true })
    expect(record.history[1].note).toBe(NOTE)
  })

  it('takes the place of no other kind of file, and is never written unchecked', async () => {
    const file = path.join(temporaryFolder({ 'raw.csv': 'time,temp\n' }), 'raw.csv')
    await expect(writeScript(await editedRecord(), file)).rejects.toThrow(/was not overwritten/)
    expect(readFileSync(file, 'utf8')).toBe('time,temp\n')
    await expect(writeScript({ version: '1' }, `${file}.json`)).rejects.toThrow(/createdAt is missing/)
  })

  it('is named when it is absent, damaged or too large to be a script', async () => {
    const folder = temporaryFolder({ 'cut.json': '{"version', 'huge.json': '' })
    const read = (name) => readScript(path.join(folder, name))
    truncateSync(path.join(folder, 'huge.json'), 501 * 2 ** 20)
    await expect(read('none.json')).rejects.toThrow(/none.json: there is no such file/)
    await expect(read('cut.json')).rejects.toThrow(/cut.json: Cannot read the QC script.*cut short/)
    await expect(read('huge.json')).rejects.toThrow(/huge.json: .*501 MB, and a script is at most 500 MB/)
  })
})

describe('damaged text', () => {
  it('is refused wherever it is cut, naming the line and the step', async () => {
    const text = (await scriptText()).trimEnd()
    const lastStep = text.lastIndexOf('"method"')
    for (let length = 1; length < text.length; length++) {
      const cut = text.slice(0, length)
      const step = length > lastStep && length < text.lastIndexOf('}', text.length - 2) ? 'Operation 4.*' : ''
      expect(() => parseScript(cut)).toThrow(
        new RegExp(`cut short\\. ${step}.*line ${cut.split('\n').length}\\b`, 'i'),
      )
    }
  })

  it.each([
    [
      (t) => t.slice(0, t.indexOf('frío')),
      /Operation 2 \(counting filters and edits apart\): note: the text ends on line 21, where a closing quote/,
    ],
    [
      (t) => t.replace('"ADD",100]', '"ADD",1OO]'),
      /Operation 4 \(counting filters and edits apart\): args.1: line \d+ has "OO\]," where a comma or \]/,
    ],
    [
      (t) => t.replace('"ADD",100]', '"ADD",100,]'),
      /Operation 4 \(counting filters and edits apart\): args.2: line \d+ has "\]," where a value should be/,
    ],
    [
      (t) => t.replace('"method"', "'method'"),
      /Operation 1 \(counting filters and edits apart\): line 8 has .* where a name in double quotes/,
    ],
    [(t) => t.replace('    {\n', '<<<<<<< HEAD\n    {\n'), /script\. Line 7 starts a merge conflict/],
    [(t) => t + t, /Line \d+ has "{" where nothing more should be/],
    [
      (t) => t.replace('"count":2', '"count":1e12'),
      /Step 1 \(SELECTION\): anchors.runs.0.count must be at most 100,000,000/,
    ],
    [
      (t) => t.replace(/"digest":"\w+"/, '"digest":"x"'),
      /anchors.runs.0.digest must be eight hex digits, not "x"/,
    ],
    [(t) => t.replace('"format":1', '"format":1,"window":[2,1]'), /gaugebook.window ends before it starts/],
    [
      (t) => t.replace('["ADD",100]', '['.repeat(200_000) + ']'.repeat(200_000)),
      /Step 2 \(CHANGE_VALUES\): args is nested more than 32 levels/,
    ],
    [
      (t) => t.replace('["ADD",100]', '['.repeat(200_000)),
      /Operation 4 \(counting filters and edits apart\): args.0.0.0.0.0: line/,
    ],
    [() => ' \n', /It is empty/],
    [() => 'site.temp.qc.json', /is the name of a file.*readScript/],
  ])('is refused after %s', async (damage, message) => {
    const text = damage(await scriptText())
    expect(() => parseScript(text)).toThrow(message)
  })

  it('or a forgotten await, or an object that holds itself', async () => {
    expect(() => parseScript(scriptText())).toThrow(/Put await/)
    const script = JSON.parse(await scriptText())
    script.operations[1].args.push(script)
    expect(() => parseScript(script)).toThrow(/Step 1 \(CHANGE_VALUES\): args is nested/)
  })

  it('fails alone a step that asks for more points than a record holds', async () => {
    const script = JSON.parse(await scriptText())
    script.operations = [{ method: 'FILL_GAPS', args: [[1, 's'], [0.001, 's'], true, 0] }]
    const { failed } = await applyScript(recordOf([1, 2], { minutes: [0, 1e6] }), script)
    expect(failed).toEqual([{ index: 0, method: 'FILL_GAPS', error: expect.stringMatching(/holds at most/) }])
  })
})

describe('a script is data', () => {
  const CODE = '${globalThis.ran = true}; globalThis.ran = true'

  it.each(['constructor', '__proto__', 'toString', 'reload', 'undo', 'dispatch', CODE])(
    'so %s is not an operation',
    async (method) => {
      const script = JSON.parse(await scriptText())
      script.operations[0].method = method
      expect(() => parseScript(script)).toThrow(/is not an operation/)
    },
  )

  it('so code in an argument or a note is never run, and no key reaches a prototype', async () => {
    const text = (await scriptText())
      .replace('100]', `${JSON.stringify(CODE)}]`)
      .replace(NOTE, CODE)
      .replaceAll(/"(method|format|version|Greater than)":/g, '"__proto__":{"ran":true},$&')
    const record = recordOf([1, 2, 3, 4])
    const script = parseScript(text)
    const { failed } = await applyScript(record, script)
    expect([failed.map(({ index }) => index), valuesOf(record)]).toEqual([
      [2, 3],
      [1, 0, 0, 4],
    ])
    expect(record.history[1].note).toBe(CODE)
    for (const object of [globalThis, {}, script, script.gaugebook, ...script.operations])
      expect(object.ran).toBeUndefined()
  })
})
