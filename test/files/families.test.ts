import { expect, test } from 'vitest'
import { inspectFile } from '../../kernel/files/inspect'
import { qualifiersOf, read, scratchFile, timesOf, valuesOf } from './scratch'

/** Made-up readings in each maker's layout. Every one is 1.5 at 12:00 UTC and nothing at 12:15. */
const FILES = [
  {
    format: 'Campbell TOA5',
    text: '"TOA5","Mill","CR300"\n"TIMESTAMP","RECORD","Lvl_Avg"\n"TS","RN","ft"\n"","","Avg"\n"2024-03-14 12:00:00",0,1.5\n"2024-03-14 12:15:00",1,"NAN"\n',
    unit: 'ft',
  },
  {
    format: 'HOBO',
    text: '"Plot Title: Mill"\n"#","Date Time, GMT-05:00","Intensity, lum/ft² (LGR S/N: 1, SEN S/N: 1)","Stopped (LGR S/N: 1)"\n1,03/14/24 07:00:00 AM,1.500,\n2,03/14/24 07:15:00 AM,,Logged\n',
    column: 'Intensity',
    unit: 'lum/ft²',
    timeZone: '-05:00',
  },
  {
    format: 'USGS RDB',
    text: '# retrieved: 2024-04-01 09:00:00 EDT\n#    TS   parameter     Description\n#    123       00065     Gage height, feet, [upstream]\nagency_cd\tsite_no\tdatetime\ttz_cd\t123_00065\t123_00065_cd\n5s\t15s\t20d\t6s\t14n\t10s\nUSGS\t01\t2024-03-14 06:00\tMDT\t1.50\tA:e\nUSGS\t01\t2024-03-14 06:15\tMDT\t1.6_Ice\tP\n',
    column: '00065',
    unit: 'feet',
    timeZone: '-06:00',
    qualifiers: [
      ['A', 'e'],
      ['Ice', 'P'],
    ],
  },
  {
    format: 'YSI EXO',
    text: 'sep=,\nKorEXO MEASUREMENT DATA FILE EXPORT\nFILE CREATED:,4/1/2024 9:00:00 AM\n,,MEAN VALUE:,1.5,7\nDate (MM/DD/YYYY),Time (HH:mm:ss),Time (Fract. Sec),ODO % sat,pH\n3/14/2024,12:00:00,0.0,1.5,7\n3/14/2024,12:15:00,0.0,,7\n',
    column: 'ODO % sat',
    unit: '% sat',
  },
  {
    format: 'Solinst',
    text: 'Serial_number:\n1\nLocation:\nMill\nLEVEL\nUNIT: m\nOffset: 0,000000 m\nDate;Time;ms;LEVEL\n2024/03/14;12:00:00;0;1,50\n2024/03/14;12:15:00;0;\n',
    unit: 'm',
  },
  {
    format: 'Solinst XLE',
    text: '<?xml version="1.0" ?>\n<Body_xle><File_info><Date>2024/04/01</Date><Company>A & B</Company></File_info><Ch1_data_header><Identification>LEVEL</Identification><Unit>m</Unit></Ch1_data_header><Data>\n<Log id="1"><Date>2024/03/14</Date><Time>12:00:00</Time><ms>0</ms><ch1>1,50</ch1></Log>\n<Log id="2"><Date>2024/03/14</Date><Time>12:15:00</Time><ms>0</ms><ch1/></Log></Data></Body_xle>',
    unit: 'm',
  },
  {
    format: 'In-Situ',
    text: '"Location Properties"\n"Start Time = 2024-03-14 07:00:00"\n"Time Offset = -05:00:00"\n""\n"Date Time","Resistivity (Ω⋅cm) (42)"\n"2024-03-14 07:00:00","1.5"\n"2024-03-14 07:15:00",""\n',
    column: 'Resistivity',
    unit: 'Ω⋅cm',
    timeZone: '-05:00',
  },
  {
    format: 'In-Situ',
    text: 'Log File Properties\nDate and Time,Note\n3/13/2024 9:00:00 AM,Started\n3/13/2024 9:05:00 AM,Reset\n3/13/2024 9:06:00 AM,Reset\n\nTime Zone: Pacific Standard Time\n\n,Elapsed Time,SN#: 42\nDate and Time,Seconds  ,Depth (ft)  ,\n3/14/2024 5:00:00 AM,0.000,1.5,\n3/14/2024 5:15:00 AM,900.000,,\n',
    unit: 'ft',
    timeZone: 'America/Los_Angeles',
  },
  {
    format: 'Aquarius',
    text: '# Stage.csv generated at 2024-04-01 09:00:00 (UTC+00:00) by AQUARIUS 23\n# UTC offset: (UTC-08:00)\n# Value units: ft\nISO 8601 UTC, Timestamp (UTC-08:00), Value, Approval Level, Grade, Qualifiers\n2024-03-14T12:00:00Z, 2024-03-14 04:00:00, 1.5, Working, 50, "EST, ICE"\n2024-03-14T12:15:00Z, 2024-03-14 04:15:00, , Working, 50, \n',
    unit: 'ft',
    timeZone: '-08:00',
    qualifiers: [['EST', 'ICE'], []],
  },
  {
    format: 'ODM',
    text: '# VariableUnitsAbbreviation: degC\nValueID,DataValue,LocalDateTime,UTCOffset,DateTimeUTC,CensorCode,QualifierCode\n1,1.5,2024-03-14 05:00:00,-7.0,2024-03-14 12:00:00,lt,\n2,,2024-03-14 05:15:00,-7.0,2024-03-14 12:15:00,nc,SM\n',
    unit: 'degC',
    timeZone: '-07:00',
    qualifiers: [['lt'], ['SM']],
  },
  {
    format: 'HydroServer',
    text: '# Site Information:\n# Name: Mill\n#\n# Unit Information:\n# ---\n# Name: Degree Celsius\n# Symbol: degC\n#\nResultTime,Result,ResultQualifiers\n2024-03-14T12:00:00+00:00,1.5,"ICE,PF"\n2024-03-14T12:15:00+00:00,,\n',
    unit: 'degC',
    qualifiers: [['ICE', 'PF'], []],
  },
  {
    format: 'Dataquery table',
    text: '"timestamp","value","quality","tsid","units"\n2024-03-14 12:00:00.000000Z,1.5,3,"A.Elev","FT"\n2024-03-14 12:15:00.000000Z,,5,"A.Elev","FT"\n',
    unit: 'FT',
    quality: [3, 5],
  },
]

