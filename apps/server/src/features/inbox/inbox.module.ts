import { Module } from '@nestjs/common';
import { InboxSnapshots, InboxStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { EmbedScript } from './embed-script.js';
import { InboxController } from './inbox.controller.js';
import { SnapshotController } from './snapshot.controller.js';

@Module({
  imports: [stores(InboxStore, InboxSnapshots)],
  controllers: [InboxController, SnapshotController],
  providers: [EmbedScript],
})
export class InboxModule {}
