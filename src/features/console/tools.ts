import type { RouteConfig } from '../../config/config.js';
import type { HttpRuntime } from '../../http/runtime.js';

type Headers = [name: string, value: string][];

/** As much of an explanation as the console shows. */
export interface Explanation {
  method: string;
  url: string;
  route: Pick<RouteConfig, 'host' | 'path' | 'methods'> | null;
  decision: 'allow' | 'deny' | 'gateway';
  reason: string;
  refusal?: { status: number; code: string };
  upstream?: { name: string; target: string; headers: Headers };
  static?: { folder: string };
  forwardAuth?: { headers: Headers };
}

export type Reach = { up: true; milliseconds: number } | { up: false; reason: string };

/** What the console needs from the other plane, which pages may not import. */
export interface ConsoleTools {
  explain(
    runtime: HttpRuntime,
    question: { method: string; url: string; user?: string },
  ): Promise<Explanation>;
  probe(origin: string): Promise<Reach>;
}
