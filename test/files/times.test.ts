import { describe, expect, onTestFinished, test } from 'vitest'
import { read, timesOf, valuesOf, warningsOf } from './scratch'

const rows = (header, ...times) => `${header}\n${times.map((time, i) => `${time},${i + 1}.5\n`).join('')}`
const UTC = { timeZone: 'UTC' }

describe('ways of writing a time', () => {
  test.each([
    ['time,v', '2024-03-14T13:45:00', '2024-03-14T14:00:00'],
    ['time,v', '2024/3/14 13:45', '2024/3/14 14:00'],
    ['time,v', '3/14/2024 1:45 PM', '3/14/2024 2:00 PM'],
    ['time,v', '03/14/24 01:45:00pm', '03/14/24 02:00:00pm'],
    ['time,v', '3/14/2024 1:45\u202fp. m.', '3/14/2024 2 p.m.'],
    ['time,v', '14.03.2024 13.45', '14.03.2024 14.00'],
    ['time,v', '14-03-2024 13h45', '14-03-2024 14h00'],
    ['time,v', '14-Mar-24 13:45', '14-MAR-24 14:00'],
    ['time,v', '14Mar2024:13:45:00', '14Mar2024 1400'],
    ['time,v', '14 März 2024 13:45', '14 mars 2024 14:00'],
    ['time,v', '"Thursday, March 14, 2024 1:45 PM"', 'Thu Mar 14 14:00:00 2024'],
    ['time,v', '20240314T134500Z', '20240314 1400'],
    ['time,v', '202403141345', '202403141400'],
    ['time,v', '2024-03-14 06:45:00-07:00', '2024-03-14 19:30:00+0530'],
    ['time,v', '2024-03-14 06:45 MST', '2024-03-14 08:00 MDT'],
    ['time,v', '２０２４-03-14 13:45', "'2024-03-14 14:00"],
    ['time,v', '45365.57292', '45365.583333333'],
    ['timestamp,v', '1710423900', '1710424800'],
    ['timestamp,v', '1710423900000', '1710424800000'],
    ['Date,Time,v', '3/14/2024,1:45:00 PM', '3/14/2024,2:00:00 PM'],
    ['Time,Date,v', '13:45,2024-03-14', '14:00,2024-03-14'],
    ['Date,Time,v', '2024-03-14 00:00:00,13:45', '2024-03-14 00:00:00,14:00'],
    ['Date,Time,v', '20240314,1345', '20240314,1400'],
    ['Date,Time,v', '45365,0.572917', '45365,0.583333'],
    ['Date,Time,AM/PM,v', '3/14/2024,1:45,PM', '3/14/2024,2:00,PM'],
    ['Date,Time,AM/PM,v', '3/14/2024,145,PM', '3/14/2024,200,PM'],
    ['Date Time,AM/PM,v', '3/14/2024 1:45,PM', '3/14/2024 2:00,PM'],
    ['AM/PM,Date,Time,v', 'PM,3/14/2024,1:45', 'PM,3/14/2024,2:00'],
    ['shift,time,v', 'AM,2024-03-14 13:45', 'AM,2024-03-14 14:00'],
    ['Date,Site,Collection Time,v', '2024-03-14,A,1345', '2024-03-14,A,1400'],
    ['time,v', '2024-03-14T06:45-07:00', '2024-03-14T07:00-07:00'],
    ['time,v', '2024-03-14T13:45Z', '2024-03-14T07-07:00'],
    ['time,v', '2024-03-14 10:45-03', '2024-03-14 14-00-00'],
    ['year,month,day,hour,minute,v', '2024,3,14,13,45', '2024,3,14,14,0'],
    ['Year,DOY,HHMM,v', '2024,74,1345', '2024,74,1400'],
    ['datetime,tz_cd,v', '2024-03-14 08:45,EST', '2024-03-14 10:00,EDT'],
    ['local time,UTC offset,v', '2024-03-14 06:45,-7', '2024-03-14 19:30,5.5'],
  ])('%s: %s', async (header, ...times) => {
    const record = await read(rows(header, ...times), UTC)
    expect(timesOf(record)).toEqual(['2024-03-14T13:45', '2024-03-14T14:00'])
    expect(valuesOf(record)).toEqual([1.5, 2.5])
  })

  test('midnight, noon and 24:00', async () => {
    const times = [
      '1/31/2024 12:00 AM',
      '1/31/2024 12:30 AM',
      '1/31/2024 12:00 PM',
      '1/31/2024 12:30 PM',
      '1/31/2024 24:00',
    ]
    expect(timesOf(await read(rows('time,v', ...times)))).toEqual([
      '2024-01-31T00:00',
      '2024-01-31T00:30',
      '2024-01-31T12:00',
      '2024-01-31T12:30',
      '2024-02-01T00:00',
    ])
  })

  test('parts of a second', async () => {
    const record = await read(
      rows('time,v', '2024-01-01 00:00:00.25', '2024-01-01 00:00:00.500000', '2024-01-01 00:00:00.7499'),
    )
    expect([...record.dataX].map((time) => time % 1000)).toEqual([250, 500, 750])
    expect((await read(rows('Date,Time,ms,v', '2024-01-01,00:00:00,125'))).dataX[0] % 1000).toBe(125)
  })

  test('a time that does not exist is skipped, never rolled over', async () => {
    const bad = [
      '2023-02-29 00:00',
      '2023-02-28 25:00',
      '2023-02-28 10:61',
      '2023-13-01 00:00',
      '2023-02-28 10:00+99:00',
    ]
    const record = await read(
      rows('time,v', ...Array.from({ length: 6 }, (_, hour) => `2023-02-28 0${hour}:00`), ...bad),
      UTC,
    )
    expect(record.dataX.length).toBe(6)
    expect(warningsOf(record)).toEqual([
      'site.csv, lines 8-12: skipped 5 rows with no readable time, such as "2023-02-29 00:00,7.5".',
    ])
  })

  test('the time of a daily maximum is not the time of the row', async () => {
    expect(timesOf(await read(rows('date,time of max,v', '2024-03-14,13:45')))).toEqual(['2024-03-14T00:00'])
  })

  test('timeColumn chooses among several', async () => {
    const text = rows('start,end,v', '2024-03-14 00:00,2024-03-14 01:00')
    expect(timesOf(await read(text))).toEqual(['2024-03-14T00:00'])
    expect(timesOf(await read(text, { timeColumn: 'END' }))).toEqual(['2024-03-14T01:00'])
    expect(timesOf(await read(rows('d,x,c,v', '2024-03-14,a,930'), { timeColumn: ['d', 'c'] }))).toEqual([
      '2024-03-14T09:30',
    ])
  })

  test('elapsed seconds are not taken for dates', async () => {
    await expect(read(rows('time,v', 0, 60, 120))).rejects.toThrow(
      /line 2: "0" in column "time" is not a date/,
    )
  })
})

