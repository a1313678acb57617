import type { JSX } from 'preact'
import { useRef } from 'preact/hooks'
import { ActionBar } from './controls/action-bar'
import { Button } from './controls/button'
import { DoubtList } from './controls/doubt-list'
import { EditorElement } from './controls/editor-element'
import { Header } from './controls/header'
import { useKeptFocus } from './controls/kept-focus'
import { onEditorKey } from './controls/keys'
import { Notices } from './controls/notices'
import { ShortcutCard } from './controls/shortcut-card'
import { Toolbar } from './controls/toolbar'
import { StepForm } from './forms/step-form'
import { PANELS } from './panels/panels'
import { Plot } from './plot/plot'
import type { ViewState } from './client/view-state'
import { useStore } from './controls/use-store'

const stop = (event: Event): void => event.stopPropagation()

/** The whole editor. */
export function Editor({ view, openInTab }: { view: ViewState; openInTab?: () => void }): JSX.Element {
  const { series, outline, form, panel, shortcutsOpen, working, size } = useStore(view)
  const element = useRef<HTMLDivElement>(null)
  const open = PANELS.find(({ id }) => id === panel)
  const { loading } = view.status
  useKeptFocus(element, '.gb-plot')

  return (
    <EditorElement.Provider value={element}>
      <div
        ref={element}
        class="gb-editor"
        role="group"
        aria-label="Gaugebook editor"
        tabIndex={-1}
        data-lm-suppress-shortcuts="true"
        data-working={working || !size}
        data-ready={outline !== undefined}
        onKeyDown={(event) => onEditorKey(view, event.currentTarget, event)}
        onKeyUp={stop}
        onKeyPress={stop}
        // The notebook takes a shifted press for selecting cells.
        onMouseDown={(event) => event.shiftKey && stop(event)}
      >
        <div class="gb-layout" data-panel={open?.id}>
          <Header view={view} openInTab={openInTab} />
          <div class="gb-main">
            <Toolbar view={view} />
            {typeof loading === 'number' && (
              <progress class="gb-loading" aria-label="Loading the points" value={loading} />
            )}
            <Plot view={view} />
            <ActionBar view={view} />
            {form && outline && <StepForm view={view} form={form} outline={outline} />}
            <DoubtList view={view} />
            <Notices view={view} />
          </div>
          <div class="gb-tabs" role="group" aria-label="Panels">
            {PANELS.map(({ id, label }) => (
              <Button
                key={id}
                label={label}
                hint={`${id === panel ? 'Hide' : 'Show'} the ${label.toLowerCase()}`}
                pressed={id === panel}
                onPress={() => view.set({ panel: id === panel ? undefined : id })}
              />
            ))}
          </div>
          {open && (
            <div class="gb-panel" role="region" aria-label={open.label}>
              {outline && <open.Content key={series} view={view} outline={outline} />}
            </div>
          )}
        </div>
        {shortcutsOpen && <ShortcutCard view={view} />}
      </div>
    </EditorElement.Provider>
  )
}
