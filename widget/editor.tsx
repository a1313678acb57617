import type { JSX } from 'preact'
import { useRef } from 'preact/hooks'
import { ActionBar } from './controls/action-bar'
import { Button } from './controls/button'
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
import type { Desk } from './state/desk'
import { useStore } from './state/use-store'

const stop = (event: Event): void => event.stopPropagation()

/** The whole editor. */
export function Editor({ desk, openInTab }: { desk: Desk; openInTab?: () => void }): JSX.Element {
  const { status, series, outline, form, panel, shortcutsOpen, working, size } = useStore(desk)
  const element = useRef<HTMLDivElement>(null)
  const open = PANELS.find(({ id }) => id === panel)
  const loading = status.series[series]?.loading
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
        onKeyDown={(event) => onEditorKey(desk, event.currentTarget, event)}
        onKeyUp={stop}
        onKeyPress={stop}
        // The notebook takes a shifted press for selecting cells.
        onMouseDown={(event) => event.shiftKey && stop(event)}
      >
        <div class="gb-layout" data-panel={open?.id}>
          <Header desk={desk} openInTab={openInTab} />
          <div class="gb-main">
            <Toolbar desk={desk} />
            {typeof loading === 'number' && (
              <progress class="gb-loading" aria-label="Loading the points" value={loading} />
            )}
            <Plot desk={desk} />
            <ActionBar desk={desk} />
            {form && outline && <StepForm desk={desk} form={form} outline={outline} />}
            <Notices desk={desk} />
          </div>
          <div class="gb-tabs" role="group" aria-label="Panels">
            {PANELS.map(({ id, label }) => (
              <Button
                key={id}
                label={label}
                hint={`${id === panel ? 'Hide' : 'Show'} the ${label.toLowerCase()}`}
                pressed={id === panel}
                onPress={() => desk.set({ panel: id === panel ? undefined : id })}
              />
            ))}
          </div>
          {open && (
            <div class="gb-panel" role="region" aria-label={open.label}>
              {outline && <open.Content key={series} desk={desk} outline={outline} />}
            </div>
          )}
        </div>
        {shortcutsOpen && <ShortcutCard desk={desk} />}
      </div>
    </EditorElement.Provider>
  )
}
