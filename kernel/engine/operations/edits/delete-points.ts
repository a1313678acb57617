import { allocateRows } from '../../series/rows'
import { contains, NO_RUNS, type Runs } from '../../series/runs'
import type { Series } from '../../series/series'
import { formatTime } from '../../time'
import { counted } from '../../wording'
import type { Edit } from '../operation'
import { withoutLocked } from './locks'

/** Warns where a repeated time loses every value and keeps a missing point, as "all but first" can make it. */
function onlyValueWarning(series: Series, runs: Runs): string[] {
  const { x, y, length } = series.columns
  const times: number[] = []
  // A time that keeps some points and loses others has the bound of a run within it.
  for (let b = 0, end = 0; b < runs.length; b++) {
    let i = runs[b]
    if (i < end || i === 0 || i === length || x[i] !== x[i - 1]) continue
    const time = x[i]
    while (x[i - 1] === time) i--
    let [goes, stays] = [false, false]
    for (; x[i] === time; end = ++i)
      if (series.isMissing(y[i])) continue
      else if (contains(runs, i)) goes = true
      else stays = true
    if (goes && !stays) times.push(time)
  }
  if (times.length === 0) return []
  return [
    `It deleted the only value at ${counted(times.length, 'repeated time')}, first at ${formatTime(times[0], series.settings.timeZone)}, and kept a missing point there. To keep such values, delete repeatedTimes('copies') instead.`,
  ]
}

export const deletePoints: Edit<[]> = {
  kind: 'edit',
  label: 'Delete',
  doc: 'removes the points',
  menu: 'Points and times',
  needsSelection: true,
  parameters: [],
  methods: [
    {
      name: 'delete',
      doc: 'Removes the points.',
    },
  ],
  plan({ series, selection }) {
    const { runs, warnings } = withoutLocked(series, selection.runs)
    return {
      patch: { kind: 'splice', remove: runs, insert: NO_RUNS, rows: allocateRows(0) },
      warnings: [...warnings, ...onlyValueWarning(series, runs)],
    }
  },
  describe: (points) => `Deleted ${points}`,
}
