// The water library on 100,000 simulated samples, against the first release.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { builtRelease, RELEASE } from './release.mjs'

const [SITES, VISITS] = [200, 500]

let seed = 1
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
const between = (low, high, decimals) => (low + (high - low) * random()).toFixed(decimals).replace('.', ',')

/** As a Brazilian laboratory writes them, with a twentieth of two columns below the limit of detection. */
function sheet() {
  const lines = [
    'Ponto;Data;pH;OD (mg/L);Turbidez;DBO;Coliformes;Fósforo total (mg/L);Nitrogênio total;Temperatura;Sólidos totais;TDS',
  ]
  for (let visit = 0; visit < VISITS; visit++) {
    const date = new Date(Date.UTC(2005, 0, 15 + 14 * visit))
      .toISOString()
      .slice(0, 10)
      .split('-')
      .reverse()
      .join('/')
    for (let site = 1; site <= SITES; site++)
      lines.push(
        [
          ...[`P${site}`, date, between(5.5, 9.2, 2), between(3, 9, 2), between(1, 140, 1)],
          ...[random() < 0.05 ? '<2' : between(2, 9, 1), between(10, 2000, 0)],
          ...[random() < 0.05 ? '<0,01' : between(0.01, 0.2, 3), between(0.2, 6, 2), between(15, 30, 1)],
          ...[between(300, 700, 0), between(50, 300, 0)],
        ].join(';'),
      )
  }
  return lines.join('\n')
}

const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-water-'))
try {
  const file = path.join(folder, 'samples.csv')
  writeFileSync(file, sheet())
  const run = (copy) =>
    JSON.parse(execFileSync(process.execPath, [path.join(import.meta.dirname, 'water-run.mjs'), copy, file]))
  const [ours, release] = [path.resolve(import.meta.dirname, '../..'), builtRelease()].map(run)
  for (const [name, time] of Object.entries(ours.milliseconds)) {
    const then = release.milliseconds[name]
    console.log(
      `${name}: ${(time / 1000).toFixed(2)} s against ${(then / 1000).toFixed(1)} s in ${RELEASE}, ratio ${(time / then).toFixed(3)}`,
    )
  }
  for (const [label, key] of [
    ['peak memory', 'peakBytes'],
    ['report', 'reportBytes'],
  ])
    console.log(`${label}: ${(ours[key] / 1e6).toFixed(1)} MB against ${(release[key] / 1e6).toFixed(0)} MB`)
  if (ours.digest !== release.digest)
    throw new Error("The tables or the narrative differ from the release's.")
} finally {
  rmSync(folder, { recursive: true })
}
