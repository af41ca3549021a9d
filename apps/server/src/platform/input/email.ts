import { isEmail } from 'class-validator';

/** An intranet's addresses need have no top-level domain. */
export const EMAIL_RULES = { require_tld: false };

export const isEmailAddress = (text: unknown): boolean => isEmail(text, EMAIL_RULES);
