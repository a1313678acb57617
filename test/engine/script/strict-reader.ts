import { ObservationRecord } from '../../../kernel/engine'

const FILTERS = [
  'VALUE_THRESHOLD',
  'DATETIME_RANGE',
  'CHANGE',
  'RATE_OF_CHANGE',
  'FIND_GAPS',
  'PERSISTENCE',
  'SELECTION',
]
const ON_SELECTION = [
  'CHANGE_VALUES',
  'ASSIGN_VALUES_BULK',
  'ASSIGN_DATETIMES_BULK',
  'DELETE_POINTS',
  'INTERPOLATE',
  'DRIFT_CORRECTION',
  'SHIFT_DATETIMES',
]
const STANDALONE = ['ADD_POINTS', 'FILL_GAPS']

/**
 * Replays script text with no more than HydroServer has: version '1', the sixteen methods, bare indices counted from
 * the window's first point, and values without flags. It also refuses what only Gaugebook is known to take: nulls,
 * and indices that are unsorted or absent. Any failure throws.
 */
export async function replayStrictly(text, { datetimes, dataValues }) {
  const { version, window, operations } = JSON.parse(text)
  if (version !== '1') throw new Error(`Unknown version ${version}`)
  const [from, to] = [window.startDate, window.endDate].map(Date.parse)
  const inside = (_, i) => datetimes[i] >= from && datetimes[i] <= to
  const record = new ObservationRecord(
    { datetimes: datetimes.filter(inside), dataValues: dataValues.filter(inside) },
    { dialect: 'qc-utils' },
  )
  for (const { method, args } of operations) {
    if (![...FILTERS, ...ON_SELECTION, ...STANDALONE].includes(method))
      throw new Error(`Unknown method ${method}`)
    if (JSON.stringify(args).includes('null')) throw new Error(`${method} has a null`)
    if (
      method === 'SELECTION' &&
      (args[0].length === 0 || args[0].some((index, k) => index <= args[0][k - 1]))
    )
      throw new Error('The indices are empty or unsorted')
    await record.dispatch(method, ...args)
  }
  return record
}
