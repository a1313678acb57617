import type { Family } from '../layout'
import { aquarius } from './aquarius'
import { dataquery } from './dataquery'
import { gaugebook } from './gaugebook'
import { gaugebookStation } from './gaugebook-station'
import { hobo } from './hobo'
import { hydroserver } from './hydroserver'
import { inSitu } from './in-situ'
import { knmi } from './knmi'
import { ndbc } from './ndbc'
import { odm } from './odm'
import { rdb } from './rdb'
import { solinst } from './solinst'
import { toa5 } from './toa5'
import { usgsWaterData } from './usgs-water-data'
import { ysi } from './ysi'

/** The first that matches a file describes it. A file that none matches is still read. */
export const FAMILIES: Family[] = [
  gaugebook,
  gaugebookStation,
  toa5,
  rdb,
  usgsWaterData,
  hobo,
  ysi,
  solinst,
  inSitu,
  aquarius,
  hydroserver,
  odm,
  dataquery,
  ndbc,
  knmi,
]
