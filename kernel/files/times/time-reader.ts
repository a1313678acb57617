import type { Zone } from 'luxon'
import { counted } from '../../engine/wording'
import { ByteRow } from '../bytes/byte-row'
import { halfWidth } from '../bytes/decode-text'
import { quote, type Finding, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import { meansNothing } from '../values/number-text'
import { Stamp, type Row, type Sheet, type StoredCell } from '../bytes/sheet'
import { holdsSpans, noteContraryClocks, noteDottedClock, SPAN } from './clock-doubts'
import { ClockPattern } from './clock-pattern'
import { DateAbove } from './date-above'
import { ambiguousDate, findDateOrder, readings } from './date-order'
import {
  calendarDay,
  clockMs,
  DAY_MS,
  dayOf,
  fullYear,
  monthNumber,
  splitClock,
  splitDate,
  type DateOrder,
  type WrittenDate,
} from './date-text'
import type { LocalClock } from './local-clock'
import { daysTextToMs, numericDate } from './numeric-dates'
import { OrderEvidence } from './order-evidence'
import type { TimeColumns } from './time-columns'
import { statedZone, zoneInName, type StatedZone } from './zone-names'
import { ZoneReader } from './zone-reader'

interface TimeOptions {
  zone?: Zone
  dayFirst?: boolean
  /** Whether dates that nothing settles are taken day first, with a warning. Otherwise they are an error. */
  usuallyDayFirst?: boolean
  /** Whether a date with an empty time of day is midnight. Otherwise it is not a time. */
  dateAlone?: boolean
}

const numberIn = (text: string): number => (text === '' ? NaN : Number(halfWidth(text).replace(',', '.')))

/** Reads each row's instant from its time columns. */
export class TimeReader {
  private readonly zones: ZoneReader
  private readonly zoneColumn: number | undefined
  private readonly clockless: Finding
  private readonly above: DateAbove | undefined
  private readonly spans: boolean
  private readonly pattern = new ClockPattern()
  /** What the last row read in full gave; the pattern's rows share them. */
  private day = NaN
  private timeOfDay = NaN
  private zoneText = ''
  private dateText: string | undefined
  private clock: { text: string; of: LocalClock | undefined } | undefined
  /** Samples of one day repeat its date. */
  private split: { text: string; date: WrittenDate | undefined } | undefined
  private readonly evidence: OrderEvidence

  static async open(
    sheet: Sheet,
    layout: Layout,
    columns: TimeColumns,
    options: TimeOptions,
    findings: Findings,
  ): Promise<TimeReader> {
    const written = !columns.numeric && !columns.format && columns.day === undefined
    const order = written ? await findDateOrder(sheet, layout, columns.date, options, findings) : undefined
    const name = quote(layout.columns[columns.date].name)
    if (columns.numeric === 'serial')
      findings.note(`the numbers in ${name} were read as a spreadsheet's serial dates.`)
    if (columns.numeric === 'epoch')
      findings.note(`the numbers in ${name} were read as Unix times, counted from 1970 in UTC.`)
    if (columns.numeric === 'month') findings.note(`the months in ${name} were timed at their first day.`)
    for (const column of columns.onceUnread ?? [])
      findings.correction(`${quote(layout.columns[column].name)} is now read as a part of the time`)
    noteDottedClock(layout, columns, findings)
    noteContraryClocks(layout, columns, findings)
    return new TimeReader(sheet, layout, columns, options, findings, order)
  }

  private constructor(
    private readonly sheet: Sheet,
    private readonly layout: Layout,
    private readonly columns: TimeColumns,
    private readonly options: TimeOptions,
    private readonly findings: Findings,
    readonly order: DateOrder | undefined,
  ) {
    const headers = [columns.date, columns.clock?.column].flatMap(
      (column) => layout.columns[column ?? -1] ?? [],
    )
    const named = headers.map(({ name, unit = '' }) => zoneInName(`${name} ${unit}`)).find(Boolean)
    // Beside DateTimeUTC, a column of offsets belongs to the local time.
    this.zoneColumn = named?.zone?.offset(0) === 0 ? undefined : columns.zone
    this.zones = new ZoneReader(named ?? layout.zone, options.zone, findings)
    this.evidence = new OrderEvidence(
      sheet,
      order,
      options.dayFirst ?? (options.usuallyDayFirst && order !== 'ymd' ? order === 'dmy' : undefined),
    )
    this.spans = holdsSpans(layout, columns, findings)
    if (columns.clock && columns.day === undefined && !layout.typed) this.above = new DateAbove(findings)
    this.clockless = findings.kind(
      ({ count }) => `${counted(count, 'date')} with no time of day, read as midnight.`,
    )
  }

  /**
   * The row's instant in epoch milliseconds, or NaN. `index` is where the caller will store it. `headerZone`
   * is for a row under a later header that names another zone.
   */
  read(row: Row, index: number, headerZone = ''): number {
    const { date, clock, addends } = this.columns
    let ms = NaN
    const own = clock ? row.cell(date) : ''
    if (row instanceof ByteRow && (!clock || own === this.dateText))
      ms = this.pattern.read(row, clock ? clock.column : date)
    if (Number.isNaN(ms)) ms = this.readInFull(row)
    if (this.above?.follows(own, ms, row.line) === false) return NaN
    this.timeOfDay = ms
    ms += this.day
    for (const addend of addends) ms += Math.round(numberIn(row.text(addend.column) || '0') * addend.ms)
    if (Number.isNaN(ms)) return NaN
    let text = this.zoneText
    if (text === '' && this.zoneColumn !== undefined && meansNothing((text = row.text(this.zoneColumn))))
      text = ''
    text ||= headerZone
    if (this.clock?.text !== text) this.clock = { text, of: this.zones.clockFor(text) }
    return this.clock.of ? this.clock.of.instant(ms, index, row.line) : NaN
  }

  /**
   * Whether rows that differ from the last one read only in their time of day are as far from it as their clocks
   * are. `first` is that row's time of day, and `last` the last one's. If so, they count as read.
   */
  continuesTo(first: number, last: number): boolean {
    const isDated = !this.columns.clock || this.dateText !== undefined
    if (!isDated || !this.pattern.isLearnt || first !== this.timeOfDay || !this.clock?.of?.isSteady(this.day))
      return false
    this.above?.follows(this.dateText!, last, 0)
    return true
  }

  get zoneAssumed(): boolean {
    return this.zones.assumed
  }

  /** To be called with a row that is not wanted, whose date may serve the rows below it. */
  passOver(row: Row): void {
    this.above?.follows(row.cell(this.columns.date), NaN, row.line)
  }

  /** Settles what needs every row, and returns the zone in which to show the times. */
  finish(times: Float64Array): string {
    this.evidence.check(this.findings)
    this.zones.settle(times)
    const stored = this.sheet.zones?.[this.columns.date]
    const above: StatedZone | undefined = this.layout.zone ?? (stored ? statedZone(stored) : undefined)
    return this.zones.displayZone(above)
  }

  /** Sets `day` and `zoneText`, and returns the time of day. */
  private readInFull(row: Row): number {
    const { date, clock, meridiem, format } = this.columns
    this.pattern.forget()
    this.dateText = undefined
    this.zoneText = ''
    const own = row.cell(date)
    if (format) {
      const written = format.read(format.columns.map((column) => row.text(column)).join(' '))
      ;[this.day, this.zoneText] = [written?.clock ?? NaN, written?.zone ?? '']
      return 0
    }
    const rest = this.readDate(row, own === '' && this.above ? this.above.cell : own)
    if (Number.isNaN(this.day)) return NaN
    if (!clock) return rest === '' ? 0 : this.readClock(row, date, rest)
    this.day = Math.floor(this.day / DAY_MS) * DAY_MS
    if (row instanceof ByteRow && this.columns.day === undefined) this.dateText = row.text(date) || undefined
    const text = row.text(clock.column)
    if (this.options.dateAlone && own !== '' && meansNothing(text)) {
      this.clockless.add(row.line)
      return 0
    }
    if (clock.kind === 'text' || text.includes(':')) return this.readClock(row, clock.column, text)
    const number = numberIn(text)
    if (clock.kind === 'hhmm') {
      const half = meridiem === undefined ? undefined : row.text(meridiem)[0]?.toLowerCase()
      return Number.isInteger(number) && number >= 0
        ? clockMs(Math.floor(number / 100), number % 100, 0, 0, half)
        : NaN
    }
    const ms = clock.kind === 'days' ? daysTextToMs(text) : Math.round(number * 3600) * 1000
    if (meridiem !== undefined) return this.readClock(row, clock.column, text)
    return ms >= 0 && ms <= DAY_MS ? ms : NaN
  }

  private readClock(row: Row, column: number, text: string): number {
    const { meridiem } = this.columns
    const start = this.spans ? text.replace(SPAN, '$1') : text
    const written = splitClock(meridiem === undefined ? start : `${start} ${row.text(meridiem)}`)
    if (!written) return NaN
    this.zoneText = written.zone
    if (row instanceof ByteRow && meridiem === undefined)
      this.pattern.learn(row, column, written.ms, written.meridiem)
    return written.ms
  }

  /** Sets `day`, and returns the text that follows the date. */
  private readDate(row: Row, cell: StoredCell): string {
    const { numeric, month, day, clock, meridiem } = this.columns
    // A time that needs its AM or PM is read as text is.
    if (cell instanceof Stamp && (clock || meridiem === undefined)) {
      this.day = Math.abs(cell.clock) <= 8e15 ? cell.clock : NaN
      if (cell.utc) this.zoneText = 'Z'
      if (this.sheet.serialEpoch) this.evidence.addDateCell(cell.clock)
      return ''
    }
    const text = String(cell)
    if (day === undefined && this.split?.text !== text) this.split = { text, date: splitDate(text) }
    const written = this.split?.date
    if (written) this.day = this.dayOf(written, text, row.line)
    else if (day !== undefined) {
      const year = fullYear(numberIn(text))
      const count = /^\d+([.,]0*)?$/.test(row.text(day)) ? numberIn(row.text(day)) : NaN
      const ordinal =
        calendarDay(year, 1, 1) - DAY_MS + (clock ? count * DAY_MS : daysTextToMs(row.text(day)))
      // The last half hour of a year is often timed at hour 0 of the day after its last.
      const isEnd = ordinal === calendarDay(year + 1, 1, 1) && clock && numberIn(row.text(clock.column)) === 0
      if (month !== undefined)
        this.day = calendarDay(year, Number(row.text(month)) || monthNumber(row.text(month)), count)
      else this.day = isEnd || new Date(ordinal).getUTCFullYear() === year ? ordinal : NaN
    } else {
      // A workbook may hold some of its dates as bare serials, having lost their format.
      const kind =
        numeric ??
        (typeof cell === 'number' && cell > 10_000 && this.sheet.serialEpoch ? 'serial' : undefined)
      this.day = kind ? numericDate(text, kind, this.sheet.serialEpoch) : NaN
      if (kind === 'epoch') this.zoneText = 'Z'
    }
    return written?.rest ?? ''
  }

  private dayOf(date: WrittenDate, text: string, line: number): number {
    const order = date.order ?? (this.order === 'ymd' && !date.shortYear ? undefined : this.order)
    const { only, ambiguous } =
      date.order || order === 'ymd' ? { only: order, ambiguous: false } : readings(date)
    if (!order && ambiguous) throw ambiguousDate(this.sheet, line, text, date)
    const day = dayOf(date, order ?? only ?? 'dmy')
    if (ambiguous) this.evidence.addAmbiguous(day)
    else if (only && order && !date.order) this.evidence.addDecisive(only, day, text, line)
    if (date.shortYear && day > Date.now() + 366 * DAY_MS)
      this.findings.note(
        'two-digit years up to 68 were read as 20xx, which puts some dates in the future. If they are 19xx, write the years in full.',
      )
    return day
  }
}
