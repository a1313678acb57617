import { ObservationRecord } from '../../../kernel/engine'

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000]
export const START = Date.UTC(2024, 3, 1)

/** Uniform and normal numbers from a seed. */
export function chanceFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1)
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0
    let bits = Math.imul(state ^ (state >>> 15), state | 1)
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61)
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32
  }
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform())
  return { uniform, normal }
}

/**
 * Simulated sensors: a level, the amplitudes of the daily cycle and of the weather, the effect of a typical storm,
 * the noise and the resolution. `air` is what the sensor reads out of the water, given the daily cycle.
 */
export const SENSORS = {
  'temperature, °C': {
    level: 12,
    daily: 2,
    weather: 2,
    storm: -1.5,
    noise: 0.01,
    step: 0.01,
    air: (sun) => 24 + 9 * sun,
  },
  'temperature, °F': {
    level: 58,
    daily: 3,
    weather: 4,
    storm: -3,
    noise: 0.02,
    step: 0.1,
    air: (sun) => 80 + 16 * sun,
  },
  'conductance, µS/cm': {
    level: 420,
    daily: 8,
    weather: 15,
    storm: -90,
    noise: 0.4,
    step: 0.1,
    air: () => 2,
  },
  'conductance, mS/cm': {
    level: 1.9,
    daily: 0.03,
    weather: 0.08,
    storm: -0.4,
    noise: 0.002,
    step: 0.001,
    air: () => 0.004,
  },
  'ph, ': { level: 7.9, daily: 0.25, weather: 0.08, storm: -0.3, noise: 0.003, step: 0.01 },
  'oxygen, mg/L': { level: 9, daily: 1.3, weather: 0.5, storm: -1, noise: 0.015, step: 0.01 },
  'oxygen, %': { level: 95, daily: 14, weather: 4, storm: -10, noise: 0.15, step: 0.1 },
  'turbidity, NTU': { level: 4, daily: 0.3, weather: 0.5, storm: 120, noise: 0.15, step: 0.01, grainy: 0.04 },
  'stage, m': {
    level: 0.6,
    daily: 0.01,
    weather: 0.04,
    storm: 0.7,
    noise: 0.0007,
    step: 0.001,
    air: () => -0.02,
  },
  'stage, ft': { level: 1204, daily: 0.03, weather: 0.15, storm: 2.5, noise: 0.003, step: 0.01 },
}

/** A river with no faults: a daily cycle under passing clouds, weather, and a storm about once a week. */
export function simulate(
  name,
  {
    seed = 1,
    cadence = 15 * MINUTE,
    days = 60,
    length = Math.round((days * DAY) / cadence),
    ...changes
  } = {},
) {
  const sensor = { rise: 3 * HOUR, ...SENSORS[name], ...changes }
  const { uniform, normal } = chanceFrom(seed)
  const keeps = (memory) => Math.exp(-cadence / memory)
  /** Smooth wandering of about 1, which forgets over `memory`. */
  const wandering = (memory) => {
    const [slow, fast] = [keeps(memory), keeps(memory / 8)]
    let [push, value] = [0, 0]
    return () =>
      (value = fast * value + (1 - fast) * (push = slow * push + Math.sqrt(1 - slow ** 2) * normal()))
  }
  const [weather, cloud] = [wandering(4 * DAY), wandering(4 * HOUR)]
  const [x, y] = [new Float64Array(length), new Float64Array(length)]
  const round = (value) => (sensor.step ? Math.round(value / sensor.step) / (1 / sensor.step) : value)
  const sunAt = (i) => Math.sin((2 * Math.PI * i * cadence) / DAY)
  const [filling, draining] = [keeps(sensor.rise / 2), keeps(4 * sensor.rise)]
  let [rain, runoff] = [0, 0]
  for (let i = 0; i < length; i++) {
    if (uniform() < cadence / (7 * DAY)) rain += 0.3 + 1.4 * uniform()
    runoff = draining * runoff + (1 - filling) * rain
    rain *= filling
    const storm = sensor.storm * runoff
    const cycle = sunAt(i) + 0.15 * cloud() * Math.max(0, sunAt(i))
    // Sediment comes in clouds, so turbid water is noisy water.
    const noise = sensor.noise + (sensor.grainy ?? 0) * storm
    x[i] = START + i * cadence
    y[i] = round(sensor.level + sensor.daily * cycle + sensor.weather * weather() + storm + noise * normal())
  }
  const [parameter, unit] = name.split(', ')
  return { x, y, parameter, unit, sensor, cadence, round, sunAt, normal }
}

export const recordOf = ({ x, y, unit }, options = {}) =>
  new ObservationRecord({ datetimes: x, dataValues: y }, { unit, ...options })

/** A change that a technician would notice on the plot: of the order of the daily swing, and far above the noise. */
const plainly = ({ sensor }) => Math.max(1.5 * sensor.daily, 40 * sensor.noise, 20 * sensor.step)
const lasting = ({ cadence }, time, fewest) => Math.max(fewest, Math.round(time / cadence))

function overwrite(river, at, count, valueAt) {
  for (let i = at; i < at + count; i++) river.y[i] = river.round(valueAt(i))
  return [at, at + count - 1]
}

/** Each puts a fault into a river at a reading, and gives its first and last reading, or nothing if the sensor has no such fault. */
export const FAULTS = {
  spike: (river, at) => overwrite(river, at, 1 + (at % 2), (i) => river.y[i] + 2 * plainly(river)),
  stuck: (river, at) => overwrite(river, at, lasting(river, 14 * HOUR, 14), () => river.y[at - 1]),
  'error code': (river, at) => overwrite(river, at, 1 + (at % 5), () => (at % 2 ? 7999 : -999)),
  noise: (river, at) =>
    overwrite(
      river,
      at,
      lasting(river, 6 * HOUR, 24),
      (i) => river.y[i] + (plainly(river) / 2) * river.normal(),
    ),
  'out of water': (river, at) =>
    river.sensor.air &&
    overwrite(
      river,
      at,
      lasting(river, 30 * HOUR, 8),
      (i) => river.sensor.air(river.sunAt(i)) + river.sensor.noise * river.normal(),
    ),
  step(river, at) {
    const count = Math.min(at, lasting(river, 5 * DAY, 8))
    overwrite(river, at - count, count, (i) => river.y[i] - (plainly(river) * (i - at + count)) / (count - 1))
    return [at - 1, at]
  },
}

/** Puts one of each fault into a river, evenly apart. */
export function withFaults(river) {
  const kinds = Object.entries(FAULTS)
  const faults = kinds.flatMap(([kind, put], k) => {
    const at = Math.round(((k + 0.9 + 0.05 * river.normal()) * river.y.length) / (kinds.length + 1))
    const rows = put(river, at)
    return rows ? [{ kind, rows }] : []
  })
  return { ...river, faults }
}

/** Ways in which other sites differ. Each gives the options of `simulate` for a sensor. */
export const SITUATIONS = {
  'every 15 minutes': () => ({}),
  'every minute': () => ({ cadence: MINUTE, days: 45 }),
  'every 5 minutes': () => ({ cadence: 5 * MINUTE }),
  hourly: () => ({ cadence: HOUR }),
  '10 times as coarse': ({ step }) => ({ step: 10 * step }),
  'not rounded': () => ({ step: 0 }),
  '5 times as noisy': ({ noise }) => ({ noise: 5 * noise }),
  'storms that peak in half an hour': () => ({ rise: HOUR / 2 }),
}