describe('day or month first', () => {
  const doubtful = rows('date,v', '03/04/2024', '04/04/2024')

  test('is an error if nothing settles it, and an option then', async () => {
    await expect(read(doubtful)).rejects.toThrow(
      'line 2: "03/04/2024" could be 3 April or 4 March. Pass dayFirst',
    )
    expect(timesOf(await read(doubtful, { dayFirst: true }))[0]).toBe('2024-04-03T00:00')
    expect(timesOf(await read(doubtful, { dayFirst: false }))[0]).toBe('2024-03-04T00:00')
  })

  test('is settled by a date far down the file, or by the header', async () => {
    const late = rows('time,v', ...Array(3000).fill('03/04/2024 00:00'), '13/04/2024 00:00')
    expect(timesOf(await read(late))[0]).toBe('2024-04-03T00:00')
    expect(timesOf(await read(doubtful.replace('date', 'Date (MM/DD/YYYY)')))[0]).toBe('2024-03-04T00:00')
  })

  test('is day first with dots, and says so', async () => {
    const record = await read(doubtful.replaceAll('/', '.'), UTC)
    expect(timesOf(record)[0]).toBe('2024-04-03T00:00')
    expect(record.warnings).toEqual([expect.stringMatching(/read day first/)])
  })

  test('is refused if the file or the option contradicts itself', async () => {
    await expect(read(rows('date,v', '13/04/2024', '04/14/2024'))).rejects.toThrow(
      /line 3: "04\/14\/2024" has the month first, but other dates/,
    )
    await expect(read(rows('date,v', '04/12/2024', '04/13/2024'), { dayFirst: true })).rejects.toThrow(
      /but dayFirst is true/,
    )
  })

  test('is neither when a short year comes first', async () => {
    const record = await read(rows('time,v', '17/01/13 23:00', '17/01/14 00:00', '17/01/14 01:00'))
    expect(timesOf(record)[1]).toBe('2017-01-14T00:00')
  })
})

