import { readFileSync } from 'node:fs'
import { ObservationRecord } from '../../../kernel/engine'
import { sharedPath } from '../../shared-data'

export const SITES = ['MainStreet', 'Mendon', 'TonyGrove']
export const SCORED = { temp: 'temperature', cond: 'conductance', ph: 'ph', do: 'oxygen' }
const NO_DATA = -9999

/** Each site's raw series, with `labels`: 1 for a row with a qualifier and a raw value, 0 with only a value, else -1. */
export function loganSeries(variables = SCORED) {
  return SITES.flatMap((site) => {
    const text = readFileSync(sharedPath('data', 'logan-river', `${site}2019.csv`), 'utf8')
    const [names, ...rows] = text
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','))
    const datetimes = rows.map(([time]) => Date.parse(`${time.replace(' ', 'T')}Z`))
    return Object.entries(variables).map(([variable, parameter]) => {
      const [raw, qualifier] = [names.indexOf(variable), names.indexOf(`${variable}_qual`)]
      const dataValues = rows.map((row) => parseFloat(row[raw]))
      const labels = Int8Array.from(dataValues, (value, i) =>
        Number.isNaN(value) || value === NO_DATA ? -1 : Number(rows[i][qualifier] !== 'NULL'),
      )
      const record = new ObservationRecord({ datetimes, dataValues }, { noDataValue: NO_DATA })
      return { site, variable, parameter, record, labels }
    })
  })
}
