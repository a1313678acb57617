import { execFile } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet'
import { compressors } from 'hyparquet-compressors'
import { expect, it } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { readSeries, readTable } from '../../kernel/files'
import { cwmsServer } from '../sources/cwms-server'
import { hydroServer, RAW } from '../sources/hydroserver-server'
import { FLOW, LEVEL, LEVELS, nwdReply, reading, SERIES, T0, usgsPage } from '../sources/replies'
import { serve } from '../sources/server'
import { temporaryFolder } from '../temporary-folder'

/** Runs the command against a server. Each run names that server as its endpoint. */
function commandFor({ endpoint }, env = {}) {
  const cwd = temporaryFolder()
  const run = (line) =>
    new Promise((resolve) => {
      const [command, ...rest] = line.split(' ')
      const args = [
        path.join(packageRoot, 'dist/kernel/cli/main.js'),
        command,
        '--endpoint',
        endpoint,
        '--retry-backoff',
        '0',
        ...rest,
      ]
      execFile(process.execPath, args, { cwd, env: { ...process.env, ...env } }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      )
    })
  return { run, cwd }
}

const HEADER = '"timestamp","value","quality","tsid","location","parameter","units"\n'
const TWO = nwdReply({
  [FLOW]: [['2024-06-01T00:00:00', 1500, null]],
  [LEVEL]: [
    ['2024-06-01T00:00:00', null, 5],
    ['2024-06-01T01:00:00', 21.75, 0],
  ],
})

