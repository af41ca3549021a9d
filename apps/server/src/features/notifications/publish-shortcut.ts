import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { Logger } from 'pino';
import { type HotRoute, Shortcut } from '../../platform/http/shortcut.js';
import { parse } from '../../platform/input/parse.js';
import { LOGGER } from '../../platform/logging/logger.js';
import { Settings } from '../../platform/settings/settings.js';
import { AccessGuard } from '../accounts/credentials/access.guard.js';
import { idempotencyKey } from './idempotency-key.js';
import { responseToOne } from './publish-response.js';
import { Publisher } from './publisher.js';
import { PublishBody } from './requests.dto.js';

/** Does what `PublishController.one` does, for the requests that can take the shortcut. */
@Injectable()
export class PublishShortcut {
  constructor(
    publisher: Publisher,
    guard: AccessGuard,
    { httpAdapter }: HttpAdapterHost,
    settings: Settings,
    @Inject(LOGGER) logger: Logger,
  ) {
    const route: HotRoute = {
      url: '/api/notifications',
      recall: (headers) => guard.recall(headers, 'member'),
      handle: ({ principal }, body, headers) =>
        publisher
          .publish(principal, parse(PublishBody, body), idempotencyKey(headers))
          .then(responseToOne),
    };
    new Shortcut(route, httpAdapter.getInstance(), settings, logger).open();
  }
}
