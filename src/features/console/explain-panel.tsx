import type { PageCall } from '../../ui/page-call.js';
import { Field, Select } from '../../ui/components/form.js';
import { Badge, Facts, Panel } from '../../ui/components/parts.js';
import { Table } from '../../ui/console/listing.js';
import type { Explanation } from '../../proxy/explain.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'].map((each) => [each, each] as const);

export function routeName({ methods, host = '', path }: NonNullable<Explanation['route']>): string {
  return `${methods ? `${methods.join(', ')} ` : ''}${host}${path}`;
}

export function ExplainPanel({ call, explanation }: { call: PageCall; explanation?: Explanation }) {
  return (
    <Panel title="Explain a request" lead="What the gateway would do with it, and why. Nothing is sent.">
      <form class="filters">
        <Select name="method" label="Method" options={METHODS} value={call.text('method')} />
        <Field name="url" label="Path or URL" placeholder="/api/orders" value={call.text('url')} required />
        <Field name="user" label="User" placeholder="A stranger" value={call.text('user')} />
        <button class="button primary">Explain</button>
      </form>
      {explanation && <Verdict {...explanation} />}
    </Panel>
  );
}

function Verdict({ decision, reason, route, refusal, upstream, forwardAuth, static: files }: Explanation) {
  const headers = (upstream ?? forwardAuth)?.headers ?? [];
  return (
    <>
      <div class="stack" id="explanation">
        <p>
          {decision === 'allow' && <Badge tone="good">Allowed</Badge>}
          {decision === 'deny' && <Badge tone="bad">Refused</Badge>} {reason}
        </p>
        <Facts
          of={{
            Route: route && <code>{routeName(route)}</code>,
            Answer: refusal && <code>{`${refusal.status} ${refusal.code}`}</code>,
            Upstream: upstream?.name,
            'Sent as': upstream && <code>{upstream.target}</code>,
            Folder: files && <code>{files.folder}</code>,
          }}
        />
      </div>
      {headers.length > 0 && (
        <Table
          items={headers}
          columns={{ Header: ([name]) => <code>{name}</code>, Value: ([, value]) => <code>{value}</code> }}
        />
      )}
    </>
  );
}
