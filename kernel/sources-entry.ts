/** The entry `gaugebook/sources`. A fetched record shows its picture even if nothing else has been imported. */
import './figures/show-records'

export * from './sources'
