import { startGateway } from '../../support/gateway.ts';
import { describeDatabases } from '../../support/postgres.ts';

describeDatabases('tenants', (database) => {
  let gateway, root;
  beforeAll(async () => {
    gateway = await startGateway(await database());
    root = await gateway.signIn();
  });

  test('a tenant that has users cannot be deleted, nor its id taken again', async () => {
    await gateway.addUser({ tenant: 'lived-in' });
    expect((await root.send('/auth/admin/tenants/lived-in', { method: 'DELETE' })).error).toBe('CONFLICT');
    expect((await root.post('/auth/admin/tenants', { id: 'lived-in', name: 'Again' })).error).toBe(
      'CONFLICT',
    );
  });

  test('a tenant that is created implicitly by putting a user in it is audited once', async () => {
    const user = await gateway.addUser({ tenant: 'first-use' });
    await gateway.addUser({ tenant: 'first-use' });
    await root.post(`/auth/admin/users/${user.id}`, { tenant: 'second-use' }, { method: 'PATCH' });
    const { items } = (await root.send('/auth/admin/audit?type=tenant_created&search=-use')).body;
    expect(items.map(({ tenant, actor }) => [tenant, actor.id])).toEqual([
      ['second-use', 'root'],
      ['first-use', 'root'],
    ]);
  });
});
