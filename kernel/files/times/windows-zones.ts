import { fold } from './date-text'

/** Regions by the names that Windows gives them, in English and in the languages of many loggers' users. */
const REGIONS: [RegExp, string][] = [
  [/^(eastern|us eastern|est|de l'est|ostliche)$/, 'America/New_York'],
  [/^(central|centre|du centre)$/, 'America/Chicago'],
  [/^(mountain|(des )?(montagnes )?rocheuses)$/, 'America/Denver'],
  [/^(pacific|(du )?pacifique|(del |do )?pacifico)$/, 'America/Los_Angeles'],
  [/^alaskan?$/, 'America/Anchorage'],
  [/^(atlantic|(de l')?atlantique)$/, 'America/Halifax'],
  [/^us mountain$/, 'America/Phoenix'],
  [/^canada central$/, 'America/Regina'],
  [/^newfoundland$/, 'America/St_Johns'],
  [/^hawaiian$/, 'Pacific/Honolulu'],
  [/^(e\. south america|do brasil|de brasilia)$/, 'America/Sao_Paulo'],
  [/^sa pacific$/, 'America/Bogota'],
  [/^pacific sa$/, 'America/Santiago'],
  [/^gmt$/, 'Europe/London'],
  // German Windows has also called "W. Europe", which is Berlin's zone, westeuropäisch.
  [/^((mittel|west|zentral)europaische|w\. europe|central europe(an)?|romance|romanische)$/, 'Europe/Berlin'],
  [
    /^(west-europa|vasteuropa|vest-europa|paris, madrid|(de )?europ[ae] occidentale?|europe de l'ouest)$/,
    'Europe/Berlin',
  ],
  [/^(fle|gtb|e\. europe|osteuropaische)$/, 'Europe/Helsinki'],
  [/^south africa$/, 'Africa/Johannesburg'],
  [/^india$/, 'Asia/Kolkata'],
  [/^se asia$/, 'Asia/Bangkok'],
  [/^(china|singapore|taipei)$/, 'Asia/Shanghai'],
  [/^(tokyo|korea)$/, 'Asia/Tokyo'],
  [/^w\. australia$/, 'Australia/Perth'],
  [/^aus central$/, 'Australia/Darwin'],
  [/^cen\. australia$/, 'Australia/Adelaide'],
  [/^e\. australia$/, 'Australia/Brisbane'],
  [/^(aus eastern|tasmania)$/, 'Australia/Sydney'],
  [/^new zealand$/, 'Pacific/Auckland'],
]

const SEASON_AFTER =
  /,? (?:(?:standard|daylight|summer) time|time|(?:sommer|normal|winter|standard)?zeit|(?:normal|sommar|sommer)tid)(?: \(.*\))?$| \((?:standaardtijd|zomertijd|normaltid|sommertid|heure d'ete)\)$/
const SEASON_BEFORE =
  /^(?:heure (?:normale|d'ete|avancee)|hora (?:estandar|de verano|oficial)|ora (?:solare|legale)) /

/** The region that one of Windows' names stands for. Its winter and summer names may both be given, around a slash. */
export function windowsRegion(text: string): string | undefined {
  const name = fold(text)
    .replaceAll('’', "'")
    .replace(/^\(.*?\) /, '')
    .split('/')[0]
    .trim()
  if (name === 'westeuropaische zeit') return 'Europe/London'
  const place = name.replace(SEASON_AFTER, '').replace(SEASON_BEFORE, '')
  return place === name && name !== 'paris, madrid'
    ? undefined
    : REGIONS.find(([pattern]) => pattern.test(place))?.[1]
}
