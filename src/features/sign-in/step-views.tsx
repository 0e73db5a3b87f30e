// The pages of the steps that may follow a first proof. Each finds its challenge in `call.form`.
import { deviceCodeState } from '../../core/sign-in/new-device.js';
import { SECOND_FACTOR } from '../../core/sign-in/types.js';
import { FactorForms } from '../../ui/components/factor-forms.js';
import { CodeField, Form, Submit } from '../../ui/components/form.js';
import { Card } from '../../ui/components/layout.js';
import { nonEmptyText, type NextPage, type PageCall } from '../../ui/page-call.js';
import { backToSignIn, backToSignInLink } from '../../ui/sign-in.js';
import { t } from './messages.js';

export const postedChallenge = (call: PageCall): string => nonEmptyText(call.form.challenge) ?? '';

export const toSecondFactorStep = (challenge: string, factors: readonly string[]): NextPage => ({
  path: '/sign-in/second-factor',
  fields: { challenge, factors: factors.join() },
  view: secondFactorView,
});

export const toDeviceStep = (challenge: string): NextPage => ({
  path: '/sign-in/device',
  fields: { challenge },
  view: deviceView,
});

export async function secondFactorView(call: PageCall) {
  const challenge = postedChallenge(call);
  if (!call.error && !(await call.services.challenges.open(SECOND_FACTOR, challenge)))
    return backToSignIn(call);
  const factors = call.text('factors') ?? 'totp';
  return (
    <Card
      title={t('heading.oneMoreStep')}
      lead={t('signIn.secondFactor.lead')}
      footer={backToSignInLink(call)}
    >
      <FactorForms
        call={call}
        factors={factors.split(',')}
        to="/sign-in/second-factor"
        hidden={{ challenge, factors, next: call.next }}
        purpose="sign-in"
      />
    </Card>
  );
}

const DEVICE_LEADS = {
  usable: t('signIn.device.lead'),
  'used-up': t('mailedCode.usedUp'),
  expired: t('signIn.device.expired'),
};

export async function deviceView(call: PageCall) {
  const challenge = postedChallenge(call);
  const state = await deviceCodeState(call.services, challenge);
  if (!state) return backToSignIn(call);
  const hidden = { challenge, next: call.next };
  const usable = state === 'usable';
  return (
    <Card
      title={usable ? t('signIn.device.title') : t('mailedCode.needNew')}
      lead={DEVICE_LEADS[state]}
      footer={backToSignInLink(call)}
    >
      {usable && (
        <Form to="/sign-in/device" hidden={hidden}>
          <CodeField />
          <Submit label={t('common.verify')} />
        </Form>
      )}
      <Form to="/sign-in/device/resend" hidden={hidden}>
        <button class={usable ? 'button' : 'button primary'}>{t('common.sendNewCode')}</button>
      </Form>
    </Card>
  );
}
