// The compiler's messages suit a TypeScript programmer. These additions suit someone who knows Python or R.
import type { Problem } from '../compiler/compiled'

const NAMES = new Map([
  ['print', 'Use console.log(value).'],
  ['len', 'Use value.length.'],
  ['True', 'Write true.'],
  ['False', 'Write false.'],
  ['None', 'Write null.'],
  ['NA', 'A missing number is NaN.'],
])

/** By the line that does not parse. */
const LINES: [RegExp, string][] = [
  [/^\s*#/, 'A comment starts with //.'],
  [/^\s*(%|!\w+ )/, "There are no magics. To run a program, import execSync from 'node:child_process'."],
  [/^\s*\?|^[\w.]+\?+\s*$/, 'For help, press Shift+Tab on the name.'],
  [
    /^\s*(import [\w.]+( as \w+)?\s*$|from [\w.]+ import |def \w+\()/,
    'This is Python, and cells are TypeScript.',
  ],
]

/** By the compiler's message. */
const MESSAGES: [RegExp, string][] = [
  [/type 'Promise</, 'Put await before the call that made it.'],
  [/^Cannot assign to '.*' because it is a constant/, 'Declare it with let instead of const.'],
  [
    /does not exist on type '\{\}'/,
    'For an object that gains keys, write: const name: Record<string, any> = {}',
  ],
  [/side of an arithmetic operation/, 'For a Date, use date.getTime(); for an array, use map.'],
]

function adviceFor(problem: Problem, isOurs: (name: string) => boolean): string | undefined {
  const { message, source, column, length, syntax } = problem
  if (syntax) return LINES.find(([pattern]) => pattern.test(source))?.[1]
  const [before, name, after] = [
    source.slice(0, column),
    source.slice(column, column + length),
    source.slice(column + length),
  ]
  if (message.startsWith('Cannot find name')) {
    if (before.trim() === '' && /^\s*(=(?!=)|<-)/.test(after))
      return `Declare a new variable: let ${name} = …`
    return isOurs(name) ? `Add: import { ${name} } from 'gaugebook'` : NAMES.get(name)
  }
  if (message.includes('used before its declaration')) {
    if (/\b(?:const|let)\s+([\w$]+)/.exec(before)?.[1] === name)
      return `To build on the earlier ${name}, use a new name; or declare it once with let, and then write ${name} = …`
    if (/^\s*[[(]/.test(source))
      return 'A line that starts with a bracket continues the line above. End that one with a semicolon.'
  }
  return MESSAGES.find(([pattern]) => pattern.test(message))?.[1]
}

/** The problems worth showing, each with what to do about it. `isOurs` knows the names that Gaugebook exports. */
export function advised(problems: Problem[], isOurs: (name: string) => boolean): Problem[] {
  // After one syntax error, the rest are the parser's confusion.
  return (problems[0].syntax ? problems.slice(0, 1) : problems).map((problem) => {
    const advice = adviceFor(problem, isOurs)
    if (!advice) return problem
    // The compiler's own guess at an unknown name would compete with ours.
    return {
      ...problem,
      message: `${problem.message.replace(/^(Cannot find name '.*?'\.).*/, '$1')} ${advice}`,
    }
  })
}
