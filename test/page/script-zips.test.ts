import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { withZipsOpened, zipOfScripts } from '../../widget/client/script-zips'

const opened = async (bytes) => {
  const files = await withZipsOpened([new File([bytes], 'site.zip')])
  return Promise.all(files.map(async (file) => [file.name, await file.text()]))
}

test('every script comes out of a zip, though two have one name', async () => {
  const scripts = ['a_b.qc.json', 'A_B.qc.json', 'c.json'].map((name, k) => ({ name, text: `°${k}` }))
  expect(await opened(zipOfScripts(scripts))).toEqual([
    ['a_b.qc.json', '°0'],
    ['A_B-2.qc.json', '°1'],
    ['c.json', '°2'],
  ])
})

test("macOS's own files are passed over, a zip with data stays whole, and a broken one is named", async () => {
  const script = { 'site/a.qc.json': new Uint8Array([49]) }
  expect(await opened(zipSync({ ...script, '__MACOSX/site/._a.qc.json': new Uint8Array(1) }))).toEqual([
    ['a.qc.json', '1'],
  ])
  expect((await opened(zipSync({ ...script, 'a.csv': new Uint8Array(1) })))[0][0]).toBe('site.zip')
  await expect(opened('not a zip')).rejects.toThrow('site.zip could not be unpacked')
})
