import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { writeFileAtomic, writeFileAtomicSync } from '../../kernel/files/atomic-write'
import { temporaryFolder } from '../temporary-folder'

describe.each([
  ['writeFileAtomic', writeFileAtomic],
  ['writeFileAtomicSync', async (file, text) => writeFileAtomicSync(file, text)],
])('%s', (_, write) => {
  test('replaces a file, keeps its mode and leaves nothing beside it', async () => {
    const file = path.join(temporaryFolder(), 'a.json')
    fs.writeFileSync(file, 'old')
    fs.chmodSync(file, 0o660)
    await write(file, 'new °C')
    expect(fs.readFileSync(file, 'utf8')).toBe('new °C')
    expect(fs.statSync(file).mode & 0o777).toBe(0o660)
    expect(fs.readdirSync(path.dirname(file))).toEqual(['a.json'])
  })

  test('writes through a link, even one that points at nothing yet', async () => {
    const folder = temporaryFolder()
    const link = path.join(folder, 'link')
    fs.symlinkSync('real', link)
    for (const text of ['one', 'two']) {
      await write(link, text)
      expect(fs.lstatSync(link).isSymbolicLink()).toBe(true)
      expect(fs.readFileSync(path.join(folder, 'real'), 'utf8')).toBe(text)
    }
  })

  test('names the cause of a refusal', async () => {
    const folder = temporaryFolder()
    await expect(write(path.join(folder, 'no/a.csv'), '')).rejects.toThrow(
      /a\.csv: its folder does not exist/,
    )
    await expect(write(folder, '')).rejects.toThrow(/that is a folder/)
  })
})

test('a disk that fills half-way leaves the old file whole', async () => {
  const file = path.join(temporaryFolder(), 'a.csv')
  fs.writeFileSync(file, 'old')
  function* pieces() {
    yield 'half'
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' })
  }
  await expect(writeFileAtomic(file, pieces())).rejects.toThrow(/the disk is full/)
  expect(fs.readFileSync(file, 'utf8')).toBe('old')
  expect(fs.readdirSync(path.dirname(file))).toEqual(['a.csv'])
})
