import { requireSession } from '../../core/policy/principal.js';
import { ownSignInMethods } from '../../core/sign-in/sign-in-methods.js';
import { signedInPage } from '../../ui/page.js';
import { FactorForms, postedFactor } from '../../ui/components/factor-forms.js';
import { Card } from '../../ui/components/layout.js';

/** Where a route with `secondFactor: true` sends a session that has not passed one. */
export const stepUpPage = signedInPage({
  path: '/second-factor',
  async show(call) {
    const { next = '/' } = call;
    if (requireSession(call.principal).secondFactor) return { location: next };
    const { factors } = await ownSignInMethods(call.services, call.principal);
    const footer = <a href={call.url('/account')}>See your account</a>;
    return factors.length > 0 ? (
      <Card
        title="One more step"
        lead="The page that you asked for needs your second factor."
        footer={footer}
      >
        <FactorForms call={call} factors={factors} to="/second-factor" hidden={{ next }} purpose="step-up" />
      </Card>
    ) : (
      <Card
        title="Add a second factor"
        lead="The page that you asked for needs one. Choose either, and you will be taken there afterwards."
        footer={footer}
      >
        {call.slots.secondFactors.map(({ setUp }, index) => (
          <a class={index === 0 ? 'button primary' : 'button'} href={call.url(setUp.path, { next })}>
            {setUp.label}
          </a>
        ))}
      </Card>
    );
  },
  async submit(call) {
    await postedFactor(call).stepUp(call);
    return { location: call.next ?? '/' };
  },
});
