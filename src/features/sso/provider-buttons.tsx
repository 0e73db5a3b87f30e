import type { PageCall } from '../../ui/page-call.js';

export function ProviderButtons({ call }: { call: PageCall }) {
  return (
    <>
      {[...call.services.providers.values()].map(({ name, label }) => (
        <a class="button" href={call.url(`/oidc/${name}`, { next: call.next })}>
          Continue with {label}
        </a>
      ))}
    </>
  );
}
