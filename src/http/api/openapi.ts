import { z } from 'zod';
import { VERSION } from '../../base/manifest.js';
import type { HttpRuntime } from '../runtime.js';
import type { Endpoint } from './endpoint.js';
import { problem } from './replies.js';

const PATH_PARAMETER = /:(\w+)/g;

function toSchema(type: z.ZodType) {
  const { $schema, ...schema } = z.toJSONSchema(type, { io: 'input', unrepresentable: 'any' });
  return schema;
}

/** Returns the OpenAPI 3.1 document, built from the same schemas that validate requests. */
export function describeApi(
  endpoints: readonly Endpoint[],
  { site, config, cookies, services }: HttpRuntime,
) {
  const paths: Record<string, Record<string, object>> = {};
  for (const each of endpoints.filter(({ offered }) => offered?.(config) ?? true)) {
    (paths[site.authPath + each.path.replace(PATH_PARAMETER, '{$1}')] ??= {})[each.method.toLowerCase()] =
      describeOperation(each.variant?.(config) ?? each);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Gatehouse', version: VERSION },
    servers: [{ url: site.origin }],
    paths,
    components: {
      securitySchemes: {
        cookie: { type: 'apiKey', in: 'cookie', name: cookies.names.access },
        bearer: {
          type: 'http',
          scheme: 'bearer',
          description: [
            'An access token',
            ...services.credentialTypes.flatMap((type) => (type.opensOnlyRoutes ? [] : type.withArticle)),
          ].join(' or '),
        },
      },
      responses: {
        Problem: {
          description: 'An error',
          content: { 'application/problem+json': { schema: toSchema(problem) } },
        },
      },
    },
  };
}

function describeOperation({
  method,
  path,
  summary,
  signedIn,
  permission,
  body,
  query,
  returns,
  headers,
  conditional,
  status = 200,
}: Endpoint) {
  const inQuery = Object.entries((query && toSchema(query).properties) ?? {}).map(([name, schema]) => ({
    name,
    in: 'query',
    schema,
  }));
  const inPath = [...path.matchAll(PATH_PARAMETER)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const inHeaders = Object.entries({
    ...headers,
    ...(conditional && { 'If-Match': 'The ETag that was read' }),
  }).map(([name, description]) => ({ name, in: 'header', description, schema: { type: 'string' } }));
  const json = (type: z.ZodType | undefined) => ({
    'application/json': { schema: type ? toSchema(type) : { type: 'object' } },
  });
  return {
    operationId:
      method.toLowerCase() + path.replace(/\W+(\w)/g, (_all, letter: string) => letter.toUpperCase()),
    summary,
    description: permission && `Needs the permission ${permission}.`,
    security: signedIn ? [{ cookie: [] }, { bearer: [] }] : [],
    parameters: [...inPath, ...inQuery, ...inHeaders],
    requestBody: body && { required: !body.safeParse({}).success, content: json(body) },
    responses: {
      [status]: {
        description: 'Done',
        content: typeof returns === 'string' ? { [returns]: { schema: { type: 'string' } } } : json(returns),
      },
      default: { $ref: '#/components/responses/Problem' },
    },
  };
}
