import { Command } from 'commander'
import { expect, onTestFinished, test, vi } from 'vitest'
import { run } from '../../kernel/cli/commands/inspect'
import { withReadFlags } from '../../kernel/cli/read-flags'
import { scratchFile } from './scratch'

/** Runs `gaugebook inspect` on a file with this content. */
async function inspect(content, ...flags) {
  const file = scratchFile(content)
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => log.mockRestore())
  const command = withReadFlags(new Command()).argument('<file>').action(run)
  const error = await command.parseAsync([file, ...flags], { from: 'user' }).then(
    () => undefined,
    ({ message }) => message,
  )
  const printed = log.mock.calls.join('\n').replaceAll(file, 'site.csv')
  log.mockClear()
  return { printed, error }
}

test('prints the format, rows, span, cadence, gaps, columns and warnings', async () => {
  const rows = ['00:00;1,5;a', '00:15;Ice;', '00:30;-9999;', '03:00;2;', '03:15;2,5;'].map(
    (row) => `14.03.2024 ${row}\n`,
  )
  const { printed, error } = await inspect(
    Buffer.from(`Zeit;Temp [°C];Notiz\n${rows.join('')}Ende\n`, 'latin1'),
  )
  expect(error).toBeUndefined()
  expect(printed).toBe(`File     site.csv
Format   semicolon-separated text, Windows-1252
Rows     5
Times    Zeit
Series   Temp [°C] (3 values)
Span     2024-03-14 00:00 to 2024-03-14 03:15 (UTC)
Cadence  15 min (75% of steps)
Gaps     1 longer than 22 min 30 s
         2024-03-14 00:30 to 2024-03-14 03:00 (2 h 30 min)

Column     Unit  Holds    Missing  Lowest  Highest
Zeit             time
Temp [°C]  °C    numbers        2     1.5      2.5
Notiz            text

Warnings
- the file states no time zone, so its clock was read as UTC. Pass --time-zone, such as 'America/Denver' or '-07:00'.
- line 7: skipped 1 row with no readable time, such as "Ende".
- line 3: 1 value given as text, such as "Ice", read as missing with the text as a qualifier.`)
})

test('an ambiguous file still shows its columns, and the error names the flags', async () => {
  const text = 'date,site,a,b\n03/04/2024,A,1,-1\n03/04/2024,B,2,5\n'
  const doubt = await inspect(text)
  expect(doubt.printed).toMatch(/Rows +2[^]*\nb +numbers/)
  expect(doubt.error).toMatch(/Pass --day-first or --month-first\.$/)
  expect((await inspect(text, '--month-first')).error).toMatch(/pass --where "site"="A"\.$/)
  const settled = await inspect(
    text,
    '--month-first',
    '--where',
    'site=A',
    '-c',
    'b',
    '--no-data-value',
    '-1',
    '--time-zone',
    '-07:00',
  )
  expect(settled.printed).toMatch(
    /Series +b \(0 values\)\nSpan +2024-03-04 00:00 .*\(-07:00\)[^]*No warnings/,
  )
})

test('a table without times is described too', async () => {
  expect(await inspect('site,ph\nA,7\n')).toEqual({
    printed: expect.stringMatching(/Rows +1\nTimes +no column of dates/),
    error: undefined,
  })
})
