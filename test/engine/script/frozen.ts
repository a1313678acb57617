import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import path from 'node:path'

const fixtures = path.join(__dirname, 'fixtures')

/** Scripts as releases wrote them. Each folder has their data, and the SHA-256 of each result's times and values. */
export const FROZEN = readdirSync(fixtures).flatMap((folder) => {
  const at = (name) => path.join(fixtures, folder, name)
  return Object.entries(JSON.parse(readFileSync(at('results.json'), 'utf8'))).map(([name, sha256]) => {
    return {
      name: `${folder}/${name}`,
      text: readFileSync(at(name), 'utf8'),
      data: existsSync(at('simulated.csv')) ? at('simulated.csv') : at('../format-1/simulated.csv'),
      sha256,
    }
  })
})

export const sha256Of = ({ dataX, dataY }) =>
  createHash('sha256')
    .update([...dataX].map((time, i) => `${time},${dataY[i]}\n`).join(''))
    .digest('hex')
