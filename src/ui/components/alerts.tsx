import { ERRORS, type ErrorCode, type GatewayError } from '../../base/errors.js';
import { t } from '../messages.js';
import { nonEmptyText, type PageCall } from '../page-call.js';
import { sentence, type Text } from '../text.js';
import { useView } from '../view.js';

const FIELD_LABELS = new Map<string, Text>([
  ['id', t('field.id')],
  ['name', t('field.name')],
  ['username', t('field.username')],
  ['email', t('field.email')],
  ['locale', t('field.locale')],
  ['phone', t('field.phone')],
  ['password', t('field.password')],
  ['currentPassword', t('field.currentPassword')],
  ['newPassword', t('field.newPassword')],
  ['pin', t('field.pin')],
  ['code', t('field.code')],
  ['credential', t('field.credential')],
  ['tenant', t('field.tenant')],
  ['user', t('field.user')],
  ['tenantName', t('field.tenantName')],
  ['joinToken', t('field.joinToken')],
  ['role', t('field.role')],
  ['roles', t('field.roles')],
  ['permissions', t('field.permissions')],
  ['scope', t('field.scope')],
  ['attributes', t('field.attributes')],
  ['confirmation', t('field.confirmation')],
  ['ownRights', t('field.confirmation')],
  ['reason', t('field.reason')],
  ['expiresIn', t('field.expiresIn')],
  ['from', t('field.from')],
  ['to', t('field.to')],
  ['url', t('field.url')],
  ['address', t('field.address')],
  ['search', t('list.search')],
  ['page', t('field.page')],
]);

/** Shows the form's error, or else the error or notice that the query names. */
export function Alerts() {
  const { call } = useView();
  if (!call) return null;
  if (!call.error) return <QueryMessage call={call} />;
  const { errors } = call.error;
  return (
    <div class="message bad" role="alert" id="problem">
      {errors?.map(({ field, message }) => (
        <p>
          {t('form.fieldError', {
            field: fieldLabel(field),
            error: sentence(message),
            strong: (text) => <strong>{text}</strong>,
          })}
        </p>
      )) ?? <p>{describeError(call.error)}</p>}
    </div>
  );
}

/** The query holds only a code or a name, so no link can put text on a page. */
function QueryMessage({ call }: { call: PageCall }) {
  const problem = nonEmptyText(call.query.problem) ?? '';
  const notice = Object.hasOwn(ERRORS, problem)
    ? { text: sentence(ERRORS[problem as ErrorCode][1]), kind: 'warning' }
    : call.slots.notices.find(({ name }) => name === call.query.done);
  if (!notice) return null;
  const isSuccess = notice.kind === 'success';
  return (
    <p class={isSuccess ? 'message good' : 'message bad'} role={isSuccess ? 'status' : 'alert'}>
      {notice.text}
    </p>
  );
}

export function describeError({ code, message, retryAfter }: GatewayError): Text {
  if (code === 'PRECONDITION_FAILED') return t('form.conflict');
  if (code !== 'TOO_MANY_ATTEMPTS' || retryAfter === undefined) return sentence(message);
  return retryAdvice(retryAfter);
}

/** The time is rounded up, so that a user who waits that long is no longer throttled. */
function retryAdvice(seconds: number): Text {
  if (seconds < 60) return t('form.retryInSeconds', { count: seconds });
  const minutes = Math.ceil(seconds / 60);
  return minutes < 120
    ? t('form.retryInMinutes', { count: minutes })
    : t('form.retryInHours', { count: Math.ceil(minutes / 60) });
}

/** A field without a label of its own is shown by its name: `pageSize` becomes "Page size". */
export function fieldLabel(field: string): Text {
  const [parent = '', ...rest] = field.split('.');
  const label = FIELD_LABELS.get(parent);
  if (label) return rest.length > 0 ? t('form.partOfField', { field: label, part: rest.join(' ') }) : label;
  const words = field.replace(/\.|(?=[A-Z])/g, ' ').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
