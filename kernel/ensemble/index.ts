export type { Figure } from '../figures/charts/figure'
export { marginalDensities, type MarginalDensitiesOptions } from './marginal-densities'
export { type EnsembleOptions, plotEnsemble } from './plot-ensemble'
