import { execFile } from 'node:child_process'
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { planOutputs } from '../../kernel/cli/replay/outputs'
import { serializeHistory } from '../../kernel/engine'
import { readSeries } from '../../kernel/files'
import { temporaryFolder } from '../temporary-folder'

const csv = (values, header = 'time,temp,cond') =>
  [
    header,
    ...values.map((value, i) => `2024-01-01 00:0${i},${value}${header.endsWith('cond') ? ',300' : ''}`),
    '',
  ].join('\n')

const RAW = csv([1, 99, 3, 4, 5])

/** A folder with raw.csv, and a script made on it: a rule, then a point deleted by hand. */
async function site(files = {}, options = {}) {
  const raw = files['raw.csv'] ?? RAW
  const record = await readSeries(path.join(temporaryFolder({ 'raw.csv': raw }), 'raw.csv'), {
    column: 'temp',
    timeZone: '-07:00',
    ...options,
  })
  await record.select.above(35).interpolate({ note: 'Spike' })
  await record.select.at([3]).delete()
  const folder = temporaryFolder({
    'raw.csv': raw,
    's.qc.json': JSON.stringify(serializeHistory(record)),
    ...files,
  })
  const read = (name) => readFileSync(path.join(folder, name), 'utf8')
  return {
    at: (name) => path.join(folder, name),
    read,
    values: (name) =>
      read(name)
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(',')[1])
        .join(' '),
    run: (line, env) =>
      new Promise((resolve) => {
        const args = [path.join(packageRoot, 'dist/kernel/cli/main.js'), ...line.split(' ')]
        execFile(
          process.execPath,
          args,
          { cwd: folder, env: { ...process.env, ...env } },
          (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
        )
      }),
  }
}

const statusesOf = ({ stdout }) => JSON.parse(stdout).files.map(({ status }) => status)

