import { Module } from '@nestjs/common';
import { ChannelStore, Eraser } from '#domain';
import { stores } from '../../platform/stores.js';
import { ChannelsController } from './channels.controller.js';

@Module({ imports: [stores(ChannelStore, Eraser)], controllers: [ChannelsController] })
export class ChannelsModule {}
