// The page on which a user enters a code that was mailed to an address, or asks for a new one.
import { MINUTE } from '../base/clock.js';
import { describeAddressCode, type AddressCodeKind, type CodeAnswer } from '../core/sign-in/address-codes.js';
import { CODE_LIFETIME } from '../core/sign-in/mailed-codes.js';
import { postedCode } from './components/factor-forms.js';
import { CodeField, Form, Submit } from './components/form.js';
import { Card } from './components/layout.js';
import { t } from './messages.js';
import { sharedNotices, sharedWarnings } from './notices.js';
import type { Page } from './page.js';
import { nonEmptyText, type NextPage, type PageCall, type Redirect } from './page-call.js';
import type { Text } from './text.js';

interface CodeStep<Call, Data> {
  path: string;
  /** The page that asks for the address. */
  startPath: string;
  kind: AddressCodeKind<Data>;
  /** Says when no code comes. The page is the same whether or not one was mailed. */
  hint: Text;
  answer: (call: Call, answer: CodeAnswer) => Promise<Redirect | NextPage>;
  /** Returns the new challenge. */
  resend: (call: Call, challenge: string) => Promise<string>;
}

const postedChallenge = (call: PageCall) => nonEmptyText(call.form.challenge) ?? '';

/** Returns the step's pages, and the function that leads to it from the page at `startPath`. */
export function codeStep<Call extends PageCall, Data>(step: CodeStep<Call, Data>) {
  const { path, startPath } = step;
  const describe = (call: PageCall) => describeAddressCode(call.services, step.kind, postedChallenge(call));
  const goToStep = (challenge: string): NextPage => ({ path, fields: { challenge }, view });

  async function view(call: PageCall) {
    const pending = await describe(call);
    const { carriedQuery } = call;
    if (!pending && !call.error)
      return call.goTo(startPath, { ...carriedQuery, done: sharedWarnings['step-expired'] });
    const footer = <a href={call.url(startPath, carriedQuery)}>{t('mailedCode.startAgain')}</a>;
    if (!pending) return <Card title={t('mailedCode.needNew')} footer={footer} />;
    const { email, hasTriesLeft } = pending;
    const form = {
      query: { joinToken: carriedQuery.joinToken },
      hidden: { challenge: postedChallenge(call), next: call.next },
    };
    const lead = t('mailedCode.enter', { email: <bdi>{email}</bdi>, minutes: CODE_LIFETIME / MINUTE });
    return (
      <Card
        title={hasTriesLeft ? t('mailedCode.checkMail') : t('mailedCode.needNew')}
        lead={hasTriesLeft ? lead : t('mailedCode.usedUp')}
        footer={footer}
      >
        {hasTriesLeft && (
          <Form to={path} {...form}>
            <CodeField />
            <p class="hint">{step.hint}</p>
            <Submit label={t('common.verify')} />
          </Form>
        )}
        <Form to={`${path}/resend`} {...form}>
          <button class={hasTriesLeft ? 'button' : 'button primary'}>{t('common.sendNewCode')}</button>
        </Form>
      </Card>
    );
  }

  // No `challengeId` is given: anyone can get a challenge, so it must not earn a quota of its own.
  const shared = { show: view, reloadable: ['challenge', 'next'] };
  const pages: Page<Call>[] = [
    {
      ...shared,
      path,
      submit: (call) => step.answer(call, { challenge: postedChallenge(call), code: postedCode(call) }),
    },
    {
      ...shared,
      path: `${path}/resend`,
      submit: async (call) => ({
        ...goToStep(await step.resend(call, postedChallenge(call))),
        done: sharedNotices['new-code-requested'],
      }),
    },
  ];
  return { pages, goToStep };
}
