export const IONS = ['Ca', 'Mg', 'Na', 'SO4', 'Cl', 'HCO3'] as const

export type Ion = (typeof IONS)[number]

/** Six ions, each in ppm (mg/L). */
export type WaterProfile = Record<Ion, number>

/** The names hide the water of crystallisation: see `Salt.formula`. */
export type SaltName =
  | 'Gypsum (CaSO4)'
  | 'Calcium Chloride (CaCl2)'
  | 'Epsom Salt (MgSO4)'
  | 'Table Salt (NaCl)'
  | 'Baking Soda (NaHCO3)'

/** Grams of each salt, for the whole volume. */
export type SaltAdditions = Record<SaltName, number>

/** A salt, in the form in which it is weighed. */
export interface Salt {
  readonly name: SaltName
  readonly formula: string
  /** g/mol. */
  readonly molarMass: number
  /** mg of each ion in a gram of the salt, which is also ppm for each g/L. */
  readonly yields: Readonly<Partial<WaterProfile>>
  /** g/L, in pure water at room temperature. */
  readonly solubility: number
}

const salt = (
  name: SaltName,
  formula: string,
  molarMass: number,
  yields: Salt['yields'],
  solubility: number,
): Salt => Object.freeze({ name, formula, molarMass, yields: Object.freeze(yields), solubility })

/** The five salts that are dosed. */
export const SALTS: readonly Salt[] = Object.freeze([
  salt('Gypsum (CaSO4)', 'CaSO4·2H2O', 172.17, { Ca: 232.8, SO4: 557.9 }, 2.1),
  salt('Calcium Chloride (CaCl2)', 'CaCl2·2H2O', 147.01, { Ca: 272.6, Cl: 482.3 }, 745),
  salt('Epsom Salt (MgSO4)', 'MgSO4·7H2O', 246.47, { Mg: 98.6, SO4: 389.6 }, 710),
  salt('Table Salt (NaCl)', 'NaCl', 58.44, { Na: 393.4, Cl: 606.6 }, 360),
  salt('Baking Soda (NaHCO3)', 'NaHCO3', 84.01, { Na: 273.6, HCO3: 726.4 }, 96),
])

export const byIon = (amount: (ion: Ion) => number): WaterProfile =>
  Object.fromEntries(IONS.map((ion) => [ion, amount(ion)])) as WaterProfile

export const bySalt = (grams: (salt: Salt, index: number) => number): SaltAdditions =>
  Object.fromEntries(SALTS.map((salt, index) => [salt.name, grams(salt, index)])) as SaltAdditions

/** The water that these additions make, if they all dissolve. */
export const mix = (base: WaterProfile, additions: SaltAdditions, litres: number): WaterProfile =>
  byIon((ion) =>
    SALTS.reduce((ppm, { name, yields }) => ppm + ((yields[ion] ?? 0) * additions[name]) / litres, base[ion]),
  )
