import type { JSX } from 'preact'
import type { ViewState } from '../client/view-state'
import { Button } from './button'

const HEADINGS = { info: 'Note', warning: 'Warning', error: 'Problem' }

export function Notices({ view }: { view: ViewState }): JSX.Element {
  const { client } = view
  return (
    <div class="gb-notices">
      {view.notices.map((notice) => (
        <div
          key={`${notice.series} ${notice.id}`}
          class="gb-notice"
          data-level={notice.level}
          role={notice.level === 'error' ? 'alert' : 'status'}
        >
          <span>
            <b>{HEADINGS[notice.level]}: </b>
            {notice.text}
          </span>
          {notice.actions?.map((action) => (
            <Button
              key={action.label}
              label={action.label}
              look="outlined"
              onPress={() => client.act(notice, action)}
            />
          ))}
          <Button label="Dismiss" icon="close" onPress={() => client.dismiss(notice)} />
        </div>
      ))}
    </div>
  )
}
