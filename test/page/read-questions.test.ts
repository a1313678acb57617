import { expect, test } from 'vitest'
import { SERIES_OPTIONS } from '../../kernel/files/check-call'
import { FIELDS, inForm, optionsOf } from '../../widget/hosts/page/read-questions'

test('the form has a field for every option that a reader may ask for', () => {
  expect([...Object.keys(FIELDS), 'unit', 'author', 'dialect'].sort()).toEqual(
    Object.keys(SERIES_OPTIONS).sort(),
  )
})

test('typed answers become options, and are checked as a call would be', () => {
  const typed = (option, text) => optionsOf({ [option]: { typed: text } })[option]
  expect(typed('where', 'site = A, depth=2')).toEqual({ site: 'A', depth: '2' })
  expect([typed('flagColumn', 'none'), typed('noDataValue', 'NaN'), typed('sheet', ' ')]).toEqual([
    false,
    NaN,
    undefined,
  ])
  expect(() => typed('headerLine', '0')).toThrow('counting from 1')
  expect(() => typed('noDataValue', 'none')).toThrow('is not a number')
  expect(() => typed('timeZone', 'Mars/Olympus')).toThrow('Mars/Olympus')
})

test.each([
  [
    'If that is wrong, pass dayFirst: false.',
    'If that is wrong, set “Order of dates” to “Month first: 12/31”.',
  ],
  [
    'If it stands for no data, pass noDataValue: 7999.',
    'If it stands for no data, set “No-data value” to 7999.',
  ],
  [
    "To keep the second, pass overlap: 'last'.",
    'To keep the second, set “Where files disagree” to “Keep the later”.',
  ],
  ['To read one, pass where: { "site": "A" }.', 'To read one, set “Rows to read” to site = A.'],
  ['pass timeColumn: "UTC".', 'set “Column of times” to UTC.'],
  ['pass timeColumn: ["Date", "Time"].', 'set “Column of times” to Date, Time.'],
  [
    'The column "pass sheet" is odd. Pass sheet as one of: "A".',
    'The column "pass sheet" is odd. Set “Sheet” to one of: "A".',
  ],
])('advice names the field: %s', (message, shown) => expect(inForm(message)).toBe(shown))
