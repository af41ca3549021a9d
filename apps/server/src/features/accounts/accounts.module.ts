import { Module } from '@nestjs/common';
import { AuditStore, Eraser, FeedStore, KeyStore, OrgStore, UserStore } from '#domain';
import { stores } from '../../platform/stores.js';
import { AuditController } from './admin/audit.controller.js';
import { KeysController } from './admin/keys.controller.js';
import { OrgsController } from './admin/orgs.controller.js';
import { CredentialsModule } from './credentials/credentials.module.js';
import { AuthController } from './sign-in/auth.controller.js';
import { AuthService } from './sign-in/auth.service.js';
import { LoginLimiter } from './sign-in/login-limiter.js';
import { PasswordCheck } from './sign-in/password-check.js';
import { UsersController } from './users/users.controller.js';

@Module({
  imports: [
    stores(AuditStore, Eraser, FeedStore, KeyStore, OrgStore, UserStore),
    CredentialsModule,
  ],
  controllers: [AuthController, UsersController, KeysController, OrgsController, AuditController],
  providers: [AuthService, LoginLimiter, PasswordCheck],
})
export class AccountsModule {}
