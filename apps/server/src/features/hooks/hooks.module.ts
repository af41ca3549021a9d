import { Module } from '@nestjs/common';
import { HookStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { NotificationsModule } from '../notifications/notifications.module.js';
import { HookGate } from './hook-gate.js';
import { HookUses } from './hook-uses.js';
import { HooksController } from './hooks.controller.js';
import { IntakeController } from './intake.controller.js';
import { Intake } from './intake.js';

@Module({
  imports: [stores(HookStore), NotificationsModule],
  controllers: [HooksController, IntakeController],
  providers: [HookGate, HookUses, Intake],
})
export class HooksModule {}
