import type { ComponentChild, VNode } from 'preact';
import {
  defineMessages,
  formatParts,
  type Catalogue,
  type Message,
  type MessageFactory,
} from '../base/messages.js';

interface Props {
  message: Message<VNode | Text>;
}

/** A message that is formatted when its page is rendered. It can be used wherever JSX takes a child. */
export type Translatable = VNode<Props>;

/** A message, or text that is never translated, such as a user's name. */
export type Text = Translatable | string;

const FormattedMessage = ({ message }: Props) => <>{formatParts(message)}</>;

/** Returns the `t` function of a catalogue. */
export function createTranslator<Messages extends Catalogue>(
  catalogue: Messages,
): MessageFactory<Messages, VNode | Text, Translatable> {
  const message = defineMessages<Messages, VNode | Text>(catalogue);
  return (key, ...parameters) => <FormattedMessage message={message(key, ...parameters)} />;
}

/** Formats a message for an attribute or a `<title>`, which cannot hold elements. */
export function plainText(text: Text): string {
  if (typeof text === 'string') return text;
  if (text.type !== FormattedMessage) throw new Error('A message with an element was used as plain text');
  return formatParts(text.props.message)
    .map((part) => plainText(part as Text))
    .join('');
}

/** Renders a message's `<link>` tag. */
export const linkTo = (href: string) => (children: ComponentChild[]) => <a href={href}>{children}</a>;
