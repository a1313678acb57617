import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { derive, readStation, serializeHistory, Station, writeScript, writeStation } from '../../kernel'
import { packageRoot } from '../../kernel/cli/installation'
import { temporaryFolder } from '../temporary-folder'

const download = (...rows) =>
  ['time;temp;cond;battery', ...rows.map((row) => `0${row}`.replace(' ', '/06/2024 12:00;')), ''].join('\n')

/** Two downloads, the scripts of two of their three variables and of a derived one, and what a notebook would export. */
async function site() {
  const folder = temporaryFolder({
    'downloads/b.csv': download('1 10,5;300;12', '2 99;310;12', '3 11,5;0;12'),
    'downloads/a.csv': download('3 11,5;0;12', '4 12;330;12'),
  })
  const at = (name) => path.join(folder, name)
  const station = await readStation(at('downloads'), {
    timeZone: '-07:00',
    dayFirst: true,
    units: { temp: 'C' },
  })
  const [temp, cond] = station
  await temp.select.at([1]).interpolate()
  await temp.select.sameTimesAs(cond.select.below(5)).mark('rejected')
  await cond.select.below(5).delete()
  await station.approve(null, null, { note: 'June' })
  for (const record of [temp, cond, derive({ temp }, ({ temp }) => temp + 273.15, { name: 'kelvin' })])
    await writeScript(serializeHistory(record), at(`creek.${record.name}.qc.json`))
  await writeStation(new Station([temp, cond]), at('expected.csv'), { verdict: true })
  const main = path.join(packageRoot, 'dist/kernel/cli/main.js')
  return {
    at,
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    run: (line) => spawnSync(process.execPath, [main, ...line.split(' ')], { cwd: folder, encoding: 'utf8' }),
  }
}

describe('gaugebook apply, for a station', () => {
  it('writes what the notebook wrote, with no option repeated, and says what it left out', async () => {
    const { read, run } = await site()
    const { status, stdout, stderr } = run('apply creek.*.qc.json downloads --out clean --verdict --check')
    expect([status, stdout], stderr).toEqual([0, '2 scripts: 2 ok.\n'])
    expect(read('clean/creek.csv')).toBe(read('expected.csv'))
    expect(stderr).toMatch(/creek.kelvin.qc.json was left out[^]*No script was named for "battery"/)

    run(
      'apply creek.temp.qc.json downloads/a.csv downloads/b.csv --join --all-columns --layout long --out all',
    )
    expect(read('all/creek.csv').match(/,(temp|cond|battery),/g)).toHaveLength(12)
  })

  it('writes nothing if the step of one variable fails', async () => {
    const { at, run } = await site()
    fs.writeFileSync(at('downloads/c.csv'), download('2 55;310;12', '3 11,5;0;12'))
    const { status, stderr } = run(
      'apply creek.cond.qc.json creek.temp.qc.json downloads --overlap last --out clean',
    )
    expect(status, stderr).toBe(3)
    expect(stderr).toMatch(/FAILED creek.temp.qc.json[^]*Nothing was written/)
    expect(fs.readdirSync(at('clean'))).toEqual([])
  })

  it("refuses two sites' scripts, and scripts with no data", async () => {
    const { at, run } = await site()
    fs.copyFileSync(at('creek.temp.qc.json'), at('lake.temp.qc.json'))
    expect(run('apply *.qc.json downloads --out clean').stderr).toMatch(/are both for "temp"/)
    expect(run('apply creek.cond.qc.json creek.temp.qc.json --out clean').stderr).toMatch(
      /Name the data files/,
    )
  })
})
