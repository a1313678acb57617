import type { JSX } from 'preact'
import type { Desk } from '../state/desk'
import { Button } from './button'

const HEADINGS = { info: 'Note', warning: 'Warning', error: 'Problem' }

export function Notices({ desk }: { desk: Desk }): JSX.Element {
  const { model } = desk
  return (
    <div class="gb-notices">
      {desk.state.status.notices.map((notice) => (
        <div
          key={notice.id}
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
              onPress={() => model.act(notice, action)}
            />
          ))}
          <Button label="Dismiss" icon="close" onPress={() => model.dismiss(notice)} />
        </div>
      ))}
    </div>
  )
}
