// Never change or remake a frozen script to pass these: users hold scripts like them. Add a new one for a new operation.
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { edit } from '../../../kernel'
import {
  applyScript,
  EnumEditOperations,
  EnumFilterOperations,
  ObservationRecord,
  serializeHistory,
} from '../../../kernel/engine'
import { writeSavedScript } from '../../../kernel/engine/script/saved-script'
import { formatScript } from '../../../kernel/engine/script/text'
import { readSeries } from '../../../kernel/files'
import { parseStored } from '../../../kernel/session/script-file'
import { temporaryFolder } from '../../temporary-folder'
import { FROZEN, sha256Of } from './frozen'

function recordFor({ gaugebook = {} }, data) {
  const { timeZone = '-07:00', noDataValue = -9999, dialect } = gaugebook
  return readSeries(data, {
    timeZone,
    noDataValue: noDataValue ?? NaN,
    ...(dialect !== 'default' && { dialect: 'qc-utils' }),
  })
}

/** All of a step but when and how fast it ran, and the wording of its error. */
const lasting = ({ method, args, id, origin, author, note, createdAt, anchors, execution }) => {
  const { status, datasetSize, selectionSize } = execution
  return { method, args, id, origin, author, note, createdAt, anchors, status, datasetSize, selectionSize }
}

/** Anchors that omit a repeated time gain it when they are written again, and nothing else. */
const withRepeatsOf = (again) => (operation, k) => {
  const { anchors } = operation
  const repeats = again.operations[k].anchors?.repeats
  return repeats ? { ...operation, anchors: { repeats, ...anchors } } : operation
}

describe('a frozen script', () => {
  it.each(FROZEN)('$name gives the result that it always gave', async ({ text, data, sha256 }) => {
    const script = JSON.parse(text)
    const record = await recordFor(script, data)
    const { failed, sourceMatches, resultMatches } = await applyScript(record, text)
    expect(failed.map(({ index }) => index)).toEqual(
      script.operations.flatMap(({ error }, index) => (error ? index : [])),
    )
    expect(sha256Of(record)).toBe(sha256)
    if (!script.gaugebook?.result) return
    expect([sourceMatches, resultMatches]).toEqual([true, true])
    expect(record.doubts.filter(({ kind }) => kind !== 'failed')).toEqual([])
    // The editor's file of format 2 has no indices or timings. It is written again below.
    if (script.gaugebook.seen) return
    const again = serializeHistory(record)
    expect([again.version, again.operations.map(lasting)]).toEqual([
      script.version,
      script.operations.map(withRepeatsOf(again)).map(lasting),
    ])
    const copy = await recordFor(script, data)
    await applyScript(copy, again)
    expect(sha256Of(copy)).toBe(sha256)
  })

  it('that the editor saved gives back its mouse edits, and those that were set aside', async () => {
    const { text, data } = FROZEN.find(({ name }) => name === 'format-1/editor.qc.json')
    const folder = temporaryFolder({ 'editor.qc.json': text })
    const record = await recordFor(JSON.parse(text), data)
    await edit(record, { script: path.join(folder, 'editor.qc.json') })
    expect(record.history.map(({ method }) => method)).toEqual([
      'SELECTION',
      'INTERPOLATE',
      'SELECTION',
      'DELETE_POINTS',
    ])
    expect(record.dataY).toHaveLength(record.rawData.dataValues.length - 8)
  })

  it('of format 2 is read and written again to the same bytes, and tells where data was revised', async () => {
    const { text, data } = FROZEN.find(({ name }) => name === 'format-2/editor.qc.json')
    expect(formatScript(writeSavedScript(parseStored(text)))).toBe(text)
    const { dataX, dataY } = await recordFor(JSON.parse(text), data)
    const revised = new ObservationRecord({ datetimes: dataX, dataValues: dataY.with(2, 11) })
    const { differing } = await applyScript(revised, text)
    expect(differing.map(({ kind, step }) => `${kind} ${step}`)).toEqual([
      'revised null',
      'differs 1',
      'differs 3',
      'differs 6',
    ])
  })

  it('exists for each version, and runs each operation on some points', () => {
    const scripts = FROZEN.map(({ text }) => JSON.parse(text))
    expect(new Set(scripts.map(({ version }) => version))).toEqual(new Set(['1', '1.1']))
    const steps = scripts.flatMap(({ operations }) => operations)
    const run = steps.filter(
      ({ execution }) => execution?.status === 'success' && execution.selectionSize !== 0,
    )
    const methods = Object.keys({ ...EnumFilterOperations, ...EnumEditOperations })
    expect(
      methods.filter((name) => !run.some(({ method }) => method === name)),
      'these have none',
    ).toEqual([])
  })
})
