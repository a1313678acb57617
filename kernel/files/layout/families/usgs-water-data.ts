import { headerIndex, type Family } from '../layout'

/** A CSV from the USGS Water Data API, whose x and y are the site's place and not readings. */
export const usgsWaterData: Family = {
  name: 'USGS Water Data',
  matches: (layout) =>
    [/^monitoring_location_id$/i, /^value$/i].every((name) => headerIndex(layout, name) >= 0),
  valueColumn: (layout) => headerIndex(layout, /^value$/i),
}