describe('zones', () => {
  const denver = { timeZone: 'America/Denver' }
  const night = (...clocks) => rows('time,v', ...clocks.map((clock) => `2024-11-03 ${clock}`))
  const hours = (record) => timesOf(record).map((time) => time.slice(11))

  test("with none the clock is UTC, whatever the machine's zone, and a warning says so", async () => {
    const { TZ } = process.env
    onTestFinished(() => void (TZ === undefined ? delete process.env.TZ : (process.env.TZ = TZ)))
    process.env.TZ = 'Pacific/Chatham'
    const record = await read(rows('time,v', '3/14/2024 13:45'))
    expect([timesOf(record), record.timeZone]).toEqual([['2024-03-14T13:45'], 'UTC'])
    expect(record.warnings).toEqual([
      expect.stringMatching(/states no time zone, so its clock was read as UTC. Pass timeZone/),
    ])
  })

  test.each([
    ['"Date Time, GMT-07:00",v', '-07:00'],
    ['Time (MST),v', '-07:00'],
    ['time_mst,v', '-07:00'],
    ['Time (America/Phoenix),v', 'America/Phoenix'],
    ['# Time zone: UTC-7\ntime,v', '-07:00'],
    ['time,v\nMST,degC', '-07:00'],
  ])('a file states one: %j', async (header, timeZone) => {
    const record = await read(rows(header, '2024-07-01 00:00'))
    expect([timesOf(record), record.timeZone, record.warnings]).toEqual([['2024-07-01T07:00'], timeZone, []])
  })

  test('the option does not move times whose zone the file states', async () => {
    const record = await read(rows('Time (GMT-07:00),v', '2024-07-01 00:00'), denver)
    expect([timesOf(record), record.timeZone]).toEqual([['2024-07-01T07:00'], 'America/Denver'])
    expect(record.warnings).toEqual([expect.stringMatching(/read as GMT-07:00, which the file states/)])
  })

  test('the option does decide what CST and an unknown name mean', async () => {
    const text = rows('Time (CST),v', '2024-07-01 12:00')
    expect(hours(await read(text, UTC))).toEqual(['18:00'])
    expect(hours(await read(text, { timeZone: 'Asia/Shanghai' }))).toEqual(['04:00'])
    const unknown = rows('Time zone: Heure locale\ntime,v', '2024-07-01 12:00')
    expect((await read(unknown)).warnings).toEqual([
      expect.stringMatching(/"Heure locale" is not one that Gaugebook knows/),
    ])
    expect(hours(await read(unknown, denver))).toEqual(['18:00'])
  })

  test.each([
    ['in order', ['00:30', '01:00', '01:30', '01:00', '01:30', '02:00'], [1.5, 2.5, 3.5, 4.5, 5.5, 6.5]],
    ['newest first', ['02:00', '01:30', '01:00', '01:30', '01:00', '00:30'], [6.5, 5.5, 4.5, 3.5, 2.5, 1.5]],
    [
      'sorted by the clock',
      ['00:30', '01:00', '01:00', '01:30', '01:30', '02:00'],
      [1.5, 2.5, 4.5, 3.5, 5.5, 6.5],
    ],
  ])('the repeated autumn hour is resolved by row order: %s', async (_, clocks, values) => {
    const record = await read(night(...clocks), denver)
    expect(hours(record)).toEqual(['06:30', '07:00', '07:30', '08:00', '08:30', '09:00'])
    expect(valuesOf(record)).toEqual(values)
  })

  test('a row logged twice in that hour does not begin its second pass', async () => {
    expect(hours(await read(night('01:00', '01:00', '01:30', '01:00', '01:30'), denver))).toEqual([
      '07:00',
      '07:00',
      '07:30',
      '08:00',
      '08:30',
    ])
  })

  test('a logger that ignores daylight saving is noticed, in spring and in autumn', async () => {
    const spring = await read(rows('time,v', '2024-03-10 01:30', '2024-03-10 02:30'), denver)
    expect(hours(spring)).toEqual(['08:30', '09:30'])
    expect(spring.warnings).toEqual([
      expect.stringMatching(/line 3: 1 time in the hour that the clocks skip.*fixed offset/),
    ])
    expect((await read(night('00:30', '01:30', '02:30'), denver)).warnings).toEqual([
      expect.stringMatching(/line 3: .*clocks repeat/),
    ])
  })

  test('an unknown option is refused', async () => {
    await expect(read(night('00:00'), { timeZone: 'Mountain' })).rejects.toThrow(
      /timeZone "Mountain" is not known/,
    )
    await expect(read(night('00:00'), { timezone: 'UTC' })).rejects.toThrow(
      /no option "timezone". Its options are .*timeZone/,
    )
    await expect(read(night('00:00'), { dayFirst: 'yes' })).rejects.toThrow(
      'dayFirst must be true or false, not "yes"',
    )
  })
})
