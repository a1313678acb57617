import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { readStation } from '../../kernel'
import { executeHeadless } from '../jupyter'
import { temporaryFolder } from '../temporary-folder'

const examples = path.resolve(__dirname, '../../examples')

describe.each(readdirSync(examples).filter((name) => name.endsWith('.ipynb')))('%s', (name) => {
  it('is saved for its language’s kernel, without outputs', () => {
    const { cells, metadata } = JSON.parse(readFileSync(path.join(examples, name), 'utf8'))
    expect(metadata.kernelspec.name).toBe(name.endsWith('.python.ipynb') ? 'python3' : 'gaugebook')
    expect(cells.flatMap((cell) => cell.outputs ?? [])).toEqual([])
  })

  it('runs with no browser', { timeout: 300_000 }, async () => {
    const copy = temporaryFolder()
    // A script beside the notebooks holds the edits of whoever last tried them here.
    const isTheirs = (file) => path.dirname(file) === examples && file.endsWith('.qc.json')
    cpSync(examples, copy, { recursive: true, filter: (file) => !isTheirs(file) })
    const cells = await executeHeadless(path.join(copy, name))
    expect(cells.flatMap((cell) => cell.outputs)).not.toEqual([])
  })
})

it('keeps the simulated creek as its generator prints it', () => {
  const printed = execFileSync(process.execPath, [path.join(examples, 'data/simulate-creek.mjs')])
  const kept = readFileSync(path.join(examples, 'data/simulated-creek.csv'), 'utf8')
  expect(kept.replaceAll('\r\n', '\n')).toBe(printed.toString())
})

it('keeps the simulated downloads as parts of the simulated creek', async () => {
  const read = (...names) =>
    readStation(
      names.map((name) => path.join(examples, 'data', name)),
      { overlap: 'error' },
    )
  const joined = await read('simulated-downloads', 'simulated-next-download')
  for (const record of await read('simulated-creek.csv'))
    expect(joined.get(record.name).rawData).toEqual(record.rawData)
})
