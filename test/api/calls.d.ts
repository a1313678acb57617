/** Every operation with its arguments, for the API report to spell out. */
export type Calls = import('gaugebook/engine').Call
