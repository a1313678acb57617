import { FixedOffsetZone, IANAZone, type Zone } from 'luxon'
import { quoted } from './wording'

const OFFSET = /^(?:UTC|GMT)?\s*([+\u2212-])(\d{1,2})(?::?([0-5]\d))?$/i

/** The zone for an IANA name or a fixed offset such as '-07:00'. The machine's own zone is never used. */
export function zoneOf(timeZone: string): Zone {
  if (typeof timeZone === 'string') {
    const name = timeZone.trim()
    if (/^(UTC|GMT|Z)$/i.test(name)) return FixedOffsetZone.utcInstance
    const [, sign, hours, minutes = '0'] = OFFSET.exec(name) ?? []
    if (sign && Number(hours) <= 14)
      return FixedOffsetZone.instance((sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)))
    if (!sign) {
      const zone = IANAZone.create(name)
      if (zone.isValid) return zone
    }
  }
  throw new RangeError(
    `timeZone ${quoted(timeZone)} is not known. Use a name such as "America/Denver" or an offset such as "-07:00".`,
  )
}
