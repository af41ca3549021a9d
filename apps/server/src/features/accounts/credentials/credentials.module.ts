import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AuditStore, IdentityStore, KeyStore, OrgStore, UserStore } from '#domain';
import { stores } from '../../../platform/stores.js';
import { AccessGuard } from './access.guard.js';
import { Authenticator } from './authenticator.js';
import { MinterChains } from './minters.js';
import { IdentityProvider } from './oidc/identity-provider.js';
import { ProviderCredentials } from './oidc/provider-credentials.js';
import { SignInRecords } from './sign-in-records.js';
import { Tokens } from './tokens.js';

/** Tells who a token or key stands for, and guards every route. */
@Module({
  imports: [stores(AuditStore, IdentityStore, KeyStore, OrgStore, UserStore)],
  providers: [
    AccessGuard,
    Authenticator,
    IdentityProvider,
    MinterChains,
    ProviderCredentials,
    SignInRecords,
    Tokens,
    { provide: APP_GUARD, useExisting: AccessGuard },
  ],
  exports: [AccessGuard, Authenticator, IdentityProvider, MinterChains, SignInRecords, Tokens],
})
export class CredentialsModule {}
