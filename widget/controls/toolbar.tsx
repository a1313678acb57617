import type { JSX } from 'preact'
import type { ViewState } from '../client/view-state'
import { useStore } from '../controls/use-store'
import { CommandButton } from './command-button'
import { COMMANDS } from './commands'

const GROUPS: Record<string, (keyof typeof COMMANDS)[]> = {
  'Mouse tool': ['lasso', 'box', 'band', 'pan', 'zoom'],
  'Selection mode': ['add', 'subtract'],
  Zoom: ['back', 'forward', 'bulk', 'fit'],
  'Span in view': ['week', 'month', 'year', 'news', 'all'],
}

export function Toolbar({ view }: { view: ViewState }): JSX.Element {
  useStore(view.viewport)
  return (
    <div class="gb-toolbar">
      {Object.entries(GROUPS).map(([label, names]) => (
        <div key={label} class="gb-group" role="group" aria-label={label}>
          {names
            .filter((name) => name !== 'news' || view.state.news)
            .map((name) => (
              <CommandButton key={name} view={view} command={COMMANDS[name]} />
            ))}
        </div>
      ))}
    </div>
  )
}
