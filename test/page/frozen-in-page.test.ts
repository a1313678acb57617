import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { checkScript } from '../../kernel/engine/script/check'
import { unpackBytes } from '../../kernel/page/packed-text'
import { unpackRecords } from '../../kernel/page/page-data'
import { SeriesSession } from '../../kernel/session'
import { optionsOfScripts, readVariables, workOf } from '../../widget/hosts/page/dropped-files'
import { FROZEN, sha256Of } from '../engine/script/frozen'

test.each(FROZEN)(
  '$name, dropped on a page with its data, gives the result that it always gave',
  async (frozen) => {
    const dropped = {
      data: [new File([readFileSync(frozen.data)], 'simulated.csv')],
      scripts: [{ name: 'frozen.qc.json', script: checkScript(frozen.text) }],
    }
    const { gaugebook } = dropped.scripts[0].script
    const options = gaugebook
      ? optionsOfScripts(dropped.scripts)
      : { timeZone: '-07:00', dialect: 'qc-utils' }
    const work = await workOf(dropped, await readVariables(dropped.data, options), options)
    const [record] = unpackRecords(await unpackBytes(work.data))
    let [{ text }] = work.scripts
    const { window } = checkScript(text).gaugebook
    if (window) await record.applyWindow(...window)
    const store = { name: 'frozen.qc.json', path: 'frozen', read: () => text, write: (next) => (text = next) }
    await new SeriesSession(record).open(record, store, { withCodeSteps: true })
    expect([sha256Of(record), record.doubts.filter(({ kind }) => kind !== 'failed')]).toEqual([
      frozen.sha256,
      [],
    ])
  },
)
