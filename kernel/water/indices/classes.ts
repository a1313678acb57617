/** Classes of an index, from the lowest. Each includes its upper end, and the index is not rounded first. */
export type Classes = readonly { upTo: number; label: string }[]

const classes = (labels: string[], ends: number[]): Classes =>
  labels.map((label, k) => ({ label, upTo: ends[k] ?? Infinity }))

export const IQA_CLASSES = [
  { upTo: 19, label: 'Péssima', en: 'Very poor', colour: '#8e4fa8' },
  { upTo: 36, label: 'Ruim', en: 'Poor', colour: '#d9412f' },
  { upTo: 51, label: 'Regular', en: 'Fair', colour: '#e9b820' },
  { upTo: 79, label: 'Boa', en: 'Good', colour: '#3aa66a' },
  { upTo: Infinity, label: 'Ótima', en: 'Excellent', colour: '#2b83d0' },
]

export const NSF_CLASSES = classes(['Very bad', 'Bad', 'Medium', 'Good', 'Excellent'], [25, 50, 70, 90])

export const CARLSON_CLASSES = classes(
  ['Ultraoligotrófico', 'Oligotrófico', 'Mesotrófico', 'Eutrófico', 'Hipereutrófico'],
  [30, 40, 50, 70],
)

export const LAMPARELLI_CLASSES = classes(
  ['Ultraoligotrófico', 'Oligotrófico', 'Mesotrófico', 'Eutrófico', 'Supereutrófico', 'Hipereutrófico'],
  [47, 52, 59, 63, 67],
)

/** The allowance is for the noise of arithmetic alone. */
export const classOf = <C extends Classes>(all: C, index: number): C[number] =>
  all.find(({ upTo }) => index <= upTo + 1e-9)!