it("prints nwd-dq's formats", async () => {
  const { run, cwd } = commandFor(await serve(TWO))
  const fetched = (flags) => run(`fetch ${LEVEL} ${FLOW} ${flags}`)
  const lines = [
    `2024-06-01 00:00:00.000000Z,1500,,"${FLOW}","DAM","Flow-In","FT"\n`,
    `2024-06-01 00:00:00.000000Z,,5,"${LEVEL}","DAM","Elev-Lake","FT"\n`,
    `2024-06-01 01:00:00.000000Z,21.75,0,"${LEVEL}","DAM","Elev-Lake","FT"\n`,
  ]
  expect(await fetched('--lookback 2w')).toEqual({ code: 0, stdout: HEADER + lines.join(''), stderr: '' })
  expect((await fetched('--latest --no-header')).stdout).toBe(lines[2] + lines[0])
  const objects = JSON.parse((await fetched('-f json')).stdout)
  expect(
    Object.keys(objects[0])
      .map((key) => `"${key}"`)
      .join(),
  ).toBe(HEADER.trim())
  expect(objects[0]).toMatchObject({ timestamp: '2024-06-01T00:00:00+00:00', value: 1500, quality: null })
  expect(
    (await fetched('-f ndjson')).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(objects)
  expect((await fetched('-f parquet -o out.parquet')).stdout).toBe('')
  const table = await readTable(path.join(cwd, 'out.parquet'))
  expect(table.rows).toEqual(objects.map((row) => ({ ...row, timestamp: new Date(row.timestamp) })))
})

it('writes null to Parquet for text that the service did not give', async () => {
  const { run, cwd } = commandFor(await serve(usgsPage([reading(0, '1', { unit_of_measure: null })])))
  await run(`fetch ${SERIES} --source usgs -f parquet -o out.parquet`)
  const rows = await parquetReadObjects({
    file: await asyncBufferFromFile(path.join(cwd, 'out.parquet')),
    compressors,
  })
  expect(rows).toMatchObject([{ parameter: '00060', units: null }])
})

it('succeeds with no rows, unless told to fail', async () => {
  const { run, cwd } = commandFor(await serve({ json: {} }))
  expect(await run(`fetch ${LEVEL}`)).toEqual({
    code: 0,
    stdout: HEADER,
    stderr: expect.stringMatching(/^warning: .*sent nothing/),
  })
  expect(await run(`fetch ${LEVEL} -q -f json`)).toEqual({ code: 0, stdout: '[]\n', stderr: '' })
  expect(await run(`fetch ${LEVEL} -q -f ndjson`)).toEqual({ code: 0, stdout: '', stderr: '' })
  expect(await run(`fetch ${LEVEL} --fail-empty -o out.csv`)).toMatchObject({ code: 3 })
  expect(await run(`fetch ${LEVEL} --strict`)).toEqual({
    code: 3,
    stdout: '',
    stderr: expect.stringContaining('--fail-empty'),
  })
  expect(readdirSync(cwd)).toEqual([])
  await run(`fetch ${LEVEL} -f parquet -o out.parquet`)
  expect(readFileSync(path.join(cwd, 'out.parquet'), 'latin1')).toMatch(/^PAR1[^]*timestamp[^]*PAR1$/)
})

it('describes, and gives the raw reply, indented by two', async () => {
  const { run, cwd } = commandFor(await serve(LEVELS))
  expect((await run(`describe ${LEVEL}`)).stdout).toMatch(/^\{\n {2}"DAM"(?![^]*values)/)
  await run(`raw ${LEVEL} -o raw.json`)
  expect(readFileSync(path.join(cwd, 'raw.json'), 'utf8')).toBe(`${JSON.stringify(LEVELS.json, null, 2)}\n`)
})

it.each([
  ['raw X', { json: { error: 'Malformed query' } }, 2, 1, /Malformed query/],
  ['fetch X --retries 1', { status: 503 }, 1, 2, /HTTP 503/],
  ['describe X', { text: '<html>' }, 1, 1, /not JSON/],
  ['fetch X --start 2999-01-01', LEVELS, 1, 0, /future/],
  ['fetch X --lookback 7x', LEVELS, 2, 0, /--lookback must be/],
  ['fetch X --start 2024-01-02 --end 2024-01-01', LEVELS, 2, 0, /after the end/],
  ['fetch X -f parquet', LEVELS, 2, 0, /needs --out/],
  ['fetch X -f json --no-header', LEVELS, 2, 0, /only to --format csv/],
  ['fetch X --office SWT', LEVELS, 2, 0, /--office does not apply/],
  ['fetch X -o a.json --snapshot ./a.json', LEVELS, 2, 0, /overwrite the snapshot/],
  ['fetch X --timeout soon', LEVELS, 2, 0, /must be a number/],
  ['describe', LEVELS, 2, 0, /missing required argument/],
])('%s', async (line, reply, code, requests, message) => {
  const server = await serve(reply)
  expect(await commandFor(server).run(line)).toEqual({
    code,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
  expect(server.requests.length).toBe(requests)
})

it('fetches from USGS with a key that is never printed, into a file that is safe and reads back', async () => {
  const server = await serve(usgsPage([reading(0, '1.5', { approval_status: '=1+1', qualifier: ['ICE'] })]))
  const { run, cwd } = commandFor(server, { USGS_ENDPOINT: server.endpoint, API_USGS_PAT: 'secret-key' })
  const { stderr } = await run(`fetch ${SERIES} --source usgs --parameter 00060,00065 -v -o flow.csv`)
  expect(server.requests[0]).toMatchObject({
    headers: { 'x-api-key': 'secret-key' },
    query: { parameter_code: '00060,00065' },
  })
  expect(stderr).toMatch(/^GET (?!.*secret)/)
  expect(readFileSync(path.join(cwd, 'flow.csv'), 'utf8')).toContain(`"'=1+1|ICE"`)
  const record = await readSeries(path.join(cwd, 'flow.csv'))
  expect([[...record.dataX], [...record.dataY], record.unit, record.qualifiersAt(0)]).toEqual([
    [T0],
    [1.5],
    'ft^3/s',
    ['=1+1', 'ICE'],
  ])
})

it('fetches from CWMS and from HydroServer', async () => {
  const cwms = commandFor(await cwmsServer({ [LEVEL]: [[T0, 4.25, -2147483645]] }))
  expect((await cwms.run(`fetch ${LEVEL} --source cwms --office SWT --start 2024-06-01`)).stdout).toContain(
    'Z,4.25,-2147483645,',
  )
  const hydro = commandFor(await hydroServer([[T0, -999, ['ICE']]]))
  expect((await hydro.run(`fetch ${RAW} --source hydroserver`)).stdout).toContain(
    `Z,,,"${RAW}","Creek","Temperature","degC","ICE"`,
  )
})
