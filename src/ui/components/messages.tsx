import { ERRORS, type ErrorCode, type GatewayError } from '../../base/errors.js';
import { textOf, type PageCall } from '../page-call.js';
import { useView } from '../view.js';
import { count } from './words.js';

const FIELD_NAMES: Record<string, string> = { email: 'E-mail', pin: 'PIN', id: 'ID', credential: 'Passkey' };

const CONFLICT =
  'Nothing was saved, because this has changed since the form was opened. The form now shows what is stored, with your edits on top. Check it, and save again.';

/** What went wrong with the form, or else what has just been done. */
export function Messages() {
  const { call } = useView();
  if (!call) return null;
  if (!call.error) return <QueryMessage call={call} />;
  const { errors } = call.error;
  return (
    <div class="message bad" role="alert" id="problem">
      {errors?.map(({ field, message }) => (
        <p>
          <strong>{nameOf(field)}:</strong> {message}
        </p>
      )) ?? <p>{explanationOf(call.error)}</p>}
    </div>
  );
}

/** An address holds only keys, so no link can put words on a page. */
function QueryMessage({ call }: { call: PageCall }) {
  const problem = textOf(call.query.problem) ?? '';
  const notice = Object.hasOwn(ERRORS, problem)
    ? { text: ERRORS[problem as ErrorCode][1], kind: 'warning' }
    : call.slots.notices.find(({ name }) => name === call.query.done);
  if (!notice) return null;
  const isSuccess = notice.kind === 'success';
  return (
    <p class={isSuccess ? 'message good' : 'message bad'} role={isSuccess ? 'status' : 'alert'}>
      {notice.text}
    </p>
  );
}

export function explanationOf({ code, message, retryAfter }: GatewayError): string {
  if (code === 'PRECONDITION_FAILED') return CONFLICT;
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
