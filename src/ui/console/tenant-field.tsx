import { hasPermission } from '../../core/policy/access.js';
import { tenantRestriction } from '../../core/policy/principal.js';
import { tenantChoices, type TenantChoice } from '../../core/users/tenant-choices.js';
import { Field, Select, type Option } from '../components/form.js';
import { t } from '../messages.js';
import type { SignedInCall } from '../page-call.js';
import type { Text } from '../text.js';

/** Returns undefined if the caller may not choose a tenant, or if there are too many to list. */
export async function tenantsToOffer({
  services,
  principal,
}: SignedInCall): Promise<TenantChoice[] | undefined> {
  const mayChoose =
    tenantRestriction(principal) === undefined && hasPermission(principal.user, 'users.manage');
  return mayChoose ? tenantChoices(services, principal) : undefined;
}

interface TenantFieldProps {
  tenants?: TenantChoice[];
  value?: string | null;
  /** Shown below the list. */
  hint?: Text;
  required?: boolean;
}

export function TenantField({ tenants, value, hint, required }: TenantFieldProps) {
  const field = { name: 'tenant', label: t('field.tenant'), value, required };
  if (!tenants) return <Field {...field} hint={t('form.tenantHint')} />;
  const options = tenants.map(({ id, name }): Option => [id, id === name ? name : `${name} (${id})`]);
  if (value && !tenants.some(({ id }) => id === value)) options.push([value, value]);
  return <Select {...field} hint={hint} options={[['', required ? '' : t('common.none')], ...options]} />;
}
