import path from 'node:path'
import { expect, test } from 'vitest'
import { readSeries, readTable, writeSeries } from '../../kernel/files'
import { runPython } from '../jupyter'
import { temporaryFolder } from '../temporary-folder'
import { editedRecord, FORMATS } from './edited-record'
import { qualifiersOf, timesOf, valuesOf } from './scratch'

const READ = `
import json, pandas as pd
frames = {
    'csv': pd.read_csv('out.csv', float_precision='round_trip'),
    'json': pd.read_json('out.json', precise_float=True),
    'parquet': pd.read_parquet('out.parquet'),
    'arrow': pd.read_feather('out.arrow'),
}
def cell(value):
    if isinstance(value, pd.Timestamp): return value.value // 10**6
    return None if pd.isna(value) or value == '' else value
def columns(frame):
    for name in ['datetime', 'datetime_raw']: frame[name] = pd.to_datetime(frame[name], utc=True)
    return {name: [cell(value) for value in frame[name].tolist()] for name in frame}
types = {name: str(getattr(frame.datetime.dtype, 'tz', None)) for name, frame in frames.items()}
print(json.dumps({'zones': types, **{name: columns(frame) for name, frame in frames.items()}}))
`

test('pandas reads each format with nothing lost', async () => {
  const record = await editedRecord()
  const cwd = temporaryFolder()
  for (const format of FORMATS)
    await writeSeries(record, path.join(cwd, `out.${format}`), { audit: true, decimals: 'exact' })
  const frames = JSON.parse((await runPython(['-c', READ], { cwd })).stdout)
  const at = (...clocks) => clocks.map((clock) => clock && Date.parse(`2024-11-03T${clock}Z`))
  for (const format of FORMATS)
    expect(frames[format], format).toEqual({
      datetime: at('07:00', '07:30', '08:00', '08:30', '09:05', '10:00'),
      temp: [8.4, 0.1 + 0.2, null, null, -9999, 5],
      temp_raw: [8.4, 0.1, 7999, null, -9999, null],
      quality: [...record.quality].toSpliced(2, 0, 0),
      qualifiers: [null, null, null, 'Ice', null, null],
      change: [null, 'changed', 'deleted', null, 'moved', 'added'],
      datetime_raw: at('07:00', '07:30', '08:00', '08:30', '09:00', null),
      unit: Array(6).fill('°C'),
      time_zone: Array(6).fill('America/Denver'),
    })
  expect(frames.zones).toMatchObject({ json: 'UTC', parquet: 'UTC', arrow: 'America/Denver' })
})

const WRITE = `
import decimal, pandas as pd, pyarrow as pa, pyarrow.parquet as pq
local = pd.to_datetime(['2024-07-01 00:00', '2024-07-01 00:15', '2024-07-01 00:30'])
frame = pd.DataFrame({'time': local.tz_localize('America/Denver'), 'value': [12.34, None, 3.0], 'qualifiers': [['e', 'A'], [], None]})
for codec in ['snappy', 'gzip', 'zstd', 'brotli', 'lz4']: frame.to_parquet(f'zoned-{codec}.parquet', compression=codec)
frame.set_index('time').to_parquet('zoned-index.parquet')
for codec in ['lz4', 'zstd', 'uncompressed']: frame.to_feather(f'zoned-{codec}.arrow', compression=codec)
for orient in ['records', 'columns', 'split', 'table']: frame.to_json(f'utc-{orient}.json', orient=orient, date_format='iso')
frame.to_json('utc-lines.json', orient='records', lines=True, date_format='iso')
frame.to_json('utc-indented.json', orient='records', indent=2, date_format='iso')
naive = frame.assign(time=local.as_unit('ns'), value=[decimal.Decimal('12.34'), None, decimal.Decimal('3.00')])
naive.to_parquet('naive.parquet')
naive.to_feather('naive.arrow')
pq.write_table(pa.Table.from_pandas(naive), 'naive-int96.parquet', use_deprecated_int96_timestamps=True)
apart = naive.assign(date=local.date, time=local.time)
apart.to_parquet('naive-apart.parquet')
apart.to_feather('naive-apart.arrow')
pd.DataFrame({'n': range(50000)}).mod(1000).to_feather('long.arrow')
import os; print(*[name for name in os.listdir() if name != 'long.arrow'])
`

test('what pandas writes is read, whatever its packing and its type of time', async () => {
  const cwd = temporaryFolder()
  const names = (await runPython(['-c', WRITE], { cwd })).stdout.trim().split(' ')
  expect(names.length).toBe(20)
  for (const name of names) {
    const record = await readSeries(
      path.join(cwd, name),
      name.startsWith('naive') ? { timeZone: 'America/Denver' } : {},
    )
    expect(
      [timesOf(record), valuesOf(record), qualifiersOf(record), record.timeZone, record.warnings],
      name,
    ).toEqual([
      ['2024-07-01T06:00', '2024-07-01T06:15', '2024-07-01T06:30'],
      [12.34, NaN, 3],
      [['A', 'e'], [], []],
      name.startsWith('utc') ? 'UTC' : 'America/Denver',
      [],
    ])
  }
  const long = (await readTable(path.join(cwd, 'long.arrow'))).numbers('n')
  expect([long.length, long.every((value, i) => value === i % 1000)]).toEqual([50_000, true])
})
