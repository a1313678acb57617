/** Teaches records and stations how to show themselves, which the engine, knowing nothing of figures, cannot. */
import { ObservationRecord } from '../engine/record'
import { Station } from '../station/station'
import { titleOf } from './record-picture'
import { recordBundle, summaryOf } from './record-view'
import { stationBundle, stationLines } from './station-view'

Object.defineProperties(ObservationRecord.prototype, {
  [Symbol.for('Jupyter.display')]: {
    value(this: ObservationRecord) {
      return recordBundle(this)
    },
  },
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: ObservationRecord) {
      return `ObservationRecord ${titleOf(this)}: ${summaryOf(this)}`
    },
  },
})

Object.defineProperties(Station.prototype, {
  [Symbol.for('Jupyter.display')]: {
    value(this: Station) {
      return stationBundle(this)
    },
  },
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: Station) {
      return stationLines(this).join('\n')
    },
  },
})
