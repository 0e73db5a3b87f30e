import type { Config, RouteConfig } from '../../config/config.js';
import type { Explanation } from '../../proxy/explain/explain.js';
import { STAND_INS } from '../../proxy/explain/stand-ins.js';
import { Field, Select } from '../../ui/components/form.js';
import { Badge, Facts, Panel } from '../../ui/components/parts.js';
import { Table } from '../../ui/console/listing.js';
import type { PageCall } from '../../ui/page-call.js';
import { sentence, type Text } from '../../ui/text.js';
import { t } from './messages.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'].map((each) => [each, each] as const);

const STAND_IN_TEXTS = new Map<string, Text>([
  [STAND_INS.requestId, t('console.explain.requestId')],
  [STAND_INS.session, t('console.explain.session')],
  [STAND_INS.assertion, t('console.explain.assertion')],
]);

export function routeName({
  methods,
  host = '',
  path,
}: Pick<RouteConfig, 'methods' | 'host' | 'path'>): string {
  return `${methods ? `${methods.join(', ')} ` : ''}${host}${path}`;
}

const hasNetworkRules = ({ admin, routes }: Config) => [admin, ...routes].some(({ networks }) => networks);

export function ExplainPanel({ call, explanation }: { call: PageCall; explanation?: Explanation }) {
  return (
    <Panel title={t('console.explain.title')} lead={t('console.explain.lead')}>
      <form class="filters">
        <Select
          name="method"
          label={t('console.explain.method')}
          options={METHODS}
          value={call.text('method')}
        />
        <Field
          name="url"
          label={t('console.explain.url')}
          placeholder="/api/orders"
          value={call.text('url')}
          required
        />
        <Field
          name="user"
          label={t('console.explain.user')}
          placeholder={t('console.explain.userPlaceholder')}
          value={call.text('user')}
        />
        {call.services.config.accounts.memberships && (
          <Field name="tenant" label={t('field.tenant')} value={call.text('tenant')} />
        )}
        {hasNetworkRules(call.services.config) && (
          <Field
            name="address"
            label={t('console.explain.address')}
            placeholder={call.context.inbound.address}
            value={call.text('address')}
          />
        )}
        <button class="button primary">{t('console.explain.submit')}</button>
      </form>
      {explanation && <Verdict {...explanation} />}
    </Panel>
  );
}

function Verdict({ decision, reason, route, refusal, stopped, unmet = [], ...delivery }: Explanation) {
  const { upstream, forwardAuth, static: files }: Partial<Explanation> = stopped ? {} : delivery;
  const error = stopped ?? refusal;
  const headers = (upstream ?? forwardAuth)?.headers ?? [];
  return (
    <>
      <div class="stack" id="explanation">
        <p>
          {stopped && <Badge tone="bad">{t('console.explain.stopped')}</Badge>}
          {decision === 'allow' && !stopped && <Badge tone="good">{t('console.explain.allowed')}</Badge>}
          {decision === 'deny' && <Badge tone="bad">{t('console.explain.denied')}</Badge>}{' '}
          {sentence(stopped?.reason ?? reason)}
        </p>
        <Facts
          of={[
            [t('console.routes.route'), route && <code>{routeName(route)}</code>],
            [t('console.explain.response'), error && <code>{`${error.status} ${error.code}`}</code>],
            [
              t('console.explain.unmet'),
              unmet.length > 0 && (
                <ul>
                  {unmet.map((need) => (
                    <li>{sentence(need)}</li>
                  ))}
                </ul>
              ),
            ],
            [t('console.upstreams.upstream'), upstream?.name],
            [t('console.explain.sentAs'), upstream && <code>{upstream.target}</code>],
            [t('console.explain.folder'), files && <code>{files.folder}</code>],
          ]}
        />
      </div>
      {headers.length > 0 && (
        <Table
          items={headers}
          columns={[
            [t('console.explain.header'), ([name]) => <code>{name}</code>],
            [t('console.explain.value'), ([, value]) => STAND_IN_TEXTS.get(value) ?? <code>{value}</code>],
          ]}
        />
      )}
    </>
  );
}
