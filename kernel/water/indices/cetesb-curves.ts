/** CETESB publishes its curves as graphs. These are the equations of its spreadsheet, as others have printed them. */
import { PO4_PER_P } from '../samples/parameters'

type Curve = (x: number) => number

/** Each piece holds up to and including its bound. */
const pieces =
  (beyond: number, ...parts: [upTo: number, curve: Curve][]): Curve =>
  (x) =>
    Math.min(100, parts.find(([upTo]) => x <= upTo)?.[1](x) ?? beyond)

/** Coefficients from the constant up. */
const polynomial =
  (...coefficients: number[]): Curve =>
  (x) =>
    coefficients.reduceRight((sum, coefficient) => sum * x + coefficient)

const decay =
  (start: number, rate: number): Curve =>
  (x) =>
    start * Math.exp(-rate * x)

const phosphate = pieces(
  5,
  [1, decay(99, 0.91629)],
  [5, polynomial(57.6, -20.178, 2.1326)],
  [10, decay(19.8, 0.13544)],
)

/** Scores from 0 to 100. Oxygen is in percent of saturation, and phosphorus in mg/L as P. */
export const CETESB_CURVES = {
  od: pieces(
    47,
    [50, polynomial(3, 0.34, 0.008095, 1.35252e-5)],
    [85, polynomial(3, -1.166, 0.058, -3.803435e-4)],
    [100, (s) => 3 + 3.7745 * s ** 0.704889],
    [140, polynomial(3, 2.9, -0.02496, 5.60919e-5)],
  ),
  coliformes: pieces(
    3,
    [1, () => 100],
    [10, (count) => 100 - 33 * Math.log10(count)],
    [1e5, (count) => polynomial(100, -37.2, 3.60743)(Math.log10(count))],
  ),
  ph: pieces(
    3,
    [2, () => 2],
    [4, polynomial(13.6, -10.6, 2.4364)],
    [6.2, polynomial(155.5, -77.36, 10.2481)],
    [7, polynomial(-657.2, 197.38, -12.9167)],
    [8, polynomial(-427.8, 142.05, -9.695)],
    [8.5, polynomial(216, -16)],
    [9, decay(1415823, 1.1507)],
    [10, polynomial(288, -27)],
    [12, polynomial(633, -106.5, 4.5)],
  ),
  dbo: pieces(
    2,
    [5, decay(99.96, 0.1232728)],
    [15, (x) => 104.67 - 31.5463 * Math.log(x)],
    [30, (x) => 4394.91 * x ** -1.99809],
  ),
  nt_total: pieces(
    1,
    [10, polynomial(100, -8.169, 0.3059)],
    [60, (x) => 101.9 - 23.1023 * Math.log(x)],
    [100, decay(159.3148, 0.0512842)],
  ),
  p_total: (phosphorus: number) => phosphate(PO4_PER_P * phosphorus),
  turbidez: pieces(5, [25, polynomial(100.17, -2.67, 0.03775)], [100, decay(84.76, 0.016206)]),
  solidos_totais: pieces(32, [150, polynomial(79.75, 0.166, -0.001088)], [500, polynomial(101.67, -0.13917)]),
}

/** mg/L of oxygen in saturated fresh water, at a temperature in °C and an altitude in metres. */
export const oxygenAtSaturation = (temperature: number, altitude: number): number =>
  polynomial(14.62, -0.3898, 0.006969, -0.00005896)(temperature) * (1 - 0.0000228675 * altitude) ** 5.167
