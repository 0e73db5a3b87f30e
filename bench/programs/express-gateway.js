// A careful version of the gateway that teams write by hand. Arguments: port, upstream URL, Redis URL.
import { createSecretKey } from 'node:crypto';
import { Agent } from 'node:http';
import cookieParser from 'cookie-parser';
import express from 'express';
import { createProxyMiddleware } from 'http-proxy-middleware';
import { Redis } from 'ioredis';
import jwt from 'jsonwebtoken';

const [port, target, redisUrl = ''] = process.argv.slice(2);
// With a string, jsonwebtoken would make a key for every check.
const key = createSecretKey(process.env.SECRET ?? '', 'utf8');
const redis = new Redis(redisUrl, { enableAutoPipelining: true });

/** @param {string} token */
function sessionIdOf(token) {
  try {
    return /** @type {jwt.JwtPayload} */ (jwt.verify(token, key, { algorithms: ['HS256'] })).sid;
  } catch {
    return undefined;
  }
}

express()
  .disable('x-powered-by')
  .use(cookieParser())
  .use(async (request, response, next) => {
    const id = sessionIdOf(request.cookies.accessToken);
    const session = id && (await redis.get(`express:${id}`));
    if (!session) return void response.sendStatus(401);
    const { headers } = request;
    delete headers.cookie;
    for (const [field, value] of Object.entries(JSON.parse(session))) headers[`x-user-${field}`] = value;
    next();
  })
  .use(createProxyMiddleware({ target, xfwd: true, agent: new Agent({ keepAlive: true }) }))
  .listen(Number(port), '127.0.0.1');
