// Made-up readings in layouts that have no plain row of names, or no plain column of times.
import { describe, expect, test } from 'vitest'
import { readTable } from '../../kernel/files'
import { qualifiersOf, read, scratchFile, timesOf, valuesOf, verdictsOf, warningsOf } from './scratch'

const UTC = { timeZone: 'UTC' }
const TIMES = ['2024-03-14T12:00', '2024-03-14T13:00']
const lines = (...rows) => `${rows.join('\n')}\n`
const cnv = (time, start, ...rows) =>
  lines(
    '* Sea-Bird SBE37 Data File:',
    `# name 0 = ${time}: Time`,
    '# name 1 = prdM: Pressure [db]',
    '# name 2 = flag: flag',
    `# start_time = ${start}`,
    '# bad_flag = -9.990e-29',
    '*END*',
    ...rows,
  )

const LAYOUTS = {
  'Solinst .lev': [
    'm',
    lines(
      'Data file for DataLogger.',
      '[Channel 1]',
      ' Identification =LEVEL',
      ' Unit =m',
      '[Data]',
      '2',
      '2024/03/14 12:00:00.0   1.5',
      '2024/03/14 13:00:00.0  -2.25',
      'END OF DATA FILE',
    ),
  ],
  'Diver .MON with a zone and decimal commas': [
    'cm',
    lines(
      '[Logger settings]',
      ' Instrument number =  UTC+1',
      '[Channel 1]',
      ' Identification =PRESSURE',
      ' Range =1750,0  cm',
      '[Data]',
      '2',
      '2024/03/14 13:00:00.0  1,500',
      '2024/03/14 14:00:00.0  -2,250',
    ),
  ],
  'Sea-Bird, by the day of the year': [
    'db',
    cnv('timeJV2', 'Mar 14 2024 12:00:00', ' 74.500000 1.5 0.000e+00', ' 74.541667 -2.25 0.000e+00'),
  ],
  'Sea-Bird, by elapsed seconds': [
    'db',
    cnv('timeS', 'Mar 14 2024 12:00:00 [NMEA time, header]', '0.000 1.5 0', '3600.000 -2.25 0'),
  ],
  'Sea-Bird, with numbers that touch': [
    'db',
    cnv(
      'timeK',
      'Jan 01 2024 00:00:00',
      '  7637328001.500000000  0.000e+00',
      '  763736400-2.25000000  0.000e+00',
    ),
  ],
  'Star-Oddi': [
    '°C',
    lines(
      '#B\tCreated:\t17-05-2024',
      '#7\tDate def.:\tdd-mm-yyyy\t-',
      '##\tSeries\t0\tTemp(°C)\tclRed\t0\tTemp(°C)\t2',
      '1\t14-03-2024 12:00:00\t1.5',
      '2\t14-03-2024 13:00:00\t-2.25',
    ),
  ],
  'an older Star-Oddi': [
    'm',
    lines(
      '#0\tDate-time:\t15.12.2024',
      '#7\tDate def.:\t0\t0',
      '#9\tChannel 1:\tDepth(m)\tDepth(m)\t2\t2',
      '1\t14.03.24 12:00:00\t1,500',
      '2\t14.03.24 13:00:00\t-2,250',
    ),
  ],
  ZRXP: [
    'cm',
    lines('#ZRXPVERSION2206;*;TZMEZ;*;', '#CNAMEW;*;CUNITcm;*;', '202403141300 1.5', '202403141400 -2.25'),
  ],
  Hydrolab: [
    'deg C',
    lines(
      'Log File Name : a',
      '  Time    Temp',
      'HHMMSS   deg C',
      '',
      'Date (DDMMYY) : 140324',
      '120000     1.5',
      '130000   -2.25*',
    ),
  ],
  'commented names and units': [
    'm',
    lines('# YY MM DD hh mm level', '# yr mo dy hr mn m', '2024 03 14 12 00 1.5', '2024 03 14 13 00 -2.25'),
  ],
  'commented names and units over dates': [
    'm',
    lines('# A pond', '#time,level', '#UTC,m', '2024-03-14 12:00,1.5', '2024-03-14 13:00,-2.25'),
  ],
  'YYYYMMDD and an hour, under prose': [
    undefined,
    lines(
      'SOURCE: a, b, c',
      '# STN,YYYYMMDD,   H,   RH',
      '# ',
      ' 260,20240314,   12,  1.5',
      ' 260,20240314,   13,-2.25',
    ),
  ],
  'year, day and decimal hour': [
    'm',
    lines('Year\tDoY\tHour\tlevel', '-\t-\t-\tm', '2024\t74\t12.0\t1.5', '2024\t74\t13.0\t-2.25'),
  ],
  "ERDDAP's units, of which some are numbers": [
    '1e-3',
    lines('time,salinity', 'UTC,1e-3', '2024-03-14T12:00:00Z,1.5', '2024-03-14T13:00:00Z,-2.25'),
  ],
  'bare numbers under prose with commas': [
    undefined,
    lines('Mill Creek, Utah', 'YR MNTH DY HR level', '2024 03 14 12 1.5', '2024 03 14 13 -2.25'),
  ],
  'the date in one cell, between spaces': [
    undefined,
    lines('Year Mnth Day Hr\tlevel', '2024 03 14 12\t1.5', '2024 03 14 13\t-2.25'),
  ],
  'year, m and d': [undefined, lines('Year,m,d,Time,level', '2024,3,14,12:00,1.5', '2024,3,14,13:00,-2.25')],
  "Campbell's labels": [
    undefined,
    lines('Year_RTM,Day_RTM,Hour_Minute_RTM,level', '2024,74,1200,1.5', '2024,74,1300,-2.25'),
  ],
  'hours before millimetres of rain': [
    undefined,
    lines('Date,Hour,mm', '2024-03-14,12,1.5', '2024-03-14,13,-2.25'),
  ],
  'bare digits for date and time': [undefined, lines('20240314;120000;1.5', '20240314;130000;-2.25')],
  'names in pieces between spaces': [
    'm',
    lines('Date & Time Level (m)', '2024-03-14 12:00 1.5', '2024-03-14 13:00 -2.25'),
  ],
  'one name for date and time': [
    undefined,
    lines('Date and Time,level', '2024-03-14,12:00,1.5', '2024-03-14,13:00,-2.25'),
  ],
  'a date on its own line, above spaces': [
    undefined,
    lines('Time Level', '14/03/2024', '12:00 1.5', '13:00 -2.25'),
  ],
  'a remark that is as wide as the header': [
    undefined,
    lines('# Time: local, see notes', 'time,v', '2024-03-14 12:00,1.5', '2024-03-14 13:00,-2.25'),
  ],
  'Star-Oddi, in quotes': [
    'm',
    lines(
      '#9\tChannel 1:\tDepth(m)\tDepth(m)',
      '"1"\t"14.03.2024 12:00:00"\t"1.5"',
      '"2"\t"14.03.2024 13:00:00"\t"-2.25"',
    ),
  ],
  'one sensor a row': [
    'm',
    lines(
      'Time,Sensor,Reading,Units',
      '2024-03-14 12:00,Level,1.5,m',
      '2024-03-14 12:00,Temp,9,C',
      '2024-03-14 13:00,Level,-2.25,m',
    ),
  ],
  'year and decimal day': [undefined, lines('year,doy,level', '2024,74.5,1.5', '2024,74.54167,-2.25')],
  'a date on its own line': [undefined, lines('Time,Level', 'Date: 2024-03-14', '12:00,1.5', '13:00,-2.25')],
  'times in single quotes': [
    'psu',
    lines("'time PST', salt [psu]", "'2024-03-14 04:00:00', 1.5", "'2024-03-14 05:00:00', -2.25"),
  ],
  'one variable a row': [
    undefined,
    lines(
      'Time,Record Type,Level,Tilt',
      '9s (time not set),Level,7,',
      '2024-03-14 12:00,Level,1.5,',
      '2024-03-14 12:30,Tilt,,',
      '2024-03-14 13:00,Level,-2.25,',
    ),
  ],
}

