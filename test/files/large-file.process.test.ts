// Only the built code has the second thread, which reads ahead in a file of this size.
import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { expect, test } from 'vitest'
import { scratchFile } from './scratch'

const ROWS = 400_000
const READ = `
require(process.argv[1]).readSeries(process.argv[2], { column: 'level' }).then(({ dataX, dataY }) => {
  const isWrong = (time, row) => time !== row * 60_000 || dataY[row] !== (row % 1000) / 8
  console.log(JSON.stringify({ rows: dataX.length, firstWrong: dataX.findIndex(isWrong) }))
})`

test(
  'every row of a large file is read once, and rows inside a quoted remark are not',
  { timeout: 60_000 },
  () => {
    const lines = Array.from({ length: ROWS }, (_, row) => {
      const time = new Date(row * 60_000).toISOString()
      const remark = row % 997 ? 'x'.repeat(50) : `"pasted:\n${`${time},7,x\n`.repeat(3)}"`
      return `${time},${(row % 1000) / 8},${remark}\n`
    })
    const file = scratchFile(`time,level,remark\n${lines.join('')}`)
    const printed = execFileSync(process.execPath, ['-e', READ, path.resolve('dist/kernel/files'), file])
    expect(JSON.parse(String(printed))).toEqual({ rows: ROWS, firstWrong: -1 })
  },
)
