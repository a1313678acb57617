import type { JSX } from 'preact'
import { useState } from 'preact/hooks'
import type { RatedParameter } from '../../kernel/engine/visits/rating'
import {
  driftOf,
  fieldNamed,
  foulingOf,
  type OffsetPairs,
  type StoredVisit,
} from '../../kernel/engine/visits/visit'
import { Button } from '../controls/button'
import { formatOffset } from '../wording'
import type { CellColumn, CellRow } from './cell-rows'
import { CellTable } from './cell-table'
import type { FieldProps } from './field-types'
import { OWN_LIMITS, readVisit } from './visit-texts'

const time = (key: string, label: string, hint: string): CellColumn => ({
  key,
  label,
  hint,
  size: 146,
  placeholder: 'YYYY-MM-DD hh:mm',
})
const reading = (key: string, label: string, hint: string): CellColumn => ({ key, label, hint, size: 62 })
const yesNo = (key: string, label: string, hint: string): CellColumn => ({
  key,
  label,
  hint,
  choices: { '': '', yes: 'yes', no: 'no' },
})
const PAIRS = 'A number, or up to three pairs of value and offset, as 0: 0; 400: 12'

const COLUMNS: CellColumn[] = [
  time('time', 'Time', 'The last reading to correct is the one at or before this time'),
  reading('before', 'Before', 'What the sensor read before cleaning'),
  reading('after', 'After', 'What the sensor read after cleaning'),
  reading('referenceBefore', 'Meter before', 'What the reference meter read before the cleaning'),
  reading('referenceAfter', 'Meter after', 'What the reference meter read after the cleaning'),
  ...[1, 2, 3].flatMap((n) => [
    reading(`standard${n}`, `Standard ${n}`, 'The true value of a standard'),
    reading(`reading${n}`, `Reading ${n}`, 'What the clean sensor read in that standard'),
  ]),
  reading('fouling', 'Fouling', `The correction itself, in place of the readings. ${PAIRS}`),
  reading('drift', 'Drift', `The correction itself, in place of standards. ${PAIRS}`),
  time('start', 'Start', 'When the sensor was last right, if that is not the visit before'),
  yesNo('cleaned', 'Cleaned', 'No carries the fouling into the next period'),
  yesNo('recalibrated', 'Recalibrated', 'No carries the drift into the next period'),
  { key: 'note', label: 'Remark', size: 140 },
]

/** The columns up to the first standard. The others show on request, or once they hold something. */
const USUAL = 7

const offsetsIn = (name: string, pairs?: OffsetPairs): string[] =>
  pairs?.every(([, offset]) => Number.isFinite(offset))
    ? [`${name} ${pairs.map(([, offset]) => formatOffset(offset)).join(' / ')}`]
    : []

function worksOutTo(row: CellRow): string {
  const numbers = Object.entries(readVisit(row)).filter(([, value]) => typeof value === 'number')
  const visit = Object.fromEntries(numbers) as unknown as StoredVisit
  return [...offsetsIn('fouling', foulingOf(visit)), ...offsetsIn('drift', driftOf(visit))].join(', ')
}

export function VisitsField({ texts, onChange }: FieldProps): JSX.Element {
  const [all, setAll] = useState(false)
  const rows = texts.map((text): CellRow => JSON.parse(text))
  // A column stays while it is being emptied, or the cursor would vanish with it.
  const [used] = useState(() => new Set<string>())
  for (const row of rows) for (const key in row) if (row[key]) used.add(key)
  return (
    <div class="gb-field-block">
      <CellTable
        noun="Visit"
        columns={COLUMNS.filter(({ key }, k) => all || k < USUAL || used.has(key))}
        rows={rows}
        keyOf={(heading) =>
          fieldNamed(heading) ??
          COLUMNS.find(({ label }) => label.toLowerCase() === heading.toLowerCase())?.key
        }
        remark={worksOutTo}
        onChange={(changed) => onChange(changed.map((row) => JSON.stringify(row)))}
      />
      <span class="gb-field">
        <Button label="All columns" look="outlined" pressed={all} onPress={() => setAll(!all)} />
        <span class="gb-quiet">
          A row with only a time starts with a clean sensor. You can paste from a spreadsheet.
        </span>
      </span>
    </div>
  )
}

const RATED: Record<RatedParameter | '' | typeof OWN_LIMITS, string> = {
  '': 'No rating',
  temperature: 'Temperature, °C',
  conductance: 'Specific conductance',
  oxygen: 'Oxygen, mg/L',
  ph: 'pH',
  turbidity: 'Turbidity, FNU',
  [OWN_LIMITS]: 'My own limits',
}

const OWN_FIELDS = [
  ['Limits in units', '0.2 0.5 0.8 2'],
  ['Limits in percent', '3 10 15 30'],
  ['Percent applies above', ''],
]

export function LimitsField({ parameter, texts, invalid, onChange }: FieldProps): JSX.Element {
  const bind = (k: number): object => ({
    value: texts[k],
    'aria-invalid': invalid,
    onInput: (event: Event) => onChange(texts.with(k, (event.currentTarget as HTMLInputElement).value)),
  })
  return (
    <>
      <select aria-label={parameter.label} {...bind(0)}>
        {Object.entries(RATED).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      {texts[0] === OWN_LIMITS &&
        OWN_FIELDS.map(([label, example], k) => (
          <label key={label} class="gb-field">
            {label}
            <input size={example ? 12 : 4} placeholder={example} {...bind(k + 1)} />
          </label>
        ))}
    </>
  )
}
