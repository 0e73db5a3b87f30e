/** A sentence that `?done=` shows after a redirect. The URL holds only its name, so no link can put text on a page. */
export interface Notice {
  name: string;
  text: string;
  /** A warning reports that something did not happen. */
  kind: 'success' | 'warning';
}

/** A feature must also list the result in its `FeatureUi`, for the next page to find a notice by its name. */
export function defineNotices<Name extends string>(
  texts: Record<Name, Notice['text']>,
  kind: Notice['kind'] = 'success',
): Record<Name, Notice> {
  const entries = Object.entries<Notice['text']>(texts).map(([name, text]) => [name, { name, text, kind }]);
  return Object.fromEntries(entries) as Record<Name, Notice>;
}

export const sharedNotices = defineNotices({
  saved: 'The changes are saved.',
  'session-ended': 'The session has ended.',
  'sessions-ended': 'The sessions have ended.',
});

export const sharedWarnings = defineNotices(
  {
    'already-sent': 'That form had been sent before, so nothing was done this time.',
    'still-running':
      'That form is still being dealt with. Check whether it took effect before you send it again.',
    'step-expired': 'That step has expired or is already done. Sign in to start again.',
  },
  'warning',
);
