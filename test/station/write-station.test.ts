import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import {
  aggregate,
  ObservationRecord,
  readSeries,
  readStation,
  readTable,
  Station,
  writeStation,
  writeTable,
} from '../../kernel'
import { temporaryFolder } from '../temporary-folder'
import { download } from './downloads'

async function editedSite() {
  const folder = temporaryFolder({
    'site.csv': download(
      'temp,cond',
      [
        [0, '1.10', 300],
        [1, '50.00', -9999],
        [2, '1.30', 320],
      ],
      '-07:00',
    ),
  })
  const site = await readStation(path.join(folder, 'site.csv'), { units: { temp: 'C', cond: 'uS/cm' } })
  await site.get('temp').select.at([0]).add(2.2)
  await site.get('temp').select.above(40).mark('rejected')
  await site.get('cond').select.at([2]).addQualifiers('=Ice')
  await site.get('cond').select.at([0]).delete()
  return { site, at: (name) => path.join(folder, name) }
}
const linesOf = (file) => fs.readFileSync(file, 'utf8').trimEnd().split('\n')
const contentOf = (record) => ({
  name: record.name,
  unit: record.unit,
  timeZone: record.timeZone,
  points: Array.from(record.dataX, (time, i) => [
    time,
    record.dataY[i],
    record.quality[i],
    record.qualifiersAt(i),
  ]),
})

describe('writeStation', () => {
  it('writes a column for each variable with its flags, and empty cells where it has no point', async () => {
    const { site, at } = await editedSite()
    await writeStation(site, at('wide.csv'), { verdict: true, blank: true, decimals: 'raw' })
    const [edited, rejected] = site.get('temp').quality
    expect(linesOf(at('wide.csv'))).toEqual([
      'datetime,temp,temp_raw,temp_quality,temp_qualifiers,temp_verdict,temp_unit,cond,cond_raw,cond_quality,cond_qualifiers,cond_verdict,cond_unit',
      `2024-06-01T00:00:00-07:00,3.30,1.10,${edited},,okay,C,,,,,,uS/cm`,
      `2024-06-01T01:00:00-07:00,,50.00,${rejected},,rejected,C,,-9999,0,,missing,uS/cm`,
      "2024-06-01T02:00:00-07:00,1.30,1.30,0,,unscreened,C,320,320,0,'=Ice,unscreened,uS/cm",
    ])
  })

  it('writes a row for each point in the long layout, in order of time', async () => {
    const { site, at } = await editedSite()
    await writeStation(site, at('long.csv'), { layout: 'long', qartod: true })
    const [header, ...rows] = linesOf(at('long.csv'))
    expect(header).toBe('datetime,variable,value,value_raw,quality,qualifiers,qartod,unit')
    expect(
      rows
        .map((row) => row.split(','))
        .map((cells) => [cells[0][12], ...[1, 2, 6, 7].map((k) => cells[k])].join()),
    ).toEqual([
      '0,temp,3.3,1,C',
      '1,temp,50.00,4,C',
      '1,cond,-9999,9,uS/cm',
      '2,temp,1.30,2,C',
      '2,cond,320,2,uS/cm',
    ])
  })

  const layouts = ['wide', 'long'].flatMap((layout) =>
    ['csv', 'json', 'parquet', 'arrow', 'xlsx'].map((format) => [layout, format]),
  )
  it.each(layouts)('reads back what it wrote, %s as %s', async (layout, format) => {
    const { site, at } = await editedSite()
    for (const audit of [false, true]) {
      await writeStation(site, at(`clean.${format}`), { layout, audit, decimals: 'exact' })
      const back = await readStation(at(`clean.${format}`))
      expect(site.names.map((name) => contentOf(back.get(name)))).toEqual([...site].map(contentOf))
      expect(back.names).toHaveLength(2)
      expect(back.warnings).toEqual([])
    }
    expect([...(await readSeries(at(`clean.${format}`), { column: 'cond' })).dataY]).toEqual([-9999, 320])
  })

  it("keeps repeated times, and never writes one variable's no-data value as another's reading", async () => {
    const a = new ObservationRecord(
      { datetimes: [0, 0, 1000], dataValues: [1, 2, -99] },
      { name: 'a', noDataValue: -99 },
    )
    const b = new ObservationRecord({ datetimes: [0, 1000], dataValues: [-99, -9999] }, { name: 'b' })
    const file = path.join(temporaryFolder({}), 'both.csv')
    await writeStation(new Station([a, b]), file)
    expect([...(await readStation(file))].map(({ dataY }) => [...dataY])).toEqual([
      [1, 2, NaN],
      [-99, NaN],
    ])
  })

  it('refuses variables whose columns would share a name, and what is not a station', async () => {
    const [a, b] = ['temp', 'temp_raw'].map(
      (name) => new ObservationRecord({ datetimes: [0], dataValues: [1] }, { name }),
    )
    const folder = temporaryFolder({})
    await expect(writeStation(new Station([a, b]), path.join(folder, 'a.csv'))).rejects.toThrow(
      /Two columns would be named "temp_raw"/,
    )
    await expect(writeStation(a, path.join(folder, 'a.csv'))).rejects.toThrow(/use writeSeries/)
    expect(fs.readdirSync(folder)).toEqual([])
  })
})

describe('writeTable', () => {
  it('writes daily values, with the unit and the zone', async () => {
    const { site, at } = await editedSite()
    const daily = aggregate(site.get('temp'), { minCoverage: 0 })
    await writeTable(daily, at('daily.csv'), { decimals: 2 })
    expect(linesOf(at('daily.csv'))).toEqual([
      'time,mean (C),min (C),max (C),count,coverage',
      '2024-06-01T00:00:00-07:00,2.3,1.3,3.3,2,0.08',
    ])
    await writeTable(aggregate(site), at('daily.xlsx'))
    expect((await readTable(at('daily.xlsx'))).rows[1]).toMatchObject({
      variable: 'cond',
      mean: null,
      count: 1,
    })
  })
})
