import type { Refusal } from '../../base/errors.js';
import { noticeText } from '../notices.js';
import { useView } from '../view.js';
import { count } from './words.js';

const FIELD_NAMES: Record<string, string> = { email: 'E-mail', pin: 'PIN', id: 'ID', credential: 'Passkey' };

/** What went wrong with the form, or else what has just been done. */
export function Messages() {
  const { call } = useView();
  if (!call?.refusal) {
    const notice = noticeText(call?.text('done'));
    return notice ? (
      <p class="message good" role="status">
        {notice}
      </p>
    ) : null;
  }
  const { errors } = call.refusal;
  return (
    <div class="message bad" role="alert" id="problem">
      {errors?.map(({ field, message }) => (
        <p>
          <strong>{nameOf(field)}:</strong> {message}
        </p>
      )) ?? <p>{explanationOf(call.refusal)}</p>}
    </div>
  );
}

export function explanationOf({ code, message, retryAfter }: Refusal): string {
  if (code !== 'TOO_MANY_ATTEMPTS' || retryAfter === undefined) return message;
  return `There have been too many attempts. Try again in ${roughly(retryAfter)}.`;
}

/** Rounded up, so that whoever waits that long is let in. */
function roughly(seconds: number): string {
  if (seconds < 60) return count(seconds, 'second');
  const minutes = Math.ceil(seconds / 60);
  return minutes < 120 ? count(minutes, 'minute') : count(Math.ceil(minutes / 60), 'hour');
}

/** `newPassword` becomes "New password". */
function nameOf(field: string): string {
  const words = field.replace(/\.|(?=[A-Z])/g, ' ').toLowerCase();
  return FIELD_NAMES[field] ?? words.charAt(0).toUpperCase() + words.slice(1);
}
