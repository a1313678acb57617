/** Teaches records how to show themselves, which the engine, knowing nothing of figures, cannot. */
import { ObservationRecord } from '../engine/record'
import { titleOf } from './record-picture'
import { recordBundle, summaryOf } from './record-view'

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
