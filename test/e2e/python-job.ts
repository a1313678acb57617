// What the tests of the editor in Python have in common.
import { readFileSync } from 'node:fs'
import path from 'node:path'
import { expect } from 'vitest'

export const CREEK = path.resolve(__dirname, '../../examples/data/simulated-creek.csv')
export const SCRIPT = 'simulated-creek.temp.qc.json'

export const READ = `import gaugebook as gb
temp = gb.read_series("simulated-creek.csv", column="temp", time_zone="-07:00")`

/** Prints the highest value, and a digest of all the times and values. */
export const DIGEST = `from hashlib import sha256
frame = temp.to_pandas()
print(frame["value"].max(), sha256(temp.data_x.tobytes() + frame["value"].fillna(-9999).to_numpy().tobytes()).hexdigest())`

const DAY = 86_400_000
const stuck = readFileSync(CREEK, 'utf8')
  .split('\n')
  .filter((line) => Number(line.split(',')[1]) === 7999)
  .map((line) => Date.parse(`${line.split(',')[0].replace(' ', 'T')}-07:00`))

/** A loop round the creek's error code, as `[time, value]` places. */
export const AROUND_SPIKE = [
  [stuck[0] - 3 * DAY, 8200],
  [stuck.at(-1) + 3 * DAY, 8200],
  [stuck.at(-1) + 3 * DAY, 5000],
  [stuck[0] - 3 * DAY, 5000],
]

export async function mendSpike(editor) {
  await editor.lasso(AROUND_SPIKE)
  await expect.poll(() => editor.selectedCount()).toBe(stuck.length)
  await editor.press('Interpolate')
}
