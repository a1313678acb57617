/** The quantities that the library knows, each with the one unit in which it is held. */

export interface Parameter {
  key: string
  unit: string
  pt: string
  en: string
  /** Other names of its column, besides its labels. */
  aliases: string[]
  /** What is physically possible. Anything else is refused, never mended. */
  range: [low: number, high: number]
  /** What a laboratory may write in its unit without changing it, as in mg Pb/L. In lower case. */
  symbols?: string[]
  /** What the mass is counted as, and the factor from each other way of counting it. */
  basis?: { name: string; from: Record<string, number> }
}

export const PO4_PER_P = 3.066
export const NO3_PER_N = 4.427

const AS_P = { name: 'P', from: { po4: 1 / PO4_PER_P } }
const asN = (from: Record<string, number> = {}): Parameter['basis'] => ({ name: 'N', from })

const parameter = (
  key: string,
  unit: string,
  pt: string,
  en: string,
  aliases = '',
  more: Partial<Parameter> = {},
): Parameter => ({
  key,
  unit,
  pt,
  en,
  aliases: aliases.split(' ').filter(Boolean),
  range: [0, Infinity],
  ...more,
})

/** In mg/L. One that is not named as dissolved is a total. */
const substance = (key: string, symbols: string, pt: string, en: string, aliases = ''): Parameter =>
  parameter(key, 'mg/L', pt, en, key.includes('_') ? aliases : `${key}_total total_${en} ${aliases}`, {
    symbols: symbols.split(' '),
  })

