import { Module } from '@nestjs/common';
import { ChannelStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { ChannelsController } from './channels.controller.js';

@Module({ imports: [stores(ChannelStore)], controllers: [ChannelsController] })
export class ChannelsModule {}
