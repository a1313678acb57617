import { inspect } from 'node:util'
import { describe, expect, it, vi } from 'vitest'
import { ObservationRecord, renderQcReport, Station } from '../../kernel'

const HOUR = 3_600_000
/** Hourly, for June and July 2024 in a zone seven hours behind UTC. */
const variable = (name, options = {}) =>
  new ObservationRecord(
    {
      datetimes: Array.from({ length: 61 * 24 }, (_, i) => Date.parse('2024-06-01T07:00Z') + i * HOUR),
      dataValues: Array(61 * 24).fill(10),
    },
    { name, timeZone: '-07:00', author: 'jo', ...options },
  )
const site = () => new Station([variable('Temp (°C)'), variable('cond')], { name: 'main-street' })
const rowsOf = (html, heading) =>
  [
    ...html
      .split(`<h2>${heading}</h2>`)[1]
      .split('</table>')[0]
      .matchAll(/<tr>(.*?)<\/tr>/g),
  ].map(([, row]) => [...row.matchAll(/<t[dh][^>]*>(.*?)<\/t[dh]>/g)].map(([, cell]) => cell))

describe('Station', () => {
  it('finds a variable whatever the case, with or without its unit, and lists them when it cannot', () => {
    const station = site()
    expect(station.names).toEqual(['Temp (°C)', 'cond'])
    expect([station.get('temp'), station.get('COND')]).toEqual([...station])
    expect(() => station.get('ph')).toThrow('main-street has no variable "ph". It has "Temp (°C)", "cond".')
  })

  it('takes the short names that loggers bury in long ones, unless two share one', () => {
    const long = [['Temp, °F (LGR S/N: 1)'], ['Depth m', 'm'], ['ODO mg/L', 'mg/L'], ['ODO % sat', '% sat']]
    const station = new Station(long.map(([name, unit]) => variable(name, { unit })))
    expect(['temp', 'Temp, °F', 'depth'].map((name) => station.get(name).name)).toEqual([
      long[0][0],
      long[0][0],
      'Depth m',
    ])
    expect(() => station.get('odo')).toThrow('"odo" fits several variables: "ODO mg/L", "ODO % sat".')
  })

  it('refuses records that would share a script, or have no name', () => {
    expect(() => new Station([variable('pH'), variable('PH')])).toThrow(/Two records are named "PH"/)
    expect(() => new Station([variable(undefined)])).toThrow(/Record 1 has no name/)
    expect(() => new Station([])).toThrow(/at least one record/)
    expect(() => new Station(variable('a'))).toThrow(/a list of records/)
  })

  it('gives a warning once if every variable has it, and otherwise names those that do', () => {
    const records = [variable('a', { warnings: ['all', 'one'] }), variable('b', { warnings: ['all'] })]
    expect(new Station(records).warnings).toEqual(['all', 'a: one'])
  })

  it('approves a span in every variable, which later edits then skip', async () => {
    const station = site()
    expect(station.approvedUntil).toBeNull()
    expect(await station.approve('2024-06-01', '2024-07-01', { note: 'June' })).toBe(2 * 721)
    expect(station.approvedUntil).toEqual(new Date('2024-07-01T07:00Z'))
    for (const record of station) {
      await record.select.all().add(1)
      expect([record.dataY[720], record.dataY[721]]).toEqual([10, 11])
    }
    expect(inspect(station)).toMatch(/^main-street: 2 variables, approved until 1 Jul 2024 00:00\n {2}Temp/)
    await station.unapprove(null, null, { note: 'Too soon' })
    expect(station.approvedUntil).toBeNull()
  })

  it('approves in all of them or in none', async () => {
    const station = site()
    await expect(station.approve('June', null)).rejects.toThrow(/approve: from must be a time/)
    await expect(station.approve('2024-07-01', '2024-06-01')).rejects.toThrow(/to is before from/)
    vi.spyOn(station.get('cond'), 'approve').mockRejectedValue(new Error('Interrupted'))
    await expect(station.approve(null, null)).rejects.toThrow('Interrupted')
    expect([...station].map(({ history }) => history.length)).toEqual([0, 0])
  })
})

describe("a station's report", () => {
  it('gives completeness by month, who approved what, and the report of each variable', async () => {
    const station = site()
    await station.get('cond').select.during('2024-06-01', '2024-06-03 23:00').mark('rejected')
    await station.get('temp').select.during('2024-07-31 23:00', null).delete()
    await station.approve('2024-06-01', '2024-07-01', { note: '<June>' })
    await station.get('cond').approve('2024-07-01', '2024-07-10')
    const { html } = await renderQcReport(station)
    expect(rowsOf(html, 'Completeness by month')).toEqual([
      ['Month', 'Temp (°C)', 'cond'],
      ['Jun 2024', '100.0%', '90.0%'],
      ['Jul 2024', '99.8%', '100.0%'],
    ])
    const approvals = rowsOf(html, 'Approvals')
    expect(approvals[1]).toEqual([
      '1 Jun 2024 00:00 to 1 Jul 00:00',
      'jo',
      expect.any(String),
      '&lt;June&gt;',
      'All',
    ])
    expect(approvals.at(-1)).toEqual([
      '1 Jul 2024 00:00 to 10 Jul 00:00',
      'jo',
      expect.any(String),
      '',
      'cond',
    ])
    expect(html.match(/<h2>Steps<\/h2>/g)).toHaveLength(2)
    expect(html).toContain('<title>Quality control of main-street</title>')
  })
})
