import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AwayStore, notFound } from '#domain';
import { Links } from '../../../platform/http/links.js';
import { remembered } from '../people/remembered.js';

export type Purpose = 'unsubscribe' | 'confirm';

/** An address, as a user's or as one of a destination's. */
export interface Mailbox {
  org: string;
  owner: 'user' | 'destination';
  id: string;
  address: string;
}

type Fields = [org: string, owner: Mailbox['owner'], id: string, address: string];

/** The links that act for a mailbox with no sign-in. Each is signed for one purpose, and never expires. */
@Injectable()
export class MailLinks {
  private readonly secret = remembered(() =>
    this.away.secret('mail_link_secret', () => randomBytes(32).toString('base64url')),
  );

  constructor(
    private readonly away: AwayStore,
    private readonly links: Links,
  ) {}

  async to(purpose: Purpose, { org, owner, id, address }: Mailbox): Promise<string> {
    const fields = JSON.stringify([org, owner, id, address] satisfies Fields);
    const token = await this.signed(purpose, Buffer.from(fields).toString('base64url'));
    return this.links.to(`/api/mail/${purpose}/${token}`);
  }

  async read(purpose: Purpose, token: string): Promise<Mailbox> {
    const [content = ''] = token.split('.');
    const given = Buffer.from(token);
    const expected = Buffer.from(await this.signed(purpose, content));
    if (given.length !== expected.length || !timingSafeEqual(given, expected))
      throw notFound('link');
    const [org, owner, id, address] = JSON.parse(
      Buffer.from(content, 'base64url').toString(),
    ) as Fields;
    return { org, owner, id, address };
  }

  private async signed(purpose: Purpose, content: string): Promise<string> {
    const hmac = createHmac('sha256', await this.secret()).update(`${purpose} ${content}`);
    return `${content}.${hmac.digest('base64url')}`;
  }
}
