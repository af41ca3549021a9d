import { Module } from '@nestjs/common';
import { InboxStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { InboxController } from './inbox.controller.js';

@Module({ imports: [stores(InboxStore)], controllers: [InboxController] })
export class InboxModule {}
