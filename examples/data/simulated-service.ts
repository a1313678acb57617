/** A stand-in for NWD Dataquery and the CWMS Data API. It serves the simulated creek, to this computer only. */
import http from 'node:http'
import type { AddressInfo } from 'node:net'
import path from 'node:path'
import { json } from 'node:stream/consumers'
import { readSeries } from 'gaugebook'

type Row = [time: number, value: number | null, quality: number]

const KEY = 'practice-key'

/** Starts the stand-in on a free port. What is written to it lasts until it stops. */
export async function startService() {
  const store = new Map<string, { parameter: string; units: string; rows: Map<number, Row> }>()
  for (const [parameter, units] of Object.entries({ Cond: 'umho/cm', Stage: 'm' })) {
    const file = path.join(__dirname, 'simulated-creek.csv')
    const { dataX, dataY } = await readSeries(file, { column: parameter, timeZone: '-07:00' })
    const rows = Array.from(dataX, (time, i): Row =>
      dataY[i] === -9999 ? [time, null, 5] : [time, dataY[i], 0],
    )
    for (const version of ['RAW', 'REV'])
      store.set(`CREEK.${parameter}.Inst.15Minutes.0.SIMULATED-${version}`, {
        parameter,
        units,
        rows: new Map(rows.map((row) => [row[0], row])),
      })
  }

  function between(id: string, from: string, to: string): Row[] {
    const rows = [...(store.get(id)?.rows.values() ?? [])]
    return rows
      .filter(([time]) => time >= Date.parse(from) && time <= Date.parse(to))
      .sort((a, b) => a[0] - b[0])
  }

  function dataquery({ query, startdate, enddate }: Record<string, string>): object {
    const timeseries: Record<string, object> = {}
    for (const id of JSON.parse(query) as string[]) {
      const series = store.get(id)
      const values = between(id, startdate, enddate).map(([time, ...rest]) => [
        new Date(time).toISOString().slice(0, 19),
        ...rest,
      ])
      if (series) timeseries[id] = { parameter: series.parameter, units: series.units, values }
    }
    return Object.keys(timeseries).length > 0
      ? { CREEK: { name: 'Simulated creek', tz_offset: 0, timeseries } }
      : {}
  }

  async function answer(request: http.IncomingMessage): Promise<[status: number, body: object]> {
    const url = new URL(request.url ?? '', 'http://127.0.0.1')
    const asked = Object.fromEntries(url.searchParams)
    if (url.pathname === '/nwd') return [200, dataquery(asked)]
    const sent =
      request.method === 'POST' ? ((await json(request)) as { name: string; values: Row[] }) : undefined
    const name = sent?.name ?? asked.name
    const series = store.get(name)
    if (!series) return [404, { message: `The stand-in has only ${[...store.keys()].join(', ')}` }]
    if (!sent) return [200, { name, units: series.units, values: between(name, asked.begin, asked.end) }]
    if (request.headers.authorization !== `apikey ${KEY}`) return [401, { message: 'Wrong key' }]
    for (const row of sent.values) series.rows.set(row[0], row)
    return [200, {}]
  }

  const server = http.createServer(async (request, response) => {
    const [status, body] = await answer(request).catch(() => [400, { message: 'Bad request' }] as const)
    response.writeHead(status).end(JSON.stringify(body))
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  return {
    nwd: `${origin}/nwd`,
    cwms: `${origin}/cwms`,
    key: KEY,
    stop: () => new Promise<void>((resolve) => server.close(() => resolve())),
  }
}