describe.each(Object.entries(LAYOUTS))('%s', (name, [unit, text]) => {
  test.each([
    ['as written', text],
    ['with CRLF, as UTF-16', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ])('%s', async (_, content) => {
    const record = await read(content, name.endsWith(' a row') ? { column: 'Level' } : {})
    expect([timesOf(record), valuesOf(record), record.unit]).toEqual([TIMES, [1.5, -2.25], unit])
  })
})

test('a day of the year runs over New Year, and hour 24 is the next midnight', async () => {
  const times = ['2023-12-31T23:00', '2024-01-01T00:00']
  expect(timesOf(await read(cnv('timeJ', 'Dec 31 2023 23:00:00', '365.958333 1 0', '1.000000 2 0')))).toEqual(
    times,
  )
  expect(
    timesOf(await read(lines('Year,DoY,Hour,v', '2023,365,23,1', '2023,366,0,2', '2023,366,1,3'))),
  ).toEqual(times)
  expect(timesOf(await read(lines('YYYYMMDD,HH,v', '20231231,23,1', '20231231,24,2')))).toEqual(times)
})

test("NDBC's nines are missing only where they cannot be readings", async () => {
  const text = lines(
    '#YY MM DD hh mm WDIR WSPD PRES',
    '#yr mo dy hr mn degT m/s hPa',
    '2024 03 14 12 00 99 99.0 999.0',
    '2024 03 14 13 00 999 MM 9999.0',
  )
  const columns = await Promise.all(['WDIR', 'WSPD', 'PRES'].map((column) => read(text, { column })))
  expect(columns.map(valuesOf)).toEqual([
    [99, NaN],
    [NaN, NaN],
    [999, NaN],
  ])
})

test.each([
  ['level,second,minute,hour,day,month,year', '1.5,30,15,12,14,3,2024', '12:15:30'],
  ['min,hour,day,month,year,level', '15,12,14,3,2024,1.5', '12:15'],
  ['Año,Mes,Día,Hora,Minuto,level', '2024,3,14,12,15,1.5', '12:15'],
  ['YYYY,MM,DD,HH24,MI,level', '2024,3,14,12,15,1.5', '12:15'],
  ['Year,DOY,DecHour,level', '2024,74,12.75,1.5', '12:45'],
  ['Date,HE,level', '2024-03-14,12,1.5\n2024-03-14,13,1.5', '12:00'],
  ['Date,Hour,level,minutes', '2024-03-14,12,1.5,40', '12:00'],
  ['Date,H,level', '2024-03-14,45,1.5\n2024-03-14,47,1.5', '00:00'],
  ['date time [a] level', '2024-03-14 12:00 7 1.5', '12:00'],
  ['Date,Hour,mm,level', '2024-03-14,12,15,1.5', '12:00'],
])('the parts of a time in %s', async (header, row, clock) =>
  expect(timesOf(await read(lines(header, row), { column: 'level' }))[0]).toBe(`2024-03-14T${clock}`),
)

test('a year and a month are timed at its first day', async () => {
  expect((await readTable(scratchFile(lines('year,month,q', '2024,1,1.5')))).rows).toEqual([
    { year: 2024, month: 1, q: 1.5 },
  ])
  expect(timesOf(await read(lines('year,month,q', '2024,1,1.5', '2024,2,1.6')))).toEqual([
    '2024-01-01T00:00',
    '2024-02-01T00:00',
  ])
})

test('rows of a variable that is spelt in two ways are not left out in silence', async () => {
  const text = lines('time,variable,value', '2024-03-14,Level,1', '2024-03-15,level,2', '2024-03-15,Temp,9')
  expect(warningsOf(await read(text, { column: 'Level', ...UTC }))).toEqual([
    expect.stringContaining('line 3: left out 1 row with "level"'),
  ])
})

test('short years come first where that makes the days follow each other', async () => {
  expect(
    timesOf(await read(lines('t,v', '21/06/30 23:00,1', '21/07/01 00:00,2', '21/07/01 01:00,3')))[0],
  ).toBe('2021-06-30T23:00')
})

test('local and UTC times that contradict each other get a warning', async () => {
  const warned = async (utc) =>
    warningsOf(await read(lines('DateTime,TimeOffset,DateTimeUTC,v', `2025-05-07 19:00,-8:00,${utc},1`)))
  expect(await warned('2025-05-08 03:00')).toEqual([])
  expect(await warned('2025-05-07 11:00')).toEqual([expect.stringContaining('contradict each other')])
})

describe('above the table', () => {
  const under = (top, value = 1) =>
    read(lines(top, 'time,v', `2024-01-14 05:00,${value}`, '2024-01-14 06:00,12'))

  test.each([
    'Site: Mill, Time zone: UTC-07:00, Datum: local',
    ',Log Setup Time Zone,Mountain Standard Time',
    '# UTC offset (hours): -7',
    '# GMT offset [min] = -420',
    '* TZ=America/Denver',
    'Logger initialized: 2024-01-10 10:00:00 (UTC-7)',
    'All times are reported in MST.',
    '# All times Mountain Standard Time',
    'Logger: 12,Clock: GMT-7',
    'lat,lon,utc_offset_seconds,timezone\n40,-105,-25200,Denver\n',
    'Fuseau horaire : Heure normale des Rocheuses',
  ])('the zone in %j', async (top) => expect(timesOf(await under(top))[0]).toBe('2024-01-14T12:00'))

  test.each([
    'Westeuropäische Normalzeit/Westeuropäische Sommerzeit',
    'West-Europa (standaardtijd)',
    'Hora estándar romance',
  ])('%s', async (name) => expect((await under(`Time Zone: ${name}`)).timeZone).toBe('Europe/Berlin'))

  test.each(['Report generated in UTC', 'Computer time zone: CET', 'Data are in feet'])(
    'no zone in %j',
    async (top) =>
      expect(warningsOf(await under(top))).toEqual([expect.stringContaining('states no time zone')]),
  )

  test.each([
    ['# missing values are indicated by -999.000', -999],
    ['# -99.9 = no data', -99.9],
    ['Missing data are coded as 9999.', 9999],
    ['# _FillValue: 1e20', 1e20],
    ['Fehlwert: -777', -777],
    ['# NaN value: -99.99', -99.99],
    ['# -888 or -999 mean no data', -888],
  ])('the no-data value in %j', async (top, value) => {
    const record = await under(top, value)
    expect([valuesOf(record), warningsOf(record)[1]]).toEqual([
      [NaN, 12],
      expect.stringContaining('read as missing'),
    ])
  })

  test('a count of missing values is none', async () =>
    expect(valuesOf(await under('# Missing values: 12'))).toEqual([1, 12]))
})

describe('numbers that no instrument gives', () => {
  const column = async (values, options?) =>
    valuesOf(await read(lines('time,v', ...values.map((value, k) => `2024-03-1${k},${value}`)), options))

  test.each([-1e10, 1.79e308, -3.4028235e38, 9.96921e36, 9.99e35, 1e30, -2147483648, 999999999])(
    '%d is missing',
    async (value) => {
      expect(await column([12, value])).toEqual([12, NaN])
      expect(await column([12, value], { noDataValue: NaN })).toEqual([12, value])
    },
  )

  test('a short run of nines gets a warning only where it stands alone', async () => {
    const warned = async (other) =>
      warningsOf(await read(lines('time,v', `2024-03-14,${other}`, '2024-03-15,999.9'), UTC))
    expect([await warned(12), await warned(995)]).toEqual([
      [expect.stringContaining('noDataValue: 999.9')],
      [],
    ])
  })

  test.each([[[3e9, 1e10]], [[12, 4.7e13]], [[1e8, 1e10, 1e12]], [[-4e8, -1e10]], [[1e10]], [[12, 1e9]]])(
    '%j are readings',
    async (values) => expect(await column(values)).toEqual(values),
  )
})

describe('flags', () => {
  const flagged = (header, cells, options?) =>
    read(lines(`time,${header}`, `2024-03-14,${cells}`), { column: 'Temp', ...UTC, ...options })

  test.each([
    ['Temp,F_Temp,pH,F_pH', '1.5,<-3> [STS] (CSM),7,<0>', ['<-3>', 'CSM', 'STS'], 'rejected'],
    ['Temp,F_Temp,pH,F_pH', '1.5,<0>,7,<-3>', [], 'okay'],
    ['Temp (°C),pH,Temp_flag,pH_flag', '1.5,7,E,X', ['E'], ''],
    ['Temp,pH,TempQC', '1.5,7,4', ['4'], ''],
    ['Temp,pH,Temp_qc_agg', '1.5,7,3', ['3'], 'questionable'],
    ['Temp,SYM', '1.5,B', ['B'], ''],
    ['Temp,pH,Quality', '1.5,7,Bad', ['Bad'], 'rejected'],
    ['Temp,Flag,pH,Flag', '1.5,A,7,B', ['A'], ''],
    ['pH,Flag,Temp', '7,A,1.5', [], ''],
    ['Temp,lead,flag', '1.5,7,<', [], ''],
    ['Temp,Temp_F', '1.5,34.7', [], ''],
    ['Temp,Temp_F', '5,41', [], ''],
    ['Temp,sinal', '1.5,<LQ', ['<LQ'], ''],
    ['Temp,x', '1.5,<', ['<'], ''],
    ['Temp,pH,Temp_quality_control', '1.5,7,4', ['4'], ''],
    ['Temp,TempRangeQF,TempFinalQF', '1.5,,1', ['1'], 'rejected'],
    ['Temp,qc_status', '1.5,rejected', ['rejected'], 'rejected'],
    ['Temp,sensor_flag', '1.5,X', ['X'], ''],
    ['Temp,is_valid', '1.5,False', ['invalid'], 'rejected'],
    ['Temp,Temp_flag', '1.5,False', [], ''],
    ['Temp,battery_status,site_code', '1.5,low,A', [], ''],
    ['Temp,F_Temp,isSWMP', '1.5,see log,P', ['see log'], ''],
  ])('%s: %s', async (header, cells, qualifiers, verdict) => {
    const record = await flagged(header, cells)
    expect([qualifiersOf(record), verdictsOf(record)]).toEqual([[qualifiers], [verdict]])
  })

  test('a legend above the table gives verdicts', async () => {
    const rows = ['time,v,v_qc', '2024-03-14,1,1', '2024-03-15,1,3.0', '2024-03-16,1,4']
    for (const legend of [
      '# QC flags: 1 good, 3 probably bad, 4 bad',
      '# Quality\n# 1 = good\n# 3 = suspect\n# 4 = bad',
    ])
      expect(verdictsOf(await read(lines(legend, ...rows)))).toEqual(['okay', 'questionable', 'rejected'])
  })

  test('flags named in the second row of a header', async () => {
    const text = lines('Date,Level,,Flow,', ',Mean,Qual,Mean,Qual', '2024-03-14,1.5,130,20,140')
    expect(qualifiersOf(await read(text, { column: 'Flow' }))).toEqual([['140']])
  })

  test("flags that could be any column's get a warning", async () => {
    expect(warningsOf(await flagged('Temp,pH,sonde_flag', '1.5,7,X'))).toEqual([
      expect.stringContaining('"sonde_flag" looks like flags, and was not read'),
    ])
    expect(warningsOf(await flagged('Temp,pH,sonde_flag', '1.5,7,X', { flagColumn: false }))).toEqual([])
  })

  test('flagColumn names any other, or none', async () => {
    expect(verdictsOf(await flagged('Temp,Check', '1.5,suspect', { flagColumn: 'check' }))).toEqual([
      'questionable',
    ])
    expect(qualifiersOf(await flagged('Temp,SYM', '1.5,B', { flagColumn: false }))).toEqual([[]])
  })
})

describe('a file that is like no other', () => {
  const ODD = lines('LOGGER 7', 'when~depth', 'x~y', '14|03|24 12h00~1.5', '14|03|24 13h00~-2.25')
  const OPTIONS = { delimiter: '~', headerLine: 2, firstDataLine: 4, timeFormat: '%d|%m|%y %Hh%M', ...UTC }

  test('fails with the lines that were taken, and the options', () =>
    expect(read(ODD)).rejects.toThrow(
      /\nThe header: .*\nThe first row of data: line \d, ".*\nIf that is wrong, pass headerLine, firstDataLine, names or delimiter/,
    ))

  test('is read with them', async () => {
    const record = await read(ODD, OPTIONS)
    expect([timesOf(record), valuesOf(record), record.name, record.warnings]).toEqual([
      TIMES,
      [1.5, -2.25],
      'depth',
      [],
    ])
    expect((await readTable(scratchFile(ODD), OPTIONS)).rows[1]).toEqual({
      when: new Date(`${TIMES[1]}Z`),
      depth: -2.25,
    })
  })

  test.each([[{}], [{ timeFormat: '%Y %j %H%M' }]])(
    'names give a header to bare numbers, with %j',
    async (more) => {
      const names = ['id', 'year', 'doy', 'hhmm', 'level (m)']
      const record = await read(lines('101,2024,74,1200,1.5', '101,2024,74,1300,-2.25'), { names, ...more })
      expect([timesOf(record), valuesOf(record), record.unit]).toEqual([TIMES, [1.5, -2.25], 'm'])
    },
  )

  test('in another encoding', async () => {
    const bytes = Buffer.concat([
      Buffer.from('time,'),
      Buffer.from('908588ca', 'hex'),
      Buffer.from('\n2024-03-14,1\n'),
    ])
    expect((await read(bytes, { encoding: 'shift_jis' })).name).toBe('水位')
  })

  test.each([
    [{ headerLine: 9 }, /headerLine is 9, but the file has no such line/],
    [{ headerLine: 0 }, /counting from 1/],
    [{ delimiter: 'tab' }, /one character/],
    [{ encoding: 'klingon' }, /an encoding's name/],
    [{ timeFormat: 'dd/MM/yyyy' }, /% codes/],
    [{ timeFormat: '%Y-%m' }, /no column fits the timeFormat/],
  ])('%j is refused', (options, message) => expect(read(ODD, options)).rejects.toThrow(message))
})
