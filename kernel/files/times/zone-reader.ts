import { FixedOffsetZone, type Zone } from 'luxon'
import { counted } from '../../engine/wording'
import { quote, type Finding, type Findings } from '../findings'
import { LocalClock } from './local-clock'
import { overrules, statedZone, zoneName, type StatedZone } from './zone-names'

const EXAMPLE = "Pass timeZone, such as 'America/Denver' or '-07:00'"

/** Decides whose clock each row was read from: the row's own zone, the file's, the option's, or UTC. */
export class ZoneReader {
  /** Whether some row had no zone from anywhere. */
  assumed = false
  private readonly clocks = new Map<string, LocalClock>()
  private readonly byText = new Map<string, LocalClock | undefined>()
  private readonly seen: StatedZone[] = []
  private readonly skippedHour: Finding
  private readonly loneHour: Finding
  private fallback: LocalClock | undefined

  constructor(
    private readonly stated: StatedZone | undefined,
    private readonly option: Zone | undefined,
    private readonly findings: Findings,
  ) {
    this.skippedHour = findings.kind(
      ({ count }) =>
        `${counted(count, 'time')} in the hour that the clocks skip in spring, read as standard time. A logger that writes such times does not change its clock: pass its fixed offset as timeZone, such as '-07:00'.`,
    )
    this.loneHour = findings.kind(
      ({ count }) =>
        `${counted(count, 'time')} in the hour that the clocks repeat in autumn, which the order of the rows does not settle, read as the first of the two. If the logger does not change its clock, pass its fixed offset as timeZone.`,
    )
  }

  /** The clock for the zone that a row names ('' if none). Undefined if that is a broken offset. */
  clockFor(text: string): LocalClock | undefined {
    if (text === '') return (this.fallback ??= this.clockOf(this.fileZone()))
    if (this.byText.has(text)) return this.byText.get(text)
    const stated = statedZone(text)
    const broken = !stated.zone && /\d/.test(text)
    if (stated.zone && !(this.option && overrules(this.option, stated))) this.seen.push(stated)
    const clock = broken ? undefined : this.clockOf(this.resolve(stated))
    if (this.byText.size < 100) this.byText.set(text, clock)
    return clock
  }

  /** Puts right the repeated hours, once every row has been read. */
  settle(times: Float64Array): void {
    for (const clock of this.clocks.values()) clock.settle(times)
  }

  /** The zone in which to show the times: the user's, else the file's. */
  displayZone(above?: StatedZone): string {
    const zone = this.option ?? above?.zone ?? this.fallback?.zone
    if (zone) return zoneName(zone)
    const [first] = this.seen
    const seasonal = this.clocks.size > 1 && this.seen.every(({ region }) => region === first?.region)
    if (seasonal && first?.region) return first.region
    // Of a summer and a winter offset, standard time is the smaller.
    const [standard] = [...this.clocks.values()]
      .map(({ zone }) => zone)
      .sort((a, b) => a.offset(0) - b.offset(0))
    return standard ? zoneName(standard) : 'UTC'
  }

  private clockOf(zone: Zone): LocalClock {
    const name = zoneName(zone)
    if (!this.clocks.has(name)) this.clocks.set(name, new LocalClock(zone, this.skippedHour, this.loneHour))
    return this.clocks.get(name)!
  }

  private fileZone(): Zone {
    const { stated, option, findings } = this
    this.assumed = !stated && !option
    if (this.assumed) findings.note(`the file states no time zone, so its clock was read as UTC. ${EXAMPLE}.`)
    if (!stated) return option ?? FixedOffsetZone.utcInstance
    const zone = this.resolve(stated)
    if (stated.custom)
      findings.note(
        `the file states no time zone with its times, but ${stated.custom} are in ${stated.text}, and were read so.`,
      )
    else if (option && zoneName(option) !== zoneName(zone))
      findings.note(
        `the clock was read as ${stated.text}, which the file states. timeZone only sets how the times are shown.`,
      )
    return zone
  }

  private resolve(stated: StatedZone): Zone {
    if (this.option && overrules(this.option, stated)) return this.option
    const zone = stated.zone ?? FixedOffsetZone.utcInstance
    if (!stated.certain && this.byText.size < 5)
      this.findings.note(
        stated.zone
          ? `the zone ${quote(stated.text)} was read as ${zoneName(zone)}. If the logger kept another clock, pass timeZone.`
          : `the zone ${quote(stated.text)} is not one that Gaugebook knows, so the clock was read as UTC. ${EXAMPLE}.`,
      )
    return zone
  }
}
