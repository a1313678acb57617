/** Small replies of our own making, in each service's shape. */

export const LEVEL = 'DAM.Elev-Lake.Ave.1Hour.0.RADIO-RAW'
export const FLOW = 'DAM.Flow-In.Ave.~1Day.1Day.CENWS-COMPUTED-REV'
export const HOUR = 3_600_000
export const T0 = Date.UTC(2024, 5, 1)
export const JUNE = { start: '2024-06-01', end: '2024-06-30' }

export function nwdReply(series, site = {}) {
  const timeseries = Object.fromEntries(
    Object.entries(series).map(([id, values]) => [id, { parameter: id.split('.')[1], units: 'FT', values }]),
  )
  return { json: { DAM: { name: 'A dam', tz_offset: 0, timeseries, ...site } } }
}

export const LEVELS = nwdReply({
  [LEVEL]: [
    ['2024-06-01T00:00:00', 21.5, 0],
    ['2024-06-01T01:00:00', 21.75, 3],
  ],
})

export const SERIES = 'a1'.repeat(16)

export const reading = (hour, value, more = {}) => ({
  time_series_id: SERIES,
  monitoring_location_id: 'USGS-00000001',
  parameter_code: '00060',
  statistic_id: '00011',
  time: new Date(T0 + hour * HOUR).toISOString().replace('.000Z', '+00:00'),
  value,
  unit_of_measure: 'ft^3/s',
  approval_status: 'Provisional',
  qualifier: null,
  ...more,
})

export const usgsPage = (rows, next?) => ({
  json: {
    features: rows.map((properties) => ({ properties })),
    links: next ? [{ rel: 'next', href: next }] : [],
  },
})
