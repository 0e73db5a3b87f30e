import { z } from 'zod';
import { GatewayError } from '../../base/errors.js';
import { parseInput } from '../../core/input.js';
import { listOwnSessions } from '../../core/sessions/own-sessions.js';
import { fields } from '../../core/users/fields.js';
import type { FactorFormProps, SecondFactorUi } from '../feature-ui.js';
import { t } from '../messages.js';
import type { PageCall, SignedInCall } from '../page-call.js';
import { Choices } from './form.js';

interface FactorFormsProps extends Omit<FactorFormProps, 'primary'> {
  call: PageCall;
  /** The kinds of second factor that the user has. */
  factors: readonly string[];
}

/** A form for each second factor that the user has. */
export function FactorForms({ call, factors, ...props }: FactorFormsProps) {
  const usable = call.slots.secondFactors.filter(({ kind }) => factors.includes(kind));
  return (
    <>
      {usable.map(({ Form }, index) => (
        <Form {...props} primary={index === 0} />
      ))}
      {call.slots.secondFactors.map(
        ({ RecoveryForm }) => RecoveryForm && <RecoveryForm {...props} primary={false} />,
      )}
    </>
  );
}

/**
 * The factor whose form was posted. A form that no factor recognises goes to the first, which reports what
 * it lacks.
 */
export function postedFactor(call: PageCall): SecondFactorUi {
  const { secondFactors } = call.slots;
  const factor = secondFactors.findLast(({ isPosted }) => isPosted(call)) ?? secondFactors[0];
  if (!factor) throw new GatewayError('NOT_FOUND');
  return factor;
}

/** A checkbox that ends the user's other sessions, for the form that removes a factor, whose device may be lost. */
export async function endSessionsOffer({ services, principal }: SignedInCall) {
  if ((await listOwnSessions(services, principal)).every(({ current }) => current)) return null;
  const options = [{ value: 'yes', label: t('session.endOthers'), hint: t('session.endOthersHint') }];
  return <Choices name="endSessions" label={t('heading.sessions')} options={options} chosen={['yes']} />;
}

export const postedEndSessions = (call: PageCall) => ({ endSessions: call.text('endSessions') === 'yes' });

export function postedCode(call: PageCall): string {
  const code = call.text('code') ?? call.text('recoveryCode');
  return parseInput(z.object({ code: fields.code }), { code }).code;
}