const ALL: Parameter[] = [
  parameter('ph', '', 'pH', 'pH', '', { range: [0, 14] }),
  parameter('od', 'mg/L', 'Oxigênio dissolvido', 'Dissolved oxygen', 'do', {
    range: [0, 40],
    symbols: ['o2'],
  }),
  parameter('od_sat', '%', 'Saturação de oxigênio', 'Oxygen saturation', 'do_sat', { range: [0, 600] }),
  parameter(
    'dbo',
    'mg/L',
    'DBO',
    'BOD',
    'dbo5 dbo_5 dbo_5_20 dbo5_20 bod5 demanda_bioquimica_de_oxigenio biochemical_oxygen_demand',
    { symbols: ['o2'] },
  ),
  parameter(
    'coliformes',
    '/100 mL',
    'Coliformes termotolerantes',
    'Thermotolerant coliforms',
    'fc coliformes_fecais fecal_coliforms faecal_coliforms',
  ),
  parameter('e_coli', '/100 mL', 'E. coli', 'E. coli', 'ecoli escherichia_coli'),
  parameter('turbidez', 'NTU', 'Turbidez', 'Turbidity'),
  parameter(
    'temperatura',
    '°C',
    'Temperatura da água',
    'Water temperature',
    'temp temperature temp_agua water_temp',
    { range: [-5, 50] },
  ),
  parameter('temp_change', '°C', 'Variação de temperatura', 'Temperature change', '', { range: [-50, 50] }),
  parameter('p_total', 'mg/L', 'Fósforo total', 'Total phosphorus', 'ptotal total_p', { basis: AS_P }),
  parameter('po4', 'mg/L', 'Fosfato', 'Phosphate', 'p_ortofosfato ortofosfato orthophosphate', {
    basis: { name: 'PO4', from: { p: PO4_PER_P } },
  }),
  parameter('nt_total', 'mg/L', 'Nitrogênio total', 'Total nitrogen', 'n_total ntotal total_n tn', {
    basis: asN(),
  }),
  parameter('n_nitrato', 'mg/L', 'Nitrato-N', 'Nitrate-N', 'nitrato nitrate n_no3 no3_n', {
    basis: asN({ no3: 1 / NO3_PER_N }),
  }),
  parameter('no3', 'mg/L', 'Nitrato como NO3', 'Nitrate as NO3', '', {
    basis: { name: 'NO3', from: { n: NO3_PER_N } },
  }),
  parameter('n_nitrito', 'mg/L', 'Nitrito-N', 'Nitrite-N', 'nitrito nitrite n_no2 no2_n', {
    basis: asN({ no2: 1 / 3.284 }),
  }),
  parameter(
    'amonia',
    'mg/L',
    'Nitrogênio amoniacal',
    'Ammonia-N',
    'ammonia n_amoniacal nitrogenio_amoniacal_total n_nh3 nh3_n n_nh4 nh4_n',
    { basis: asN({ nh3: 1 / 1.216, nh4: 1 / 1.288 }) },
  ),
  parameter('ntk', 'mg/L', 'Nitrogênio Kjeldahl', 'Kjeldahl nitrogen', 'nkjeldahl tkn', { basis: asN() }),
  parameter('solidos_totais', 'mg/L', 'Sólidos totais', 'Total solids', 'residuo_total'),
  parameter(
    'tds',
    'mg/L',
    'Sólidos dissolvidos totais',
    'Total dissolved solids',
    'sdt solidos_dissolvidos dissolved_solids',
  ),
  parameter(
    'solidos_suspensos',
    'mg/L',
    'Sólidos suspensos totais',
    'Total suspended solids',
    'sst tss suspended_solids',
  ),
  parameter('condutividade', 'µS/cm', 'Condutividade', 'Conductivity', 'ec conducao condutividade_eletrica'),
  parameter('salinidade', '‰', 'Salinidade', 'Salinity'),
  parameter('clorofila', 'µg/L', 'Clorofila a', 'Chlorophyll a', 'chla chl_a chlorophyll'),
  parameter('secchi', 'm', 'Transparência', 'Secchi depth', 'sd'),
  parameter('cor', 'mg Pt/L', 'Cor verdadeira', 'True colour', 'true_color'),
  parameter('cianobacterias', 'cel/mL', 'Cianobactérias', 'Cyanobacteria', 'densidade_de_cianobacterias'),
  parameter('biovolume_cianobacterias', 'mm³/L', 'Biovolume de cianobactérias', 'Cyanobacterial biovolume'),
  parameter('vazao', 'm³/s', 'Vazão', 'Discharge', 'flow', { range: [-Infinity, Infinity] }),
  parameter('altitude_m', 'm', 'Altitude', 'Elevation', '', { range: [-500, 7000] }),
  parameter('latitude', '°', 'Latitude', 'Latitude', 'lat', { range: [-90, 90] }),
  parameter('longitude', '°', 'Longitude', 'Longitude', 'lon long lng', { range: [-180, 180] }),
  substance('fenois', 'c6h5oh', 'Fenóis totais', 'Phenols'),
  substance('aluminio_dissolvido', 'al', 'Alumínio dissolvido', 'Dissolved aluminium', 'dissolved_aluminum'),
  substance('antimonio', 'sb', 'Antimônio', 'Antimony'),
  substance('arsenio', 'as', 'Arsênio', 'Arsenic'),
  substance('bario', 'ba', 'Bário', 'Barium'),
  substance('berilio', 'be', 'Berílio', 'Beryllium'),
  substance('boro', 'b', 'Boro', 'Boron'),
  substance('cadmio', 'cd', 'Cádmio', 'Cadmium'),
  substance('chumbo', 'pb', 'Chumbo', 'Lead'),
  substance('cianeto_livre', 'cn', 'Cianeto livre', 'Free cyanide'),
  substance('cloreto', 'cl', 'Cloreto', 'Chloride', 'cloretos'),
  substance('cloro_residual', 'cl cl2', 'Cloro residual total', 'Residual chlorine'),
  substance('cobalto', 'co', 'Cobalto', 'Cobalt'),
  substance('cobre_dissolvido', 'cu', 'Cobre dissolvido', 'Dissolved copper'),
  substance('cromo', 'cr', 'Cromo', 'Chromium'),
  substance('ferro_dissolvido', 'fe', 'Ferro dissolvido', 'Dissolved iron'),
  substance('fluoreto', 'f', 'Fluoreto', 'Fluoride'),
  substance('litio', 'li', 'Lítio', 'Lithium'),
  substance('manganes', 'mn', 'Manganês', 'Manganese'),
  substance('mercurio', 'hg', 'Mercúrio', 'Mercury'),
  substance('niquel', 'ni', 'Níquel', 'Nickel'),
  substance('prata', 'ag', 'Prata', 'Silver'),
  substance('selenio', 'se', 'Selênio', 'Selenium'),
  substance('sulfato', 'so4 so42', 'Sulfato', 'Sulfate'),
  substance('sulfeto_h2s', 'h2s', 'H2S não dissociado', 'Undissociated H2S', 'h2s'),
  substance('uranio', 'u', 'Urânio', 'Uranium'),
  substance('vanadio', 'v', 'Vanádio', 'Vanadium'),
  substance('zinco', 'zn', 'Zinco', 'Zinc'),
  substance('surfactantes', 'las', 'Surfactantes (LAS)', 'Surfactants', 'las'),
  ...['qi', 'iqa', 'iet', 'iet_carlson', 'iet_lamparelli', 'nsfwqi', 'valor'].map((key) =>
    parameter(key, '', key, key, '', { range: [-Infinity, Infinity] }),
  ),
]

export const PARAMETERS: ReadonlyMap<string, Parameter> = new Map(ALL.map((entry) => [entry.key, entry]))

/** Their faults cost a point on the map, not the sample. */
export const isCoordinate = (key: string): boolean => key === 'latitude' || key === 'longitude'
