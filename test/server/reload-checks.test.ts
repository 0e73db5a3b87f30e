import { PASSWORD, startGateway } from '../support/gateway.ts';

test('a reload that removes a role together with registration is refused, since registration stays on', async () => {
  const gateway = await startGateway({
    roles: { customer: {}, clerk: {} },
    signIn: { registration: { roles: ['customer'] } },
  });
  const next = { ...gateway.settings, roles: { clerk: {} }, signIn: { bcryptCost: 4 } };
  expect(() => gateway.reload(next)).toThrow(
    /signIn\.registration\.roles\[0\]: there is no role named "customer".*restart/s,
  );
  const reply = await gateway.send('/auth/register', { json: { username: 'ada', password: PASSWORD } });
  expect(reply.body.user.roles).toEqual(['customer']);
});

test('a reload that moves authPath and puts a route at the old one is refused', async () => {
  const gateway = await startGateway();
  const next = { ...gateway.settings, authPath: '/gatehouse', routes: [{ path: '/auth', upstream: 'app' }] };
  expect(() => gateway.reload(next)).toThrow(/routes\[0\]\.path: .*lies under \/auth.*restart/s);
});

test('a reload that fits the running settings is applied, and names the settings that need a restart', async () => {
  const gateway = await startGateway({
    roles: { customer: {} },
    signIn: { registration: { roles: ['customer'] } },
  });
  gateway.reload({
    ...gateway.settings,
    signIn: { bcryptCost: 4 },
    routes: [{ path: '/', upstream: 'app', access: 'public' }],
  });
  expect((await gateway.send('/')).status).toBe(200);
  expect(gateway.logs).toContainEqual(expect.objectContaining({ level: 'warn', settings: ['signIn'] }));
});