describe('gaugebook apply', () => {
  it('replays on every file, goes on past bad ones, and says what came of each', async () => {
    const { run, values, at, read } = await site({
      'longer.csv': csv([1, 99, 3, 4, 5, 70, 7]),
      'revised.csv': csv([1, 99, 3, 4.5, 5]),
      'junk.csv': 'nothing here',
      'out/revised.csv': 'old',
    })
    const { code, stdout, stderr } = await run(
      'apply s.qc.json junk.csv raw.csv absent.csv revised.csv longer.csv ./raw.csv --out out --json -j 2',
    )
    expect(JSON.parse(stdout)).toMatchObject({
      exitCode: 2,
      files: [
        { input: 'junk.csv', output: null, status: 'error', error: expect.stringContaining('junk.csv') },
        {
          status: 'ok',
          output: path.join('out', 'raw.csv'),
          column: 'temp',
          applied: 4,
          sourceMatches: true,
          resultMatches: true,
          result: { count: 4 },
        },
        { status: 'error', error: expect.stringContaining('no such file') },
        {
          status: 'step-failed',
          output: null,
          failed: [{ index: 2, error: expect.stringContaining('1 Jan 2024 00:03 (-07:00)') }, { index: 3 }],
        },
        { status: 'ok', sourceMatches: false },
      ],
    })
    expect(code).toBe(2)
    expect(stderr.match(/^\[\d\/5\]/gm)).toHaveLength(5)
    expect(stderr).toMatch(/revised.csv is from an earlier run/)
    expect(readdirSync(at('out'))).toEqual(['longer.csv', 'raw.csv', 'revised.csv'])
    expect([values('out/raw.csv'), values('out/longer.csv'), read('out/revised.csv')]).toEqual([
      '1 2 3 5',
      '1 2 3 5 6 7',
      'old',
    ])
  })

  it('never passes a failed step for success, even when told to write the result', async () => {
    const { run, values } = await site({ 'revised.csv': csv([1, 99, 3, 4.5, 5]) })
    const { code, stdout, stderr } = await run(
      'apply s.qc.json raw.csv revised.csv -o out --write-anyway --quiet',
    )
    expect([code, stdout, values('out/revised.csv')]).toEqual([
      3,
      '2 files: 1 ok, 1 with a failed step.\n',
      '1 2 3 4.5 5',
    ])
    expect(stderr).toMatch(/^\[\d\/2\] FAILED revised.csv.*\n +Step 2 \(Delete\) could not be replayed/)
  })

  it('checks a result against its checksum, and then needs to write nothing', async () => {
    const { run, at } = await site({ 'other.csv': csv([1.5, 99, 3, 4, 5]) })
    expect(await run('apply s.qc.json raw.csv --check', { TZ: 'Asia/Tokyo' })).toMatchObject({
      code: 0,
      stdout: '1 file: 1 ok.\n',
    })
    expect(await run('apply s.qc.json raw.csv other.csv --check')).toMatchObject({
      code: 4,
      stdout: '2 files: 1 ok, 1 failed the check.\n',
    })
    expect(readdirSync(at('.'))).toEqual(['other.csv', 'raw.csv', 's.qc.json'])
  })

  it("uses the script's dialect, no-data value, zone and column", async () => {
    const { run, at } = await site(
      { 'raw.csv': csv([0.1, 99, 0.7, 4, -1]) },
      { dialect: 'qc-utils', noDataValue: -1 },
    )
    const { code, stdout } = await run('apply s.qc.json raw.csv --check --json -o out --format parquet')
    expect([code, JSON.parse(stdout).files[0].warnings]).toEqual([0, []])
    expect(await readSeries(at('out/raw.parquet'))).toMatchObject({
      name: 'temp',
      noDataValue: -1,
      timeZone: '-07:00',
    })
  })

  it('takes a lone series under another name only if it can be the same thing', async () => {
    const { run } = await site({
      'renamed.csv': csv([1, 99, 3, 4, 5], 'time,agua'),
      'plain.csv': csv([1, 2, 3, 4], 'time,value'),
      'ph.csv': csv([7, 7, 7, 4], 'time,ph'),
    })
    const result = await run('apply s.qc.json renamed.csv plain.csv ph.csv -o out --json -j 1')
    expect(statusesOf(result)).toEqual(['ok', 'ok', 'error'])
    expect(result.stderr).toMatch('the script is for "temp", and this file holds "ph"')
  })

  it("replays HydroServer's script in its window and dialect on request", async () => {
    const window = { startDate: '2024-01-01T00:02:00Z', endDate: '2024-01-01T00:04:00Z' }
    const operations = [
      { method: 'SELECTION', args: [[0, 1, 2]] },
      { method: 'DRIFT_CORRECTION', args: [2] },
    ]
    const { run, values } = await site({
      'h.json': JSON.stringify({ version: '1', createdAt: '', window, operations }),
    })
    expect((await run('apply h.json raw.csv -c temp -o out')).stderr).toMatch(
      /Pass --window[^]*pass --dialect qc-utils/,
    )
    await run('apply h.json raw.csv -c temp -o out --window --dialect qc-utils')
    expect(values('out/raw.csv')).toBe('3 5 5')
    expect(await run('apply h.json raw.csv --check')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('records no checksum'),
    })
  })

  it('never overwrites an input, by its name or through a link', async () => {
    const { run, at, read } = await site({ 'b.csv': RAW, 'c.csv': RAW, 'd.csv': RAW, 'out/e.csv': RAW })
    symlinkSync(at('b.csv'), at('out/raw.csv'))
    linkSync(at('b.csv'), at('out/b.csv'))
    symlinkSync(at('s.qc.json'), at('out/c.csv'))
    symlinkSync(at('out'), at('linked'), 'dir')
    const script = read('s.qc.json')
    const result = await run('apply s.qc.json raw.csv b.csv c.csv d.csv out/e.csv -o linked --json -j 1')
    expect([result.code, statusesOf(result)]).toEqual([2, ['error', 'error', 'error', 'ok', 'error']])
    expect(result.stderr).toMatch('would overwrite the input b.csv')
    expect(['b.csv', 'out/b.csv', 'out/e.csv', 's.qc.json'].map(read)).toEqual([RAW, RAW, RAW, script])
  })

  it('expands wildcards itself, for shells that do not', async () => {
    const { run } = await site({ 'in/a (1).csv': RAW, 'in/b.csv': RAW, 'in/.c.csv': '', 'in/bxcsv': '' })
    const { files } = JSON.parse((await run('apply s.qc.json in/*.csv ra?.csv *.dat --check --json')).stdout)
    expect(files.map(({ input, status }) => `${input.replace(path.sep, '/')} ${status}`)).toEqual([
      'in/a (1).csv ok',
      'in/b.csv ok',
      'raw.csv ok',
      '*.dat error',
    ])
  })

  it('gives inputs of one name an output each', () => {
    const outputs = (...inputs) =>
      planOutputs(inputs, 's.json', 'out', '.csv').map(({ output }) => output?.replaceAll(path.sep, '/'))
    expect(outputs('in/a/x.csv', 'in/b/c/X.dat', 'in/a/y.csv')).toEqual([
      'out/a/x.csv',
      'out/b/c/X.csv',
      'out/y.csv',
    ])
    expect(outputs('x.csv', 'x.xlsx', 'old/x.csv')).toEqual(['out/x.csv', 'out/x.xlsx.csv', 'out/old/x.csv'])
    expect(outputs('x.csv', 'X.csv')).toEqual(['out/x.csv', undefined])
  })

  it.each([
    ['apply s.qc.json raw.csv', /--out FOLDER/],
    ['apply s.qc.json raw.csv -o raw.csv', /it is a file, not a folder/],
    ['apply s.qc.json raw.csv -o out -j 0', /--jobs must be a whole number/],
    ['apply raw.csv s.qc.json -o out --json', /^raw.csv: Cannot read the QC script/],
  ])('%s does nothing, and exits with 1', async (line, message) => {
    const { run, at } = await site()
    const { code, stdout, stderr } = await run(line)
    expect([code, stderr, existsSync(at('out'))]).toEqual([1, expect.stringMatching(message), false])
    if (line.endsWith('--json')) expect(JSON.parse(stdout)).toMatchObject({ exitCode: 1, files: [] })
  })
})

describe('gaugebook report', () => {
  it('writes a page that compares the checksums', async () => {
    const { run, read } = await site()
    expect(await run('report s.qc.json raw.csv')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Wrote s.html. Applied 2 steps/),
    })
    expect(read('s.html')).toMatch(/Data: raw.csv. Script: s.qc.json[^]*Spike[^]*Matches[^]*Matches/)
  })

  it('shows a failed step, and exits with 3', async () => {
    const { run, read } = await site({ 'revised.csv': csv([1, 99, 3, 4.5, 5]) })
    expect((await run('report s.qc.json revised.csv -o r.html')).code).toBe(3)
    expect(read('r.html')).toMatch(/2 steps, of which 1 failed[^]*raw values have changed[^]*Differs/)
  })

  it('never overwrites an input', async () => {
    const { run, read, at } = await site()
    mkdirSync(at('out'))
    symlinkSync(at('raw.csv'), at('out/page.html'))
    expect(await run('report s.qc.json raw.csv -o out/page.html')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('would overwrite the input raw.csv'),
    })
    expect(read('raw.csv')).toBe(RAW)
  })
})
