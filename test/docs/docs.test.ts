import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { describe, expect, it, onTestFinished } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { Client } from '../jupyter/client'

const manual = readdirSync(path.join(packageRoot, 'docs')).filter((name) => name.endsWith('.md'))
const read = (page) => readFileSync(path.join(packageRoot, page), 'utf8').replaceAll('\r\n', '\n')
const found = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1])
const prose = (page) => read(page).replace(/^```.*?^```/gms, '')
const spaced = (text) => stripVTControlCharacters(text).replace(/\s+/g, ' ').trim()

/** As GitHub makes them. */
const anchorsOf = (page) =>
  found(prose(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  )

describe.each(['README.md', ...manual.map((name) => `docs/${name}`)])('%s', (page) => {
  it('links only to files and headings that exist', () => {
    const broken = found(prose(page), /\]\((?!https?:)([^)\s]+)\)/g).filter((link) => {
      const [file, anchor] = link.split('#')
      const target = file ? path.join(path.dirname(page), file) : page
      return !existsSync(path.join(packageRoot, target)) || (anchor && !anchorsOf(target).includes(anchor))
    })
    expect(broken).toEqual([])
  })

  // A sample that needs a live service or a file of the reader's is marked "ts norun". A result is shown in a
  // "text" block under the sample, or after "// =>" on its last line.
  const samples = [...read(page).matchAll(/^```ts\n(.*?)^```(?:\n\n```text\n(.*?)^```)?/gms)]
  if (samples.length > 0)
    it('has samples that run, in order, as cells beside the example data', { timeout: 180_000 }, async () => {
      const kernel = await new Client().start()
      onTestFinished(() => kernel.stop())
      cpSync(path.join(packageRoot, 'examples/data'), path.join(kernel.folder, 'data'), { recursive: true })
      for (const [, sample, printed = ''] of samples) {
        const { error, stdout, stderr, result = '' } = await kernel.run(sample)
        expect(error, sample).toBeUndefined()
        for (const line of printed.split('\n'))
          expect(spaced(stdout + stderr + result), sample).toContain(spaced(line))
        const results = [...sample.matchAll(/\/\/ => (.*)\n/g)]
        for (const { 0: whole, 1: shown, index } of results) {
          expect(index + whole.length, `Only a sample's last line can show a result:\n${sample}`).toBe(
            sample.length,
          )
          expect(stripVTControlCharacters(result).replace(/\s/g, ''), sample).toBe(shown.replace(/\s/g, ''))
        }
      }
    })
})

it('lists every page in the README', () => {
  expect(manual.filter((name) => !read('README.md').includes(`(docs/${name})`))).toEqual([])
})
