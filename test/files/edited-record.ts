import { read } from './scratch'

export const FORMATS = ['csv', 'json', 'parquet', 'arrow']

/** Across the autumn change of clocks: a point untouched, one changed, one deleted, one text, one moved, one added. */
export async function editedRecord() {
  const rows = ['01:00,8.40', '01:30,0.10', '01:00,7999', '01:30,Ice', '02:00,-9999']
  const record = await read(`time,temp\nlocal,°C\n${rows.map((row) => `2024-11-03 ${row}\n`).join('')}`, {
    timeZone: 'America/Denver',
  })
  await record.dispatch([
    ['SELECTION', [1]],
    ['CHANGE_VALUES', 'ADD', 0.2],
    ['SELECTION', [4]],
    ['SHIFT_DATETIMES', 5, 'm'],
    ['SELECTION', [2]],
    ['DELETE_POINTS'],
    ['ADD_POINTS', [[Date.parse('2024-11-03T10:00Z'), 5]]],
  ])
  return record
}