test.each(FILES)(
  '$format',
  async ({ format, text, column, unit, timeZone = 'UTC', qualifiers = [[], []], quality = [0, 0] }) => {
    const record = await read(text, { column })
    expect([timesOf(record), valuesOf(record)]).toEqual([
      ['2024-03-14T12:00', '2024-03-14T12:15'],
      [1.5, NaN],
    ])
    expect([record.unit, record.timeZone, qualifiersOf(record), [...record.quality]]).toEqual([
      unit,
      timeZone,
      qualifiers,
      quality,
    ])
    expect(record.warnings.filter((warning) => !/zone|as text/.test(warning))).toEqual([])
    expect((await inspectFile(scratchFile(text), {})).report).toContain(`Format   ${format}`)
  },
)

test("a second site in an RDB download does not run on into the first site's series", async () => {
  const site = (id, value) =>
    `# site ${id}\nagency_cd\tsite_no\tdatetime\t${id}_00060\t${id}_00060_cd\n5s\t15s\t20d\t14n\t10s\nUSGS\t0${id}\t2024-03-1${id}\t${value}\tA\n`
  const record = await read(site(1, 10) + site(2, 20))
  expect(valuesOf(record)).toEqual([10])
  expect(record.warnings.join()).toMatch(/line 8: skipped 1 row under a later header/)
  const second = await read(site(1, 10) + site(2, 20), { column: '2_00060' })
  expect(valuesOf(second)).toEqual([20])
})
