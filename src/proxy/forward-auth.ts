import type { ServerResponse } from 'node:http';
import { Refusal } from '../base/errors.js';
import type { Admission } from '../http/admit.js';
import type { Edge } from '../http/edge.js';
import { isNavigation, parseDestination, type Inbound } from '../http/inbound.js';
import { sendProblem, toRefusal } from '../http/problem.js';

/** Answers another proxy's question: may this request pass, and as whom? */
export class ForwardAuth {
  readonly path: string;

  constructor(private readonly edge: Edge) {
    this.path = `${edge.site.authPath}/verify`;
  }

  handle(question: Inbound, response: ServerResponse): void {
    const fail = (error: unknown) => this.refuse(question, question, response, error);
    try {
      const inbound = originalRequest(question);
      const admission = this.edge.gate.admit(inbound, 'forward-auth');
      if (admission instanceof Promise) {
        admission.then((settled) => this.answer(question, inbound, response, settled)).catch(fail);
      } else {
        this.answer(question, inbound, response, admission);
      }
    } catch (error) {
      fail(error);
    }
  }

  private answer(question: Inbound, inbound: Inbound, response: ServerResponse, admission: Admission): void {
    const { identity, session } = admission;
    question.userId = identity?.user.id;
    if (session?.grant) {
      response.setHeader('Set-Cookie', this.edge.cookies.set(session.grant, this.edge.core.clock.now()));
    }
    if (admission.refusal) return this.refuse(question, inbound, response, admission.refusal);
    const headers = [
      'Cache-Control',
      'no-store',
      'Content-Length',
      '0',
      'X-Gatehouse-Cookie',
      inbound.cookies.others,
    ];
    response.writeHead(
      200,
      identity ? headers.concat(this.edge.identityHeaders(admission.route).of(identity)) : headers,
    );
    response.end();
  }

  private refuse(question: Inbound, inbound: Inbound, response: ServerResponse, error: unknown): void {
    const refusal = toRefusal(error, this.edge.core.log, question.id);
    // nginx turns any other 4xx into a 500.
    let status = refusal.status === 401 || refusal.status >= 500 ? refusal.status : 403;
    if (status === 401 && isNavigation(inbound)) {
      response.setHeader('Location', this.edge.site.signInUrl(inbound));
      if (new URLSearchParams(question.target.slice(question.path.length)).get('redirect') === '1')
        status = 302;
    }
    sendProblem(response, refusal, status);
  }
}

function originalRequest(question: Inbound): Inbound {
  const { headers } = question;
  if (!question.viaTrustedProxy) {
    throw new Refusal('FORBIDDEN', { message: 'Forward auth answers only the addresses in trustedProxies.' });
  }
  const required = (name: string): string => {
    const value = headers[name.toLowerCase()];
    // Node joins a repeated header with a comma and a space, and none of these has a space of its own.
    if (typeof value === 'string' && /^[^ \t]+$/.test(value)) return value;
    throw new Refusal('BAD_REQUEST', { message: `Forward auth needs exactly one ${name} header.` });
  };
  return {
    ...question,
    ...parseDestination(required('X-Forwarded-Host'), required('X-Forwarded-Uri')),
    method: required('X-Forwarded-Method').toUpperCase(),
    // Proxies drop `Upgrade` from their question, since it is hop-by-hop.
    isUpgrade: headers['sec-websocket-key'] !== undefined || headers['sec-websocket-version'] !== undefined,
  };
}
