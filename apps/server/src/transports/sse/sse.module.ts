import { Module } from '@nestjs/common';
import { RoutingModule } from '../../routing/routing.module.js';
import { StreamController } from './stream.controller.js';

@Module({ imports: [RoutingModule], controllers: [StreamController] })
export class SseModule {}
