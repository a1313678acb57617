/** A file with a row for each `[hour, ...cells]`, on 1 June 2024. */
export const download = (header, rows, zone = 'Z') =>
  [
    `time,${header}`,
    ...rows.map(([hour, ...cells]) => [`2024-06-01T${String(hour).padStart(2, '0')}:00:00${zone}`, ...cells]),
    '',
  ].join('\n')

/** Each point as `[hour, value]`. */
export const pointsOf = (record) =>
  Array.from(record.dataX, (time, i) => [(time - Date.UTC(2024, 5, 1)) / 3_600_000, record.dataY[i]])
