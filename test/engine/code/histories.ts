import { ObservationRecord } from '../../../kernel/engine'
import { stepsAsCode } from '../../../kernel/engine/code/steps-as-code'
import { engineOf } from '../../../kernel/engine/record'
import { randomFlagPair } from '../../quality/random-flag-steps'
import { randomFrom, randomSeries } from '../random-steps'

export const codeOf = (record, language, only?) =>
  stepsAsCode(engineOf(record).series, engineOf(record).history.entries, { language, variable: 'temp', only })

/** A record with a random history, and what it was made from. */
export async function randomHistory(seed) {
  const random = randomFrom(seed)
  const data = randomSeries(random)
  const options = { timeZone: random.pick(['UTC', '-07:00', 'America/Denver']) }
  const record = new ObservationRecord(data, options)
  await record.select.all().add(0, { note: 'It\'s "first"\\\n# é 💧' })
  for (let k = 0; k < 6; k++)
    await record.dispatch(await randomFlagPair(random, record)).catch(() => undefined)
  return { data, options, record }
}
