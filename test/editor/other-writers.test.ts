// The editor's file, when `writeScript`, `applyScript` or a person's hand has been at it too.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { applyScript } from '../../kernel/engine'
import { writeScript } from '../../kernel/files/script-files'
import { double, edited, read, rerun } from './edited'
import { Notebook } from './notebook'

const FILE = 'temp.qc.json'

function rewrite(notebook, change) {
  const script = notebook.script()
  change(script.operations)
  fs.writeFileSync(notebook.path(FILE), JSON.stringify(script))
}

test('edit does not erase what writeScript wrote, unless the record has those steps', async () => {
  const notebook = new Notebook()
  const record = read()
  await double(record)
  await writeScript(record, notebook.path(FILE))
  const before = notebook.script()
  await expect(notebook.run(() => edit(read()))).rejects.toThrow(
    'holds steps made in code that this record lacks',
  )
  expect(notebook.script()).toEqual(before)
  await notebook.run(() => edit(record))
})

test('writeScript does not erase mouse edits, even those set aside', async () => {
  const { notebook, record } = await edited()
  await writeScript(record, notebook.path(FILE))
  await expect(writeScript(read(), notebook.path(FILE))).rejects.toThrow('mouse edits that this script lacks')
  await notebook.run(() => edit(record))
  await notebook.run(() => record.reload())
  expect(notebook.script().operations).toEqual([])
  await expect(writeScript(record, notebook.path(FILE))).rejects.toThrow('mouse edits that this script lacks')
  expect((await rerun(notebook)).values).toEqual([1, 12, 3, 4, 5])
})

test("a cell that applies the editor's own file is told that its steps repeat", async () => {
  const record = read()
  await double(record)
  const { notebook } = await edited(record)
  const again = read()
  await applyScript(again, notebook.script())
  await double(again)
  expect((await rerun(notebook, again)).warnings).toContain('has run twice')
})

test('a mouse edit that has lost its filter stops edit, and stays in the file', async () => {
  const { notebook } = await edited()
  rewrite(notebook, (operations) => operations.shift())
  await expect(rerun(notebook)).rejects.toThrow('Step 1 (CHANGE_VALUES) has no filter before it')
})

test.each([
  ['indices were changed by hand', (operations) => (operations[0].args = [[2]])],
  ['as if pasted', (operations) => operations.push(...operations)],
])('edit warns: %s', async (text, change) => {
  const { notebook } = await edited()
  rewrite(notebook, change)
  expect((await rerun(notebook)).warnings).toContain(text)
})
