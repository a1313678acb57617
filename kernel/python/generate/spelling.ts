import type { PythonNames } from '../python-words'
import { snakeCase } from '../../engine/code/python-name'

/** Classes that Python calls by another name. */
const RENAMED: Record<string, string> = { ObservationRecord: 'Record' }

/** Gives names their Python spelling, and remembers each, so that messages can be put in the same words. */
export class Spelling {
  readonly names: PythonNames = { spellings: { ...RENAMED }, options: {} }

  ofClass(name: string): string {
    return RENAMED[name] ?? name
  }

  ofMember(name: string): string {
    const spelled = snakeCase(name)
    // `from` is an ordinary word in a sentence.
    if (spelled !== name && spelled !== `${name}_`) this.names.spellings[name] = spelled
    return spelled
  }

  ofOption(name: string): string {
    return (this.names.options[name] = this.ofMember(name))
  }
}
