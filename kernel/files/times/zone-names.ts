import { FixedOffsetZone, IANAZone, type Zone } from 'luxon'
import { fold } from './date-text'
import { windowsRegion } from './windows-zones'

/** A zone that a file names. */
export interface StatedZone {
  text: string
  /** Absent if the name is not one we know. */
  zone?: Zone
  certain: boolean
  /** Whose times are always in this zone, where the file itself does not say. */
  custom?: string
  /** For a North American abbreviation, the region that alternates between it and its summer or winter form. */
  region?: string
}

/** Hours east of UTC. */
const OFFSETS: Record<string, number> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, MEZ: 1, CEST: 2, MESZ: 2, EET: 2, EEST: 3 },
  ...{ NST: -3.5, NDT: -2.5, AST: -4, ADT: -3, EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6 },
  ...{ PST: -8, PDT: -7, AKST: -9, AKDT: -8, HST: -10, HDT: -9, SST: -11, CHST: 10, BRT: -3, SAST: 2 },
  ...{ AWST: 8, ACST: 9.5, ACDT: 10.5, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, JST: 9, KST: 9, BST: 1 },
}

/** The same letters in China, Arabia, Bangladesh and Singapore. */
const OTHER_MEANINGS: Record<string, number> = { CST: 8, AST: 3, BST: 6, SST: 8 }

const REGIONS: [RegExp, string][] = [
  [/^e[sd]t$/, 'America/New_York'],
  [/^c[sd]t$/, 'America/Chicago'],
  [/^m[sd]t$/, 'America/Denver'],
  [/^p[sd]t$/, 'America/Los_Angeles'],
  [/^ak[sd]t$/, 'America/Anchorage'],
  [/^a[sd]t$/, 'America/Halifax'],
  [/^(ces?t|mes?z)$/, 'Europe/Berlin'],
]

const regionOf = (name: string): string | undefined =>
  REGIONS.find(([pattern]) => pattern.test(fold(name)))?.[1]

function offsetMinutes(text: string): number | undefined {
  const match = /^(?:UTC|GMT)? ?([-+]?) ?(\d\d?)(?:(\.\d+)|:?(\d\d)(?::00)?)?$/i.exec(text)
  if (!match) return undefined
  const minutes = Number(match[2] + (match[3] ?? '')) * 60 + Number(match[4] ?? 0)
  if (minutes > 14 * 60 || Number(match[4]) > 59 || !Number.isInteger(minutes)) return undefined
  return match[1] === '-' ? 0 - minutes : minutes
}

/** Reads an offset (-07:00, GMT-7, -7.0), an abbreviation, an IANA name or one of Windows' names for a zone. */
export function statedZone(written: string): StatedZone {
  const text = written
    .replace(/^\((?!\d)(.*)\)$/, '$1')
    .replaceAll('−', '-')
    .trim()
  const code = text.toUpperCase()
  const minutes = Object.hasOwn(OFFSETS, code) ? OFFSETS[code] * 60 : offsetMinutes(text.replace(',', '.'))
  if (minutes !== undefined) {
    const zone = FixedOffsetZone.instance(minutes)
    // -300 could as well count minutes, and -420 surely does.
    const certain = !/^[-+]?\d{3}$/.test(text)
    return { text, zone: certain || minutes % 15 === 0 ? zone : undefined, certain, region: regionOf(text) }
  }
  if (text.includes('/') && IANAZone.isValidZone(text))
    return { text, zone: IANAZone.create(text), certain: true }
  if (/^coordinated universal time$/i.test(text))
    return { text, zone: FixedOffsetZone.utcInstance, certain: true }
  // Windows calls a region by its winter name all year, so these do not say whether the logger's clock changed.
  const region = windowsRegion(text)
  return { text, zone: region ? IANAZone.create(region) : undefined, certain: false }
}

/** Whether the `timeZone` option decides how to read the clock. If not, it only sets how times are shown. */
export function overrules(option: Zone, stated: StatedZone): boolean {
  return (
    !stated.certain || option.offset(Date.UTC(2020, 0)) === OTHER_MEANINGS[stated.text.toUpperCase()] * 60
  )
}

/** The zone in a column's name: 'Date Time, GMT-08:00', 'Date-Time (EST)', 'DateTimeUTC'. */
export function zoneInName(name: string): StatedZone | undefined {
  // The sign of Etc/GMT+7 is the opposite of GMT+7's.
  const posix = /\bEtc\/GMT[-+]\d\d?/i.exec(name)?.[0]
  if (posix) return statedZone(posix)
  const words = name
    .replace(/([a-z])([A-Z]{3})/g, '$1 $2')
    .replace(/_(?![A-Z][a-z])/g, ' ')
    .replace(/[‐-―]|minus ?(?=\d)/gi, '-')
    .replace(/plus ?(?=\d)/gi, '+')
  const offset = /(?:\b(?:UTC|GMT) ?|[([])[-+−] ?\d\d?(?:\.\d+|:?\d\d)?/i.exec(words)?.[0]
  if (offset) return statedZone(offset.replace(/^[([]/, ''))
  // R turns GMT-07:00 and GMT+07:00 alike into GMT.07.00. A lone .1 only tells two names apart.
  const signless = /\b(?:UTC|GMT)[ .]*(?!1\b|[0 .:]+(?!.*\d))\d\d?(?:[ .:]?[034][05])?\b/i.exec(words)?.[0]
  if (signless) return { text: signless, certain: false }
  const region = /\b[A-Z][a-z]+\/[A-Z][\w/]+/i.exec(name)?.[0]
  if (region && IANAZone.isValidZone(region)) return statedZone(region)
  const spelt = statedZone(/\(([^()]+ time)\)/i.exec(name)?.[1] ?? '')
  if (spelt.zone) return spelt
  // 'West' and 'wet' describe a gauge far more often than they name Portugal's zone, and 'est.' is estimated.
  const codes = words
    .replace(/\b[Ee]st\.(?=[\s)]|$)/, '')
    .split(/[^\p{L}]+/u)
    .filter((word) => word.length > 2 && word.toUpperCase() in OFFSETS && !/^[Ww]es?t$/.test(word))
  if (codes.length === 0) return undefined
  const stated = statedZone(codes[0])
  if (/^WES?T$/.test(codes[0])) stated.certain = false
  // 'EST/EDT' is a clock that changes with the seasons.
  if (codes.length > 1 && stated.region)
    return { text: codes.join('/'), zone: IANAZone.create(stated.region), certain: stated.certain }
  return stated
}

/** A zone as the `timeZone` option spells it: 'UTC', '-07:00' or 'America/Denver'. */
export function zoneName(zone: Zone): string {
  if (!zone.isUniversal) return zone.name
  return zone.offset(0) === 0 ? 'UTC' : zone.formatOffset(0, 'short')
}
