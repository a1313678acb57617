import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { serializeHistory } from '../../../kernel/engine'
import { scriptCell } from '../../../widget/client/script-cell'
import { runPython } from '../../jupyter'
import { temporaryFolder } from '../../temporary-folder'
import { codeOf, randomHistory } from './histories'

const RUN = `
import json, sys, gaugebook as gb
results = []
for data, zone, code in json.load(open(sys.argv[1], encoding="utf-8")):
    temp = gb.Record(data, time_zone=zone)
    exec(code)
    results.append([gb.serialize_history(temp).gaugebook.result, [item.note for item in temp.history if item.note]])
print(json.dumps(results))`

it('Copy as code and Copy to cell give Python that makes the same bits', async () => {
  const [cases, expected] = [[], []]
  for (let seed = 101; seed <= 125; seed++) {
    const { data, options, record } = await randomHistory(seed)
    const script = serializeHistory(record)
    for (const code of [codeOf(record, 'python'), scriptCell(JSON.stringify(script), 'temp', 'python')]) {
      cases.push([data, options.timeZone, code])
      expected.push([script.gaugebook.result, record.history.flatMap(({ note }) => note ?? [])])
    }
  }
  const file = path.join(temporaryFolder(), 'cases.json')
  writeFileSync(file, JSON.stringify(cases))
  expect(JSON.parse((await runPython(['-c', RUN, file])).stdout)).toEqual(expected)
})
