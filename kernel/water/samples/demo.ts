import { Table } from '../../files/table'

/** Down a river that does not exist: forest, farms, a town's outfall, and some recovery. `load` runs from 0 to 1. */
const SITES = [
  { ponto: 'P1', load: 0.02, latitude: -16.412, longitude: -39.352 },
  { ponto: 'P2', load: 0.3, latitude: -16.431, longitude: -39.268 },
  { ponto: 'P3', load: 0.95, latitude: -16.447, longitude: -39.181 },
  { ponto: 'P4', load: 0.6, latitude: -16.449, longitude: -39.172 },
]

/** Simulated samples to try things on: four sites on five dates. They are the same every time. */
export function wqDemo(): Table {
  const rows = SITES.flatMap(({ ponto, load, latitude, longitude }, site) =>
    [0, 1, 2, 3, 4].map((visit) => {
      const wobble = (k: number): number => Math.sin(12.9 * site + 7.3 * visit * (k + 1) + k)
      const about = (value: number, k: number): number =>
        Number((value * (1 + 0.15 * wobble(k))).toPrecision(2))
      return {
        ponto,
        data: new Date(Date.UTC(2025, 2 * visit, 15)),
        ph: Number((7.2 - 0.5 * load + 0.2 * wobble(0)).toFixed(1)),
        od: Number((7.8 - 4.4 * load + 0.4 * wobble(1)).toFixed(1)),
        turbidez: about(5 + 40 * load + (ponto === 'P2' ? 24 * visit : 0), 2),
        dbo: about(1 + 9 * load ** 2, 3),
        coliformes: about(20 * 10 ** (3 * load), 4),
        p_total: about(0.015 + 0.3 * load ** 2, 5),
        nt_total: about(0.4 + 5 * load, 6),
        temperatura: Number((24 + 2.5 * Math.cos(visit) + load).toFixed(1)),
        tds: about(60 + 220 * load, 7),
        latitude,
        longitude,
      }
    }),
  )
  return new Table(rows)
}
