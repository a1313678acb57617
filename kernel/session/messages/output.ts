/**
 * The output that shows an editor. It is not the widget protocol's own type, because a front end that has widgets
 * but no live editor would show an error for that, in place of the picture that comes with it.
 */
export const EDITOR_MIME_TYPE = 'application/vnd.gaugebook.editor+json'

/** What a saved notebook holds under that type. */
export interface EditorOutput {
  version: 1
  model_id: string
}

/** An editor's plot and steps, for wherever it cannot be live. */
export type StaticOutput = { 'text/html': string; 'text/plain': string }
