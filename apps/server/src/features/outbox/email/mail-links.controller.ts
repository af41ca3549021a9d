import { applyDecorators, Controller, Get, HttpCode, Ip, Param, Post, Res } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { AwayStore, DestinationStore } from '#domain';
import { Public } from '../../../platform/access/access.decorators.js';
import { IgnoresBody } from '../../../platform/http/bodies.js';
import { escaped } from './letters.js';
import { type Mailbox, MailLinks } from './mail-links.js';

const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'";
const SAFE =
  'It changes nothing, since mail scanners follow links. Its button posts to the same URL.';

const Page = (summary: string, description: string): MethodDecorator =>
  applyDecorators(
    HttpCode(200),
    ApiOperation({ summary, description }),
    ApiResponse({
      status: 200,
      description: 'A page.',
      content: { 'text/html': { schema: { type: 'string' } } },
    }),
  );

function show(reply: FastifyReply, title: string, text: string, button?: string): void {
  const form = `<form method="post"><button style="font:inherit;padding:8px 16px">${button}</button></form>`;
  void reply.type('text/html; charset=utf-8').header('content-security-policy', POLICY)
    .send(`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><title>${title}</title></head>
<body style="font:16px/1.5 system-ui,sans-serif"><main style="max-width:28rem;margin:15vh auto;padding:0 16px">
<h1>${title}</h1><p style="overflow-wrap:anywhere">${escaped(text)}</p>${button ? form : ''}
</main></body></html>`);
}

@ApiTags('Away')
@Controller('api/mail')
@Public()
export class MailLinksController {
  constructor(
    private readonly links: MailLinks,
    private readonly away: AwayStore,
    private readonly destinations: DestinationStore,
  ) {}

  @Get('unsubscribe/:token')
  @Page("Show a mail's unsubscribe page", SAFE)
  async offerToUnsubscribe(
    @Param('token') token: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { address } = await this.links.read('unsubscribe', token);
    show(reply, 'Unsubscribe', `Stop mailing these notifications to ${address}?`, 'Unsubscribe');
  }

  @Post('unsubscribe/:token')
  @IgnoresBody()
  @Page(
    'Unsubscribe',
    "The one click of RFC 8058. It turns a user's email off, or takes an address off a destination.",
  )
  async unsubscribe(
    @Param('token') token: string,
    @Ip() ip: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const mailbox = await this.links.read('unsubscribe', token);
    if (mailbox.owner === 'user') await this.away.stopMail(mailbox, mailbox.address);
    else await this.leaveDestination(mailbox, ip);
    show(reply, 'Unsubscribed', `These notifications are no longer mailed to ${mailbox.address}.`);
  }

  @Get('confirm/:token')
  @Page("Show a confirmation mail's page", SAFE)
  async offerToConfirm(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const { address } = await this.links.read('confirm', token);
    show(
      reply,
      'Confirm your address',
      `Allow notifications to be mailed to ${address}?`,
      'Confirm',
    );
  }

  @Post('confirm/:token')
  @IgnoresBody()
  @Page('Confirm an address', 'Notifications that come from now on may be mailed to it.')
  async confirm(@Param('token') token: string, @Res() reply: FastifyReply): Promise<void> {
    const mailbox = await this.links.read('confirm', token);
    await this.away.confirm(mailbox, mailbox.address);
    show(reply, 'Confirmed', `Notifications can now be mailed to ${mailbox.address}.`);
  }

  /** A destination needs an address, so the last one stays and disables it. */
  private async leaveDestination({ org, id, address }: Mailbox, ip: string): Promise<void> {
    let destination = (await this.destinations.list({ org })).find((it) => it.id === id);
    if (!destination?.to.includes(address)) return;
    if (destination.to.length > 1) {
      destination = await this.destinations.update(
        { org, id: null, name: address, address: ip },
        id,
        (it) => (it.to.length > 1 ? { ...it, to: it.to.filter((other) => other !== address) } : it),
      );
    }
    if (destination.to.includes(address))
      await this.destinations.disable(destination, `Its only address, ${address}, unsubscribed.`);
  }
}
