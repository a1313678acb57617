/** The labelled records under ../shared, a station-year at a time. */
import { readFileSync } from 'node:fs'
import { ObservationRecord } from '../../../kernel/engine'
import { readSharedJson, sharedPath } from '../../shared-data'

export const GROUPS = ['logan', 'queensland', 'florida', 'netherlands']
const LOGAN_SITES = ['MainStreet', 'Mendon', 'TonyGrove']
/** Turbidity and stage are context at these sites, and are scored apart. */
const LOGAN_SCORED = ['temp', 'cond', 'ph', 'do']
const PARAMETERS = {
  temp: 'temperature',
  cond: 'conductance',
  ph: 'ph',
  do: 'oxygen',
  turb: 'turbidity',
  stage: 'stage',
}
const NO_DATA = -9999

/** `labels` are 1 for a value that was marked, 0 for any other value, and -1 where there is none. */
function stationOf(group, site, file, suffix, isMarked) {
  const [names, ...rows] = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
  const datetimes = rows.map(([time]) => Date.parse(time.replace(' ', 'T').replace(/Z?$/, 'Z')))
  return Object.entries(PARAMETERS)
    .filter(([variable]) => names.includes(variable))
    .map(([variable, parameter]) => {
      const [raw, mark] = [names.indexOf(variable), names.indexOf(variable + suffix)]
      const dataValues = rows.map((row) => parseFloat(row[raw]))
      const labels = Int8Array.from(dataValues, (value, i) =>
        Number.isNaN(value) || value === NO_DATA ? -1 : Number(isMarked(rows[i][mark])),
      )
      const record = new ObservationRecord(
        { datetimes, dataValues },
        { name: variable, noDataValue: NO_DATA },
      )
      const scored = group !== 'logan' || LOGAN_SCORED.includes(variable)
      return { group, site, name: variable, parameter, record, labels, scored }
    })
}

export const loganStations = () =>
  LOGAN_SITES.map((site) =>
    stationOf(
      'logan',
      site,
      sharedPath('data', 'logan-river', `${site}2019.csv`),
      '_qual',
      (cell) => cell !== 'NULL',
    ),
  )

/** Each station-year, as a list of its series. */
export const labelledStations = () => [
  ...loganStations(),
  ...Object.entries(readSharedJson('data', 'labelled', 'index.json')).map(([site, { group }]) =>
    stationOf(group, site, sharedPath('data', 'labelled', `${site}.csv`), '_bad', (cell) => cell === '1'),
  ),
]
