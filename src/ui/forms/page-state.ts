// Carries a form's fields and error across a redirect, to the page that shows them.
import { sha256 } from '../../base/digest.js';
import { GatewayError } from '../../base/errors.js';
import { withQuery, type Query } from '../address.js';
import { nonEmptyText, type Fields, type PageCall } from '../page-call.js';
import { deletePageState, readPageState, replacePageState, savePageState } from './page-state-records.js';
import { ANONYMOUS, currentSessionId, recordOwner } from './record-quotas.js';

/** The query parameter that names the state. */
export const STATE_PARAMETER = 'view';

/** No page shows these again, so all that is kept is that they were filled in. */
const SECRET_FIELD = /password$|^(pin|credential|passkeyChallenge)$/i;

type SavedError = Pick<GatewayError, 'code' | 'message' | 'status' | 'errors' | 'retryAfter'>;

export interface PageState {
  /** The whole path of the only page that may show it. */
  path: string;
  query: Query;
  fields: Fields;
  error?: SavedError;
}

interface SavedState extends Omit<PageState, 'query'> {
  /** The only session that may see it, or `ANONYMOUS`. */
  owner: string;
  /** A digest of the client that first saw the state. */
  viewer?: string;
}

export function withoutSecrets(fields: Fields): Fields {
  const mask = (name: string, value: Fields[string]) => (SECRET_FIELD.test(name) && value ? '*' : value);
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, mask(name, value)]));
}

export function toSavedError({ code, message, status, errors, retryAfter }: GatewayError): SavedError {
  return { code, message, status, errors, retryAfter };
}

/** Stores the state, and returns the URL of the page that shows it. */
export async function saveState(
  call: PageCall,
  { query, ...state }: PageState,
  chargedTo = recordOwner(call),
): Promise<string> {
  const owner = currentSessionId(call);
  const handle = await savePageState(call.services, chargedTo, { ...state, owner } satisfies SavedState);
  return withQuery(state.path, { ...query, [STATE_PARAMETER]: handle });
}

/**
 * Loads the state that the URL names into the call, and consumes it. Only the fields named in `reloadable` are
 * loaded again, and only for the same browser at the same IP address, since by then the handle may be in a proxy's log.
 */
export async function restoreState(call: PageCall, reloadable: readonly string[] = []): Promise<void> {
  const { services, context } = call;
  const handle = nonEmptyText(call.query[STATE_PARAMETER]);
  if (handle === undefined || context.inbound.method !== 'GET') return;
  const state = (await readPageState(services, handle)) as SavedState | undefined;
  if (state?.path !== context.inbound.path || ![ANONYMOUS, currentSessionId(call)].includes(state.owner))
    return;

  const viewer = sha256(JSON.stringify(context.client));
  if (state.viewer !== undefined) {
    if (state.viewer !== viewer) return;
  } else if (reloadable.length > 0) {
    const fields = Object.fromEntries(reloadable.map((name) => [name, state.fields[name]]));
    await replacePageState(services, handle, {
      ...state,
      fields,
      error: undefined,
      viewer,
    } satisfies SavedState);
  } else if (!(await deletePageState(services, handle))) {
    return;
  }
  call.setForm(state.fields);
  call.error = state.error && new GatewayError(state.error.code, state.error);
}
