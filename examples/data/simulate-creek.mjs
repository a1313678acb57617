// Prints simulated-creek.csv: two months of 15-minute readings from a creek that does not exist.
// README.md in this folder lists the faults. The seed is fixed, so the output never changes.

const MINUTE = 60_000
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR
const STEP = 15 * MINUTE

/** A time in 2024 on the logger's clock, such as '06-01 00:00'. */
const at = (text) => Date.parse(`2024-${text.replace(' ', 'T')}Z`)
const start = at('06-01 00:00')

let seed = 20240601
const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())

/** Noise of standard deviation 1 that remembers its past for about `memory` ms, as weather does. */
function wander(memory) {
  const kept = Math.exp(-STEP / memory)
  let value = 0
  return () => (value = kept * value + Math.sqrt(1 - kept ** 2) * normal())
}

/** A storm hydrograph between 0 and 1: a rise of a few hours, then a recession of a day or two. */
function storm(time, begins) {
  const hours = Math.max(0, (time - at(begins)) / HOUR)
  return 1.4 * (1 - Math.exp(-((hours / 3) ** 2))) * Math.exp(-hours / 18)
}

/** The creek as it really was. */
function simulate() {
  const [weather, groundwater, cloud] = [wander(20 * DAY), wander(30 * DAY), wander(6 * DAY)]
  const rows = []
  for (let time = start; time < at('08-01 00:00'); time += STEP) {
    const summer = (time - start) / (61 * DAY)
    const daily = (peakHour) => Math.cos((2 * Math.PI * (time - peakHour * HOUR)) / DAY)
    const runoff = storm(time, '06-12 15:00') + 0.6 * storm(time, '07-18 19:00')
    const sun = (1 + 0.12 * cloud()) * (1 - 0.6 * Math.min(1, runoff))
    const temp = 11 + 5 * summer + 0.8 * weather() + 2.3 * sun * daily(16) - 1.5 * runoff + 0.01 * normal()
    // Snowmelt gives way to mineral-rich groundwater, rain dilutes it, and algae draw it down by day.
    const baseflow = 335 + 75 * (1 - Math.exp(-1.6 * summer)) + 4 * groundwater()
    const cond = baseflow * (1 - 0.3 * runoff) - 6 * sun * daily(17) + 0.35 * normal()
    // Saturation at about 1,400 m above sea level, and photosynthesis on top of it.
    const oxygen = 0.845 * (468 / (31.6 + temp)) + 0.75 * sun * daily(13) + 0.015 * normal()
    const stage = 0.32 + 0.3 * Math.exp(-2 * summer) + 0.4 * runoff + 0.008 * daily(5) + 0.001 * normal()
    rows.push({ time, temp, cond, do: oxygen, stage })
  }
  return rows
}

/** The creek as its sensors reported it. */
function addFaults(rows) {
  const during = (from, to = from) => rows.filter(({ time }) => time >= at(from) && time <= at(to))
  const set = (column, value, from, to) => during(from, to).forEach((row) => (row[column] = value))
  const foul = (column, error, from, to) => {
    for (const row of during(from, to)) row[column] += (error * (row.time - at(from))) / (at(to) - at(from))
  }

  set('cond', 188.4, '06-05 14:15')
  set('cond', 521.7, '06-20 03:30')
  set('cond', 207.6, '07-27 16:45')
  set('cond', during('06-24 08:00')[0].cond, '06-24 08:00', '06-26 19:45')
  foul('cond', -32, '07-01 10:00', '07-15 10:00')
  foul('do', -0.9, '07-01 10:00', '07-15 10:00')
  set('temp', 24.81, '06-17 11:30')
  set('temp', 7999, '07-09 19:00', '07-09 23:45')
  for (const column of ['temp', 'cond', 'do']) {
    set(column, -9999, '06-08 10:00', '06-08 10:30')
    set(column, -9999, '07-22 00:30', '07-22 01:45')
  }
  const lost = new Set(during('07-22 02:00', '07-24 10:45'))
  return rows.filter((row) => !lost.has(row))
}

const decimals = { temp: 2, cond: 1, do: 2, stage: 3 }
const lines = addFaults(simulate()).map((row) => [
  new Date(row.time).toISOString().slice(0, 16).replace('T', ' '),
  ...Object.entries(decimals).map(([column, places]) =>
    row[column].toFixed(row[column] === -9999 ? 0 : places),
  ),
])
console.log([['datetime', ...Object.keys(decimals)], ...lines].join('\n'))
