// Generated from the OpenAPI document by `npm run client:types`. Do not edit.

export interface paths {
    "/api/auth/config": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * How people may sign in
         * @description With `oidc`, get an access token by authorization code with PKCE, and send it as a bearer.
         */
        get: operations["auth_config"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/auth/login": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Sign in
         * @description Returns a token, and sets it as the HttpOnly cookie `jwtToken`.
         */
        post: operations["auth_login"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/auth/register": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Join the default org as a member */
        post: operations["auth_register"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/auth/logout": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Sign out
         * @description Ends this token, all refreshed from it, and their sockets, on every replica.
         */
        post: operations["auth_logout"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/auth/refresh": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Trade a valid token for a new one of the same lifetime */
        post: operations["auth_refresh"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/auth/password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change your password
         * @description Ends all your tokens and sockets, and returns a new token.
         */
        post: operations["auth_changePassword"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/auth/token": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Mint a short-lived token for a user
         * @description For an application's backend, which has already signed the user in.
         */
        post: operations["auth_mint"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/auth/me": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Who the credential stands for */
        get: operations["auth_me"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/users": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the org's users, newest first */
        get: operations["users_list"];
        put?: never;
        /**
         * Create a user
         * @description Without a password, they sign in by a minted token or your identity provider.
         */
        post: operations["users_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/users/external/{externalId}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Create or change the user who has this external id
         * @description What is left out stays as it is, and a call that changes nothing writes nothing.
         */
        put: operations["users_upsert"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/users/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get a user */
        get: operations["users_get"];
        put?: never;
        post?: never;
        /**
         * Remove a user
         * @description Their tokens and sockets end on every replica. What they sent stays.
         */
        delete: operations["users_delete"];
        options?: never;
        head?: never;
        /**
         * Change a user
         * @description A new password ends all their tokens and sockets.
         */
        patch: operations["users_update"];
        trace?: never;
    };
    "/api/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the org's API keys, newest first */
        get: operations["keys_list"];
        put?: never;
        /** Create an API key */
        post: operations["keys_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Revoke an API key
         * @description Its sockets close on every replica.
         */
        delete: operations["keys_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/orgs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the orgs of this deployment */
        get: operations["orgs_list"];
        put?: never;
        /** Create an org with its first admin */
        post: operations["orgs_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/orgs/{slug}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete an org with all that is in it
         * @description Its accounts go first. The rest of a large one is erased in the background.
         */
        delete: operations["orgs_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the org's sign-ins and administrative changes, newest first */
        get: operations["audit_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/notifications": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List what you may see or sent, newest first */
        get: operations["notifications_list"];
        put?: never;
        /**
         * Publish a notification
         * @description Responds once it is safely on disk.
         */
        post: operations["publish_one"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/notifications/batch": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Publish up to 1,000 notifications, all or none
         * @description The cursor is that of the last one.
         */
        post: operations["publish_batch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/notifications/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get a notification */
        get: operations["notifications_get"];
        put?: never;
        post?: never;
        /**
         * Delete a notification, or cancel a scheduled one
         * @description It is erased from history, search and replay. Live clients hear that it was withdrawn.
         */
        delete: operations["notifications_delete"];
        options?: never;
        head?: never;
        /**
         * Edit or withdraw a notification
         * @description Its audience and sender get an `item.updated` event.
         */
        patch: operations["notifications_edit"];
        trace?: never;
    };
    "/api/notifications/{id}/answer": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Answer a notification's form
         * @description The first valid answer wins. Its audience and sender get an `item.answered` event.
         */
        post: operations["notifications_answer"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/notifications/{id}/delivery": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * How far a notification has got
         * @description Replicas report their socket counts twice a second.
         */
        get: operations["notifications_delivery"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/notifications/{id}/readers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the users who read a notification */
        get: operations["notifications_readers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/notify": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a bare NOTIFY
         * @description It is delivered and can be replayed, but is in no history or inbox.
         */
        post: operations["notify_send"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List your inbox, newest first
         * @description Your direct notifications and the channels that you may read, less your preferences.
         */
        get: operations["inbox_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/count": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Count your unread notifications */
        get: operations["inbox_count"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/bulk": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change your state on many notifications, or on all
         * @description Your connections get one `bulk.updated` event.
         */
        post: operations["inbox_bulk"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/{id}/snooze": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Take a notification out of your inbox until later
         * @description It then comes back unread, with an `item.unsnoozed` event.
         */
        post: operations["inbox_snooze"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/{id}/unsnooze": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Bring a snoozed notification back now */
        post: operations["inbox_unsnooze"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/{id}/{action}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Change your state on a notification */
        post: operations["inbox_apply"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/preferences": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get your preferences */
        get: operations["inbox_preferences"];
        /**
         * Replace your preferences
         * @description They filter your inbox, its count and its subscription. Critical always gets through.
         */
        put: operations["inbox_replacePreferences"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/snapshot": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read your count, preferences and a page of your inbox at one cursor
         * @description The frames that follow that cursor keep them right with no further request.
         */
        get: operations["snapshot_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/channels": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the channels that you may read, by name, with their counts */
        get: operations["channels_list"];
        put?: never;
        /**
         * Create a channel
         * @description Publishing creates an open one too. A private one takes an admin, who becomes its first member.
         */
        post: operations["channels_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/channels/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a channel with all that is in it
         * @description A large one is hidden at once, and erased in the background.
         */
        delete: operations["channels_delete"];
        options?: never;
        head?: never;
        /** Change a channel's description or visibility */
        patch: operations["channels_update"];
        trace?: never;
    };
    "/api/channels/{name}/members": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List a channel's members */
        get: operations["channels_members"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/channels/{name}/members/{userId}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Add a member
         * @description They may then read the channel's history too. A guest reads no other channel.
         */
        put: operations["channels_addMember"];
        post?: never;
        /**
         * Remove a member
         * @description Their open sockets stop hearing the channel.
         */
        delete: operations["channels_removeMember"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/hooks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the org's hooks, newest first */
        get: operations["hooks_list"];
        put?: never;
        /**
         * Create a hook
         * @description A secret URL that publishes to one channel whatever is sent to it.
         */
        post: operations["hooks_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/hooks/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a hook
         * @description What it has published stays.
         */
        delete: operations["hooks_delete"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/hooks/{secret}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Publish through a hook, with PUT
         * @description Alertmanager, Grafana, Slack-style, CloudEvents, any other JSON, a form or plain text.
         */
        put: operations["intake_put"];
        /**
         * Publish through a hook
         * @description Alertmanager, Grafana, Slack-style, CloudEvents, any other JSON, a form or plain text.
         */
        post: operations["intake_post"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/watches": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the tables whose changes go to the org's channels
         * @description Only `rowcast watch` and `rowcast unwatch` change them.
         */
        get: operations["watches_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/destinations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the org's destinations, newest first */
        get: operations["destinations_list"];
        put?: never;
        /**
         * Create a destination
         * @description It hears what is committed from now on, and never a direct notification.
         */
        post: operations["destinations_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/destinations/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get a destination */
        get: operations["destinations_get"];
        put?: never;
        post?: never;
        /** Delete a destination with its outbox rows */
        delete: operations["destinations_delete"];
        options?: never;
        head?: never;
        /** Change, disable or enable a destination */
        patch: operations["destinations_update"];
        trace?: never;
    };
    "/api/destinations/{id}/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Send a destination a test notification, and tell how that went */
        post: operations["destinations_test"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/destinations/{id}/rotate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Give a destination a new secret */
        post: operations["destinations_rotate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/outbox": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List what the org has sent, or is to send, to the outside, newest first */
        get: operations["outbox_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/outbox/{id}/retry": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Try a failed message again now
         * @description It keeps its id. One that is waiting for its next attempt may be hurried too.
         */
        post: operations["outbox_retry"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/scheduled": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List what is waiting for its `sendAt`, soonest first
         * @description To cancel one, delete the notification.
         */
        get: operations["scheduled_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/away": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get how you are reached by email and push */
        get: operations["away_get"];
        /**
         * Replace how you are reached
         * @description What is left out follows the org's defaults. Turning email on for an address that is not confirmed sends the confirmation mail.
         */
        put: operations["away_replace"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/away/confirmation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Ask for the mail that confirms your address */
        post: operations["away_requestConfirmation"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/inbox/away/defaults": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get the org's defaults for email and push */
        get: operations["away_defaults"];
        /**
         * Replace the org's defaults
         * @description They hold for each field that a user has not set. What is left out is off.
         */
        put: operations["away_replaceDefaults"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/mail/unsubscribe/{token}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a mail's unsubscribe page
         * @description It changes nothing, since mail scanners follow links. Its button posts to the same URL.
         */
        get: operations["maillinks_offerToUnsubscribe"];
        put?: never;
        /**
         * Unsubscribe
         * @description The one click of RFC 8058. It turns a user's email off, or takes an address off a destination.
         */
        post: operations["maillinks_unsubscribe"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/mail/confirm/{token}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show a confirmation mail's page
         * @description It changes nothing, since mail scanners follow links. Its button posts to the same URL.
         */
        get: operations["maillinks_offerToConfirm"];
        put?: never;
        /**
         * Confirm an address
         * @description Notifications that come from now on may be mailed to it.
         */
        post: operations["maillinks_confirm"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/push/key": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get the hub's public key for web push */
        get: operations["push_key"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/push/subscriptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Subscribe a browser
         * @description The body is its PushSubscription as JSON, and may be sent again. You keep the 10 that were sent last. Pushes also need `push.enabled` in your away settings.
         */
        post: operations["push_subscribe"];
        /**
         * Unsubscribe a browser
         * @description One that is not subscribed is no error.
         */
        delete: operations["push_unsubscribe"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Whether the process responds
         * @description For liveness probes.
         */
        get: operations["health_live"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The same as /health, under the API prefix */
        get: operations["health_liveUnderApi"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ready": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Whether this replica should get traffic */
        get: operations["health_ready"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/ops/replicas": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the replicas with their heartbeat, connections and lag
         * @description One that has stopped or died stays listed for 15 minutes.
         */
        get: operations["ops_replicas"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/ops/traffic": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Publishes, deliveries and latency over the last minutes
         * @description One point for every step that has ended, oldest first, over all replicas.
         */
        get: operations["ops_traffic"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/ops/online": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the org's users and keys that are connected, newest account first
         * @description As of each replica's last report. Operators too see only their own org's names.
         */
        get: operations["ops_online"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * This replica's figures, for Prometheus
         * @description Under `--replicas`, those of every process on the port, told apart by `worker`.
         */
        get: operations["metrics_scrape"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/stream": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Listen with server-sent events
         * @description Each event is one `ServerFrame`, with its cursor as the event id. It does not end by itself. With `Accept: text/event-stream`, a passing refusal is 200 with `retry:` and an error frame.
         */
        get: operations["stream_stream"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        OidcConfigDto: {
            /** @example https://id.example.com */
            issuer: string;
            /**
             * @description Null when the hub accepts the provider's tokens but offers no sign-in there.
             * @example rowcast-console
             */
            clientId: string | null;
            /**
             * @example [
             *       "openid",
             *       "profile",
             *       "email"
             *     ]
             */
            scopes: string[];
            /**
             * @description Null until the provider has been reached.
             * @example https://id.example.com/authorize
             */
            authorizationEndpoint: string | null;
            /**
             * @description Null until the provider has been reached.
             * @example https://id.example.com/token
             */
            tokenEndpoint: string | null;
        };
        AuthConfigDto: {
            /**
             * @example closed
             * @enum {string}
             */
            registration: "closed" | "open";
            /** @description Null without an identity provider. */
            oidc: components["schemas"]["OidcConfigDto"] | (never | null);
        };
        UserDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example default */
            org: string;
            /** @example dispatcher@example.com */
            email: string | null;
            /** @example Dispatcher */
            username: string;
            /** @example 1042 */
            externalId: string | null;
            /**
             * @example member
             * @enum {string}
             */
            role: "guest" | "viewer" | "member" | "admin";
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
        };
        SignInDto: {
            /**
             * @description Send it as `Authorization: Bearer`.
             * @example eyJhbGciOiJIUzI1NiJ9.e30.c2ln
             */
            token: string;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            expiresAt: string;
            user: components["schemas"]["UserDto"];
        };
        LoginBody: {
            /**
             * Format: email
             * @description In any case.
             * @example admin@example.com
             */
            email: string;
            /**
             * @description The password.
             * @example correct horse battery
             */
            password: string;
            /**
             * @description Needed only when several orgs have this email and password.
             * @example default
             */
            org?: string;
        };
        RegisterBody: {
            /**
             * Format: email
             * @description To sign in with.
             * @example dispatcher@example.com
             */
            email: string;
            /**
             * @description Stored as an scrypt hash.
             * @example correct horse battery
             */
            password: string;
            /**
             * @description The name that others see.
             * @example Dispatcher
             */
            username?: string;
        };
        ChangePasswordBody: {
            /**
             * @description The password in use.
             * @example correct horse battery
             */
            currentPassword: string;
            /**
             * @description Stored as an scrypt hash.
             * @example correct horse battery
             */
            newPassword: string;
        };
        MintBody: {
            /**
             * @description A user's id, email or external id.
             * @example dispatcher@example.com
             */
            user: string;
            /**
             * @description Its lifetime in seconds.
             * @default 900
             */
            expiresIn?: number;
        };
        MeDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /**
             * @example user
             * @enum {string}
             */
            kind: "user" | "key";
            /** @example Dispatcher */
            name: string;
            /** @example dispatcher@example.com */
            email: string | null;
            /** @example 1042 */
            externalId: string | null;
            /**
             * @description The same as `name`.
             * @example Dispatcher
             */
            username: string;
            /** @example default */
            org: string;
            /**
             * @example member
             * @enum {string}
             */
            role: "guest" | "viewer" | "member" | "admin";
        };
        PageMeta: {
            /** @example 50 */
            limit: number;
            /** @example 0 */
            offset: number;
            /**
             * @description Pass as `before`; null on the last page.
             * @example 4182
             */
            next: string | null;
        };
        CreateUserBody: {
            /**
             * @description The name that others see.
             * @example Dispatcher
             */
            username?: string;
            /**
             * @description Stored as an scrypt hash.
             * @example correct horse battery
             */
            password?: string;
            /**
             * @description Their id in your application or identity provider.
             * @example 1042
             */
            externalId?: string;
            /**
             * @description A new user is a member unless this says otherwise.
             * @example member
             * @enum {string}
             */
            role?: "guest" | "viewer" | "member" | "admin";
            /**
             * Format: email
             * @description Unique in the org.
             * @example dispatcher@example.com
             */
            email: string;
        };
        UpsertUserBody: {
            /**
             * Format: email
             * @description Unique in the org.
             * @example dispatcher@example.com
             */
            email?: string;
            /**
             * @description The name that others see.
             * @example Dispatcher
             */
            username?: string;
            /**
             * @description A new user is a guest unless this says otherwise.
             * @example guest
             * @enum {string}
             */
            role?: "guest" | "viewer" | "member" | "admin";
        };
        UpdateUserBody: {
            /**
             * @description The name that others see.
             * @example Dispatcher
             */
            username?: string;
            /**
             * @description Stored as an scrypt hash.
             * @example correct horse battery
             */
            password?: string;
            /**
             * @description Their id in your application or identity provider.
             * @example 1042
             */
            externalId?: string;
            /**
             * @description A new user is a member unless this says otherwise.
             * @example member
             * @enum {string}
             */
            role?: "guest" | "viewer" | "member" | "admin";
            /**
             * Format: email
             * @description Unique in the org.
             * @example dispatcher@example.com
             */
            email?: string;
        };
        KeyDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example Dock scanner */
            name: string;
            /**
             * @example member
             * @enum {string}
             */
            role: "guest" | "viewer" | "member" | "admin";
            /**
             * @description How the key starts.
             * @example rck_4f09a1
             */
            prefix: string;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
        };
        CreatedKeyDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example Dock scanner */
            name: string;
            /**
             * @example member
             * @enum {string}
             */
            role: "guest" | "viewer" | "member" | "admin";
            /**
             * @description How the key starts.
             * @example rck_4f09a1
             */
            prefix: string;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * @description Shown this once; only its hash is stored.
             * @example rck_4f09a1…
             */
            key: string;
        };
        CreateKeyBody: {
            /**
             * @description Shown as the sender of what it publishes.
             * @example Dock scanner
             */
            name: string;
            /**
             * @description What it may do.
             * @default member
             * @enum {string}
             */
            role?: "guest" | "viewer" | "member" | "admin";
        };
        OrgDto: {
            /**
             * @description The same as `slug`.
             * @example northwind
             */
            id: string;
            /** @example northwind */
            slug: string;
            /** @example Northwind Freight */
            name: string;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
        };
        CreatedOrgDto: {
            /**
             * @description The same as `slug`.
             * @example northwind
             */
            id: string;
            /** @example northwind */
            slug: string;
            /** @example Northwind Freight */
            name: string;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            admin: components["schemas"]["UserDto"];
        };
        CreateOrgBody: {
            /**
             * @description Its permanent name, used to sign in and in plain SQL.
             * @example northwind
             */
            slug: string;
            /**
             * @description The name that people see.
             * @example Northwind Freight
             */
            name?: string;
            /** @description Its first admin. */
            admin: components["schemas"]["RegisterBody"];
        };
        AuditEntryDto: {
            /** @example 31 */
            id: number;
            /**
             * @example key.created
             * @enum {string}
             */
            action: "auth.login" | "auth.login_failed" | "auth.logout" | "auth.token_minted" | "org.created" | "org.deleted" | "org.away_updated" | "user.created" | "user.updated" | "user.deleted" | "key.created" | "key.deleted" | "hook.created" | "hook.deleted" | "notification.updated" | "destination.created" | "destination.updated" | "destination.disabled" | "destination.deleted" | "channel.created" | "channel.updated" | "channel.deleted" | "member.added" | "member.removed" | "notification.deleted";
            /**
             * @description The id or name of what was acted on.
             * @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4
             */
            target: string;
            /**
             * @example {
             *       "name": "Dock scanner",
             *       "role": "member"
             *     }
             */
            details: {
                [key: string]: unknown;
            };
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            actorId: string | null;
            /** @example admin@example.com */
            actorName: string;
            /** @example 192.0.2.7 */
            address: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
        };
        FormFieldDto: {
            /**
             * @description Its key in the answer.
             * @example approve
             */
            name: string;
            /**
             * @description What it takes.
             * @example yesno
             * @enum {string}
             */
            type: "text" | "textarea" | "number" | "select" | "multiselect" | "yesno" | "datetime";
            /**
             * @description What people see.
             * @example Approve the overtime?
             */
            label?: string;
            /** @description Whether it must be answered. */
            required?: boolean;
            /**
             * @description For select and multiselect.
             * @example []
             */
            options?: string[];
            /** @description The least allowed: a text's length, a number, how many options are picked, or a datetime. */
            min?: number | string;
            /** @description The most allowed: a text's length, a number, how many options are picked, or a datetime. */
            max?: number | string;
        };
        FormDto: {
            /** @description In the order shown. */
            fields: components["schemas"]["FormFieldDto"][];
        };
        AccountDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /**
             * @example user
             * @enum {string}
             */
            kind: "user" | "key";
            /** @example Dispatcher */
            name: string;
            /** @example dispatcher@example.com */
            email: string | null;
            /** @example 1042 */
            externalId: string | null;
        };
        FormResponseDto: {
            /**
             * @example {
             *       "approve": true
             *     }
             */
            values: {
                [key: string]: unknown;
            };
            by: components["schemas"]["AccountDto"];
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            at: string;
        };
        ActionDto: {
            /**
             * @description What people see.
             * @example Track it
             */
            label: string;
            /**
             * @description Where it leads.
             * @example https://example.com/trucks/7
             */
            url: string;
        };
        NotificationDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example dock-4 */
            channel: string | null;
            /**
             * @description The user's id, if it is direct.
             * @example null
             */
            recipient: string | null;
            /** @example null */
            recipientEmail: string | null;
            /** @example Truck 7 is late */
            title: string;
            /** @example Expected at 10:45. */
            message: string;
            /**
             * @example high
             * @enum {string}
             */
            priority: "low" | "medium" | "high" | "critical";
            /**
             * @example warning
             * @enum {string}
             */
            type: "info" | "success" | "warning" | "error";
            /** @example gate-2 */
            source: string | null;
            /**
             * @example [
             *       "inbound"
             *     ]
             */
            tags: string[];
            /**
             * @example {
             *       "truck": 7
             *     }
             */
            data: {
                [key: string]: unknown;
            };
            /** @example true */
            dismissible: boolean;
            /** @example false */
            transient: boolean;
            form: components["schemas"]["FormDto"] | (never | null);
            /**
             * @example open
             * @enum {string}
             */
            status: "open" | "answered" | "withdrawn";
            response: components["schemas"]["FormResponseDto"] | (never | null);
            /** @description Null if it was published with plain SQL. */
            sender: components["schemas"]["AccountDto"] | (never | null);
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * Format: date-time
             * @example null
             */
            updatedAt: string | null;
            /** @example https://example.com/trucks/7 */
            url?: string;
            actions?: components["schemas"]["ActionDto"][];
            /** @example truck-7 */
            key?: string;
            /**
             * @description The newer one of its key, which withdrew it.
             * @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4
             */
            replacedBy?: string;
            /**
             * Format: date-time
             * @description The time that it waited for, or is waiting for.
             * @example 2026-03-04T10:30:00.000Z
             */
            sendAt?: string;
        };
        PublishMeta: {
            /**
             * @description Its place in the feed, as in its frames.
             * @example 4182-158203947716
             */
            cursor: string;
            /**
             * @description True if the idempotency key was used before.
             * @example true
             */
            replayed?: boolean;
            /** @description Names each query parameter that was ignored, since the route takes none. */
            warnings?: string[];
        };
        PublishBody: {
            /**
             * @description The body, as plain text.
             * @example Expected at 10:45.
             */
            message?: string;
            /**
             * @description Medium unless given. Critical passes every preference.
             * @example high
             * @enum {string}
             */
            priority?: "low" | "medium" | "high" | "critical";
            /**
             * @description Labels to filter by.
             * @example [
             *       "inbound"
             *     ]
             */
            tags?: string[];
            /**
             * @description Anything that your application needs.
             * @example {
             *       "truck": 7
             *     }
             */
            data?: {
                [key: string]: unknown;
            };
            /**
             * @description Where a click leads: an http or https URL, or a path that starts with one `/`.
             * @example https://example.com/trucks/7
             */
            url?: string;
            /** @description Further links. */
            actions?: components["schemas"]["ActionDto"][];
            /**
             * @description Give this or `recipient`. An unknown channel is created, open.
             * @example dock-4
             */
            channel?: string;
            /**
             * @description A user's id, email or external id.
             * @example
             */
            recipient?: string;
            /**
             * @description The headline.
             * @example Truck 7 is late
             */
            title: string;
            /**
             * @description Info unless given.
             * @example warning
             * @enum {string}
             */
            type?: "info" | "success" | "warning" | "error";
            /**
             * @description The device or system that it is about.
             * @example gate-2
             */
            source?: string;
            /**
             * @description Whether it may be dismissed.
             * @default true
             */
            dismissible?: boolean;
            /**
             * @description Deliver it live, and keep it in no history, inbox or replay.
             * @default false
             */
            transient?: boolean;
            /** @description Questions for its audience. The first valid answer wins. */
            form?: components["schemas"]["FormDto"];
            /**
             * @description It replaces the open notification that has this key and the same channel or recipient.
             * @example truck-7
             */
            key?: string;
            /** @description Publish it then, such as 2026-03-04T10:30Z. No zone means UTC, and a past time means now. */
            sendAt?: string;
        };
        BatchBody: {
            /** @description Committed in this order, all or none. */
            notifications: components["schemas"]["PublishBody"][];
        };
        EditBody: {
            /**
             * @description The body, as plain text.
             * @example Expected at 10:45.
             */
            message?: string;
            /**
             * @description Medium unless given. Critical passes every preference.
             * @example high
             * @enum {string}
             */
            priority?: "low" | "medium" | "high" | "critical";
            /**
             * @description Labels to filter by.
             * @example [
             *       "inbound"
             *     ]
             */
            tags?: string[];
            /**
             * @description Anything that your application needs.
             * @example {
             *       "truck": 7
             *     }
             */
            data?: {
                [key: string]: unknown;
            };
            /**
             * @description Where a click leads: an http or https URL, or a path that starts with one `/`.
             * @example https://example.com/trucks/7
             */
            url?: string;
            /** @description Further links. */
            actions?: components["schemas"]["ActionDto"][];
            /**
             * @description The headline.
             * @example Truck 7 is late
             */
            title?: string;
            /**
             * @description Takes it out of every inbox, for good.
             * @enum {string}
             */
            status?: "withdrawn";
        };
        AnswerBody: {
            /**
             * @description A value for each field, by name.
             * @example {
             *       "approve": true
             *     }
             */
            values: {
                [key: string]: unknown;
            };
        };
        DeliveryDto: {
            /**
             * @description Sockets that it was written to, on all replicas.
             * @example 12
             */
            sockets: number;
            /**
             * @description Users who acknowledged or read it.
             * @example 9
             */
            delivered: number;
            /**
             * @description Users who read it.
             * @example 4
             */
            read: number;
        };
        ReaderDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example dispatcher */
            name: string;
        };
        NotifyDto: {
            /** @example orders */
            channel: string;
            /** @example 42 */
            payload: string;
        };
        NotifyBody: {
            /**
             * @description Its subscribers get a `notify` frame.
             * @example orders
             */
            channel: string;
            /**
             * @description Text of under 8,000 bytes.
             * @example 42
             */
            payload?: string;
        };
        ItemStateDto: {
            /** @example true */
            delivered: boolean;
            /** @example false */
            read: boolean;
            /** @example false */
            dismissed: boolean;
            /** @example false */
            archived: boolean;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            snoozedUntil?: string;
        };
        InboxItemDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example dock-4 */
            channel: string | null;
            /**
             * @description The user's id, if it is direct.
             * @example null
             */
            recipient: string | null;
            /** @example null */
            recipientEmail: string | null;
            /** @example Truck 7 is late */
            title: string;
            /** @example Expected at 10:45. */
            message: string;
            /**
             * @example high
             * @enum {string}
             */
            priority: "low" | "medium" | "high" | "critical";
            /**
             * @example warning
             * @enum {string}
             */
            type: "info" | "success" | "warning" | "error";
            /** @example gate-2 */
            source: string | null;
            /**
             * @example [
             *       "inbound"
             *     ]
             */
            tags: string[];
            /**
             * @example {
             *       "truck": 7
             *     }
             */
            data: {
                [key: string]: unknown;
            };
            /** @example true */
            dismissible: boolean;
            /** @example false */
            transient: boolean;
            form: components["schemas"]["FormDto"] | (never | null);
            /**
             * @example open
             * @enum {string}
             */
            status: "open" | "answered" | "withdrawn";
            response: components["schemas"]["FormResponseDto"] | (never | null);
            /** @description Null if it was published with plain SQL. */
            sender: components["schemas"]["AccountDto"] | (never | null);
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * Format: date-time
             * @example null
             */
            updatedAt: string | null;
            /** @example https://example.com/trucks/7 */
            url?: string;
            actions?: components["schemas"]["ActionDto"][];
            /** @example truck-7 */
            key?: string;
            /**
             * @description The newer one of its key, which withdrew it.
             * @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4
             */
            replacedBy?: string;
            /**
             * Format: date-time
             * @description The time that it waited for, or is waiting for.
             * @example 2026-03-04T10:30:00.000Z
             */
            sendAt?: string;
            /** @description The caller's own state on it. */
            state: components["schemas"]["ItemStateDto"];
        };
        UnreadDto: {
            /** @example 3 */
            unread: number;
        };
        BulkResultDto: {
            /**
             * @description How many of `ids` it was applied to.
             * @example 1
             */
            updated?: number;
            /**
             * @description Ids that are not in the inbox, or cannot be dismissed.
             * @example []
             */
            skipped: string[];
        };
        BulkBody: {
            /**
             * @description `restore` undoes both `dismiss` and `archive`.
             * @example read
             * @enum {string}
             */
            action: "ack" | "read" | "unread" | "dismiss" | "archive" | "restore";
            /**
             * @description Notification ids.
             * @example [
             *       "019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4"
             *     ]
             */
            ids?: string[];
            /**
             * @description Instead of `ids`: everything so far.
             * @example false
             */
            all?: boolean;
        };
        SnoozeBody: {
            /**
             * @description When it comes back. No zone means UTC.
             * @example 2099-03-04T08:00:00Z
             */
            until: string;
        };
        PreferenceBody: {
            /**
             * @description The channel that it applies to.
             * @example dock-4
             */
            channel: string;
            /** @description Keep out all but critical ones. */
            muted?: boolean;
            /**
             * @description Keep out those below this.
             * @example high
             * @enum {string}
             */
            minPriority?: "low" | "medium" | "high" | "critical";
        };
        PreferencesBody: {
            /** @description Channels not listed let everything through. */
            channels: components["schemas"]["PreferenceBody"][];
        };
        SnapshotItemDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example dock-4 */
            channel: string | null;
            /**
             * @description The user's id, if it is direct.
             * @example null
             */
            recipient: string | null;
            /** @example null */
            recipientEmail: string | null;
            /** @example Truck 7 is late */
            title: string;
            /** @example Expected at 10:45. */
            message: string;
            /**
             * @example high
             * @enum {string}
             */
            priority: "low" | "medium" | "high" | "critical";
            /**
             * @example warning
             * @enum {string}
             */
            type: "info" | "success" | "warning" | "error";
            /** @example gate-2 */
            source: string | null;
            /**
             * @example [
             *       "inbound"
             *     ]
             */
            tags: string[];
            /**
             * @example {
             *       "truck": 7
             *     }
             */
            data: {
                [key: string]: unknown;
            };
            /** @example true */
            dismissible: boolean;
            /** @example false */
            transient: boolean;
            form: components["schemas"]["FormDto"] | (never | null);
            /**
             * @example open
             * @enum {string}
             */
            status: "open" | "answered" | "withdrawn";
            response: components["schemas"]["FormResponseDto"] | (never | null);
            /** @description Null if it was published with plain SQL. */
            sender: components["schemas"]["AccountDto"] | (never | null);
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * Format: date-time
             * @example null
             */
            updatedAt: string | null;
            /** @example https://example.com/trucks/7 */
            url?: string;
            actions?: components["schemas"]["ActionDto"][];
            /** @example truck-7 */
            key?: string;
            /**
             * @description The newer one of its key, which withdrew it.
             * @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4
             */
            replacedBy?: string;
            /**
             * Format: date-time
             * @description The time that it waited for, or is waiting for.
             * @example 2026-03-04T10:30:00.000Z
             */
            sendAt?: string;
            /** @description The caller's own state on it. */
            state: components["schemas"]["ItemStateDto"];
            /**
             * @description The number that its cursor starts with.
             * @example 4182
             */
            seq: number;
        };
        SnapshotDto: {
            /** @example 3 */
            unread: number;
            preferences: components["schemas"]["PreferenceBody"][];
            /** @description Newest first. */
            items: components["schemas"]["SnapshotItemDto"][];
        };
        SnapshotMeta: {
            /**
             * @description It reflects every row up to this one, and none after it.
             * @example 4190-73519284
             */
            cursor: string;
            /**
             * @description Pass as `before`; null on the last page.
             * @example 4182
             */
            next: string | null;
        };
        ChannelDto: {
            /** @example dock-4 */
            name: string;
            /** @example Arrivals at dock 4 */
            description: string;
            /**
             * @example open
             * @enum {string}
             */
            visibility: "open" | "private";
            /** @example 128 */
            notificationCount: number;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
        };
        CreateChannelBody: {
            /**
             * @description What it is for.
             * @example Arrivals at dock 4
             */
            description?: string;
            /**
             * @description Open to the org, or private to its members.
             * @example open
             * @enum {string}
             */
            visibility?: "open" | "private";
            /**
             * @description 1 to 63 bytes. It is trimmed, and ASCII letters fold to lower case.
             * @example dock-4
             */
            name: string;
        };
        UpdateChannelBody: {
            /**
             * @description What it is for.
             * @example Arrivals at dock 4
             */
            description?: string;
            /**
             * @description Open to the org, or private to its members.
             * @example open
             * @enum {string}
             */
            visibility?: "open" | "private";
        };
        HookDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example Shop */
            name: string;
            /** @example orders */
            channel: string;
            /** @example Order {{order.id}} was paid */
            title: string | null;
            /** @example {{customer.name}} paid {{order.total}}. */
            message: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * Format: date-time
             * @description Its last request. It may lag by a few seconds.
             * @example 2026-03-04T10:30:00.000Z
             */
            lastUsedAt: string | null;
            /**
             * @description Why a request was last refused, or read with a warning.
             * @example The body must be at most 1048576 bytes.
             */
            lastError: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            lastErrorAt: string | null;
        };
        CreatedHookDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example Shop */
            name: string;
            /** @example orders */
            channel: string;
            /** @example Order {{order.id}} was paid */
            title: string | null;
            /** @example {{customer.name}} paid {{order.total}}. */
            message: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * Format: date-time
             * @description Its last request. It may lag by a few seconds.
             * @example 2026-03-04T10:30:00.000Z
             */
            lastUsedAt: string | null;
            /**
             * @description Why a request was last refused, or read with a warning.
             * @example The body must be at most 1048576 bytes.
             */
            lastError: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            lastErrorAt: string | null;
            /**
             * @description Shown this once; only a hash of its secret is stored.
             * @example https://hub.example.com/hooks/rch_4f09a1…
             */
            url: string;
        };
        CreateHookBody: {
            /**
             * @description Shown as the sender of what it publishes.
             * @example Shop
             */
            name: string;
            /**
             * @description The only one that it publishes to. An unknown one is created, open.
             * @example dock-4
             */
            channel: string;
            /**
             * @description The title for JSON in no known format, with `{{path.to.value}}` placeholders.
             * @example Order {{order.id}} was paid
             */
            title?: string;
            /**
             * @description The message, likewise.
             * @example {{customer.name}} paid {{order.total}}.
             */
            message?: string;
        };
        WatchDto: {
            /** @example orders */
            table: string;
            /** @example default */
            org: string;
            /** @example orders */
            channel: string;
            /**
             * @description The chosen columns.
             * @example [
             *       "id",
             *       "state"
             *     ]
             */
            columns: string[];
            /**
             * @description Those that the table no longer has.
             * @example []
             */
            missingColumns: string[];
            /**
             * @description A `lost` or `outdated` watch is being reinstalled. A `missing` one waits for its table.
             * @example watching
             * @enum {string}
             */
            state: "watching" | "lost" | "outdated" | "missing" | "disabled";
        };
        DestinationDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example On call */
            name: string;
            /**
             * @example webhook
             * @enum {string}
             */
            type: "webhook" | "slack" | "teams" | "email";
            /**
             * @description The URL's host. The rest of it is secret.
             * @example example.com
             */
            host: string | null;
            /** @example [] */
            to: string[];
            /**
             * @example [
             *       "dock-4"
             *     ]
             */
            channels: string[];
            /**
             * @example low
             * @enum {string}
             */
            minPriority: "low" | "medium" | "high" | "critical";
            /** @example 10m */
            unreadFor: string | null;
            /** @example [] */
            events: ("notification.created" | "item.updated" | "item.answered" | "notify")[];
            /** @example true */
            enabled: boolean;
            /** @example The receiver responded with 410. */
            disabledReason: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
        };
        DestinationWithSecretDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /** @example On call */
            name: string;
            /**
             * @example webhook
             * @enum {string}
             */
            type: "webhook" | "slack" | "teams" | "email";
            /**
             * @description The URL's host. The rest of it is secret.
             * @example example.com
             */
            host: string | null;
            /** @example [] */
            to: string[];
            /**
             * @example [
             *       "dock-4"
             *     ]
             */
            channels: string[];
            /**
             * @example low
             * @enum {string}
             */
            minPriority: "low" | "medium" | "high" | "critical";
            /** @example 10m */
            unreadFor: string | null;
            /** @example [] */
            events: ("notification.created" | "item.updated" | "item.answered" | "notify")[];
            /** @example true */
            enabled: boolean;
            /** @example The receiver responded with 410. */
            disabledReason: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * @description Signs a webhook's requests. Shown this once.
             * @example whsec_…
             */
            secret: string;
        };
        CreateDestinationBody: {
            /**
             * @description Where to post, for every type but `email`. It is never shown again.
             * @example https://example.com/hooks/rowcast
             */
            url?: string;
            /**
             * @description The addresses, for the type `email`.
             * @example dispatcher@example.com
             */
            to?: string[];
            /**
             * @description The channels that it hears. With none, every open channel.
             * @example [
             *       "dock-4"
             *     ]
             */
            channels?: string[];
            /**
             * @description The lowest priority that it hears.
             * @enum {string}
             */
            minPriority?: "low" | "medium" | "high" | "critical";
            /**
             * @description Waits this long, and sends only what is still open and unread. `0s` sends at once.
             * @example 10m
             */
            unreadFor?: string;
            /** @description What it hears besides new notifications. Only a webhook takes `notify`. */
            events?: ("notification.created" | "item.updated" | "item.answered" | "notify")[];
            /**
             * @description What admins know it by.
             * @example On call
             */
            name: string;
            /**
             * @description It cannot be changed.
             * @example webhook
             * @enum {string}
             */
            type: "webhook" | "slack" | "teams" | "email";
        };
        UpdateDestinationBody: {
            /**
             * @description Where to post, for every type but `email`. It is never shown again.
             * @example https://example.com/hooks/rowcast
             */
            url?: string;
            /**
             * @description The addresses, for the type `email`.
             * @example dispatcher@example.com
             */
            to?: string[];
            /**
             * @description The channels that it hears. With none, every open channel.
             * @example [
             *       "dock-4"
             *     ]
             */
            channels?: string[];
            /**
             * @description The lowest priority that it hears.
             * @enum {string}
             */
            minPriority?: "low" | "medium" | "high" | "critical";
            /**
             * @description Waits this long, and sends only what is still open and unread. `0s` sends at once.
             * @example 10m
             */
            unreadFor?: string;
            /** @description What it hears besides new notifications. Only a webhook takes `notify`. */
            events?: ("notification.created" | "item.updated" | "item.answered" | "notify")[];
            /**
             * @description What admins know it by.
             * @example On call
             */
            name?: string;
            /** @description It does not hear what is published while it is off. */
            enabled?: boolean;
        };
        TestResultDto: {
            /**
             * @example failed
             * @enum {string}
             */
            status: "sent" | "failed";
            /** @example The receiver responded with 500. */
            error: string | null;
        };
        RotateSecretBody: {
            /**
             * @description How long the old secret signs beside the new one.
             * @default 1d
             * @example 1h
             */
            overlap?: string;
        };
        AttemptDto: {
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            at: string;
            /**
             * @description Null if it succeeded.
             * @example The receiver responded with 503.
             */
            error: string | null;
        };
        OutboxEntryDto: {
            /**
             * @description Also a webhook's `webhook-id`.
             * @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4
             */
            id: string;
            /**
             * @description What sends it.
             * @example webhook
             */
            kind: string;
            /**
             * @example notification.created
             * @enum {string}
             */
            event: "notification.created" | "item.updated" | "item.answered" | "notify";
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            destination: string | null;
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            user: string | null;
            /** @example on-call@example.com */
            address: string | null;
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            notification: string | null;
            /** @example dock-4 */
            channel: string | null;
            /**
             * @example pending
             * @enum {string}
             */
            status: "pending" | "sent" | "skipped" | "failed";
            /** @example 1 */
            attempts: number;
            /**
             * @description Why the last attempt failed, or why it was skipped.
             * @example The receiver responded with 503.
             */
            lastError: string | null;
            /** @description The last 20 attempts, oldest first. */
            history: components["schemas"]["AttemptDto"][];
            /**
             * Format: date-time
             * @description Null unless it is pending.
             * @example 2026-03-04T10:30:00.000Z
             */
            dueAt: string | null;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            createdAt: string;
            /**
             * Format: date-time
             * @example 2026-03-04T10:30:00.000Z
             */
            updatedAt: string;
        };
        EmailSettingsDto: {
            /** @example true */
            enabled: boolean;
            /**
             * @example high
             * @enum {string}
             */
            minPriority: "low" | "medium" | "high" | "critical";
            /** @example 10m */
            unreadFor: string;
            /**
             * @example off
             * @enum {string}
             */
            digest: "off" | "hourly" | "daily";
            /** @example 08:00 */
            digestAt: string;
        };
        PushSettingsDto: {
            /** @example true */
            enabled: boolean;
            /**
             * @example high
             * @enum {string}
             */
            minPriority: "low" | "medium" | "high" | "critical";
        };
        QuietHoursDto: {
            /**
             * @description When they begin.
             * @example 22:00
             */
            from: string;
            /**
             * @description When they end, which may be on the next day.
             * @example 07:00
             */
            to: string;
        };
        AwayDto: {
            email: components["schemas"]["EmailSettingsDto"];
            push: components["schemas"]["PushSettingsDto"];
            quietHours: components["schemas"]["QuietHoursDto"] | (never | null);
            /** @example Europe/Madrid */
            timeZone: string;
        };
        EmailChoicesDto: {
            /**
             * @description Whether it is used.
             * @example true
             */
            enabled?: boolean;
            /**
             * @description The lowest priority that it carries.
             * @example high
             * @enum {string}
             */
            minPriority?: "low" | "medium" | "high" | "critical";
            /**
             * @description Mails only what is still unread after this long.
             * @example 10m
             */
            unreadFor?: string;
            /**
             * @description Gathers all but critical ones into one mail.
             * @enum {string}
             */
            digest?: "off" | "hourly" | "daily";
            /**
             * @description When the daily digest goes.
             * @example 08:00
             */
            digestAt?: string;
        };
        PushChoicesDto: {
            /**
             * @description Whether it is used.
             * @example true
             */
            enabled?: boolean;
            /**
             * @description The lowest priority that it carries.
             * @example high
             * @enum {string}
             */
            minPriority?: "low" | "medium" | "high" | "critical";
        };
        AwayBody: {
            /** @description By email. */
            email?: components["schemas"]["EmailChoicesDto"];
            /** @description By web push. */
            push?: components["schemas"]["PushChoicesDto"];
            /** @description All but critical notifications wait for their end. Null means none. */
            quietHours?: components["schemas"]["QuietHoursDto"] | (never | null);
            /**
             * @description Of the quiet hours and digests.
             * @example Europe/Madrid
             */
            timeZone?: string;
        };
        AwayMeta: {
            /** @description What the caller has set. The rest follows the defaults. */
            own: components["schemas"]["AwayBody"];
            /** @description The org's. */
            defaults: components["schemas"]["AwayDto"];
            /**
             * @description Whether this hub has a mail server.
             * @example true
             */
            canMail: boolean;
            /** @example dispatcher@example.com */
            address: string | null;
            /**
             * @description If false, no notification is mailed until it is confirmed.
             * @example true
             */
            addressConfirmed: boolean;
            /** @description Names each query parameter that was ignored, since the route takes none. */
            warnings?: string[];
        };
        PushKeyDto: {
            /**
             * @description In base64url, for a browser's `applicationServerKey`.
             * @example BGsX0fLhLEJH-Lzm5WOkQPJ3A32BLeszoPShOUXYmMKWT-NC4v4af5uO5-tKfA-eFivOM1drMV7Oy7ZAaDe_UfU
             */
            publicKey: string;
        };
        PushKeysDto: {
            /**
             * @description The browser's public key.
             * @example BGsX0fLhLEJH-Lzm5WOkQPJ3A32BLeszoPShOUXYmMKWT-NC4v4af5uO5-tKfA-eFivOM1drMV7Oy7ZAaDe_UfU
             */
            p256dh: string;
            /**
             * @description The browser's secret.
             * @example c2l4dGVlbiBieXRlcyBvaw
             */
            auth: string;
        };
        SubscribeBody: {
            /**
             * @description At a browser's push service, or a host in OUTBOUND_ALLOW. It is never shown again.
             * @example https://fcm.googleapis.com/wp/abc123
             */
            endpoint: string;
            /** @description Ignored: the push service says when a subscription has ended. */
            expirationTime?: string;
            /** @description What each push is encrypted for. */
            keys: components["schemas"]["PushKeysDto"];
        };
        UnsubscribeBody: {
            /**
             * @description At a browser's push service, or a host in OUTBOUND_ALLOW. It is never shown again.
             * @example https://fcm.googleapis.com/wp/abc123
             */
            endpoint: string;
            /** @description Ignored: the push service says when a subscription has ended. */
            expirationTime?: string;
            /** @description Ignored: the endpoint says which it is. */
            keys?: {
                [key: string]: unknown;
            };
        };
        HealthDto: {
            /**
             * @example ok
             * @enum {string}
             */
            status: "ok";
        };
        ProcessDto: {
            /** @example hub-1 */
            host: string;
            /**
             * @description Its process id.
             * @example 4182
             */
            pid: number;
            /** @example 0.1.0 */
            version: string;
            /**
             * @description Resident memory.
             * @example 131072000
             */
            memoryBytes: number;
            /**
             * @description Rows waiting for the database.
             * @example 0
             */
            queuedWrites: number;
            /**
             * @description The id of the last feed row that it routed.
             * @example 90417
             */
            feedPosition: number;
            /**
             * @description Committed rows that it had yet to route.
             * @example 0
             */
            lagRows: number;
        };
        ReplicaDto: {
            /**
             * @description New at every start.
             * @example 5f1c09ab
             */
            id: string;
            /**
             * @description `stopped` said goodbye; `dead` has missed three reports.
             * @example up
             * @enum {string}
             */
            status: "up" | "stopped" | "dead";
            /**
             * Format: date-time
             * @description When it started.
             * @example 2026-03-04T10:30:00.000Z
             */
            startedAt: string;
            /**
             * Format: date-time
             * @description When it last reported. Its figures are from then.
             * @example 2026-03-04T10:30:00.000Z
             */
            heartbeatAt: string;
            /**
             * @description Connections in the scope; 0 unless it is up.
             * @example 212
             */
            connections: number;
            /**
             * @description Those of them that are replaying, or reading too slowly.
             * @example 0
             */
            catchingUp: number;
            /**
             * @description How long the oldest row that it had yet to route had waited.
             * @example 0
             */
            lagMs: number;
            /** @description What all orgs share. Null unless the scope is the deployment. */
            process: components["schemas"]["ProcessDto"] | (never | null);
        };
        OpsMeta: {
            /**
             * @description Whose figures these are.
             * @example org
             * @enum {string}
             */
            scope: "org" | "deployment";
            /**
             * Format: date-time
             * @description The hub's clock, to tell a heartbeat's age by.
             * @example 2026-03-04T10:30:00.000Z
             */
            now: string;
        };
        TrafficPointDto: {
            /**
             * Format: date-time
             * @description The start of the step.
             * @example 2026-03-04T10:30:00.000Z
             */
            at: string;
            /**
             * @description Notifications and bare notifies committed in the step.
             * @example 40
             */
            publishes: number;
            /**
             * @description Rows written to connections in the step, live or replayed.
             * @example 8480
             */
            deliveries: number;
            /**
             * @description The median of the time from a row's write to its last live socket; null if none was sent.
             * @example 2
             */
            p50Ms: number | null;
            /**
             * @description The 99th percentile of the time from a row's write to its last live socket; null if none was sent.
             * @example 9
             */
            p99Ms: number | null;
        };
        TrafficMeta: {
            /**
             * @description Whose figures these are.
             * @example org
             * @enum {string}
             */
            scope: "org" | "deployment";
            /**
             * Format: date-time
             * @description The hub's clock, to tell a heartbeat's age by.
             * @example 2026-03-04T10:30:00.000Z
             */
            now: string;
            /**
             * @description The length of a step. Divide by it for a rate.
             * @example 5
             */
            stepSeconds: number;
        };
        OnlineAccountDto: {
            /** @example 019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4 */
            id: string;
            /**
             * @example user
             * @enum {string}
             */
            kind: "user" | "key";
            /** @example dispatcher */
            name: string;
            /** @example dispatcher@example.com */
            email: string | null;
            /**
             * @description Over all replicas and transports.
             * @example 2
             */
            connections: number;
            /**
             * Format: date-time
             * @description When a replica that it is still connected to first reported it.
             * @example 2026-03-04T10:30:00.000Z
             */
            since: string;
        };
        OnlineMeta: {
            /** @example 50 */
            limit: number;
            /** @example 0 */
            offset: number;
            /**
             * @description Pass as `before`; null on the last page.
             * @example 4182
             */
            next: string | null;
            /**
             * @description How many accounts are online.
             * @example 118
             */
            total: number;
        };
        FailureMeta: {
            /**
             * @example invalid
             * @enum {string}
             */
            code: "invalid" | "unauthorized" | "forbidden" | "not_found" | "conflict" | "too_large" | "rate_limited" | "unavailable" | "internal";
            /**
             * @description A sentence for each field that is wrong, by its path.
             * @example {
             *       "title": "title is required."
             *     }
             */
            fields?: {
                [key: string]: string;
            };
        };
        Failure: {
            /**
             * @example false
             * @enum {boolean}
             */
            success: false;
            /**
             * @description A sentence naming the cause.
             * @example title is required.
             */
            error: string;
            meta: components["schemas"]["FailureMeta"];
        };
        AuthFrame: {
            /** @description What kind of frame this is. */
            type: string;
            /** @description Repeated in the reply, to match the two. */
            ref?: number | string;
            /** @description A token or an API key. */
            token: string;
        };
        SubscribeFrame: {
            /** @description What kind of frame this is. */
            type: string;
            /** @description Repeated in the reply, to match the two. */
            ref?: number | string;
            /** @description The cursor to resume after. */
            since?: string;
            /** @description One channel. */
            channel?: string;
            /** @description Several channels, as one stream. */
            channels?: string[];
            /** @description The caller's inbox too. */
            inbox?: boolean;
        };
        SubscribeAllFrame: {
            /** @description What kind of frame this is. */
            type: string;
            /** @description Repeated in the reply, to match the two. */
            ref?: number | string;
            /** @description The cursor to resume after. */
            since?: string;
        };
        UnsubscribeFrame: {
            /** @description What kind of frame this is. */
            type: string;
            /** @description Repeated in the reply, to match the two. */
            ref?: number | string;
            /** @description A channel, "@inbox", or "*" for everything. */
            channel: string;
        };
        PublishFrame: {
            /** @description What kind of frame this is. */
            type: string;
            /** @description Repeated in the reply, to match the two. */
            ref?: number | string;
            /** @description The same as the body of POST /api/notifications. */
            data: {
                [key: string]: unknown;
            };
            /** @description The same as that header. */
            idempotencyKey?: string;
        };
        AckFrame: {
            /** @description What kind of frame this is. */
            type: string;
            /** @description Repeated in the reply, to match the two. */
            ref?: number | string;
            /**
             * @description Notification ids.
             * @example [
             *       "019a3c5e-7b20-7c41-9d0e-52f1a8b6c3d4"
             *     ]
             */
            ids: string[];
        };
        WarningsMeta: {
            /** @description Names each query parameter that was ignored, since the route takes none. */
            warnings?: string[];
        };
        ConnectedFrame: {
            /** @enum {string} */
            type: "connected";
            clientId: string;
        };
        SubscribedFrame: {
            /** @enum {string} */
            type: "subscribed";
            channel: string;
            /**
             * @description Where to resume.
             * @example 4182-158203947716
             */
            cursor: string;
            /** @description As the client sent it. */
            ref?: number | string;
        };
        UnsubscribedFrame: {
            /** @enum {string} */
            type: "unsubscribed";
            channel: string;
            /** @description As the client sent it. */
            ref?: number | string;
        };
        PublishedFrame: {
            /** @enum {string} */
            type: "published";
            data: components["schemas"]["NotificationDto"] | (never | null);
            /**
             * @description Where to resume.
             * @example 4182-158203947716
             */
            cursor: string;
            /** @description As the client sent it. */
            ref?: number | string;
        };
        PongFrame: {
            /** @enum {string} */
            type: "pong";
            /** @description As the client sent it. */
            ref?: number | string;
        };
        NotificationFrame: {
            /** @enum {string} */
            type: "notification";
            data: components["schemas"]["NotificationDto"];
            /**
             * @description Where to resume.
             * @example 4182-158203947716
             */
            cursor: string;
        };
        NotifyFrame: {
            /** @enum {string} */
            type: "notify";
            channel: string;
            payload: string;
            /**
             * @description Where to resume.
             * @example 4182-158203947716
             */
            cursor: string;
        };
        EventFrame: {
            /** @enum {string} */
            type: "event";
            /**
             * @description Pass over kinds that you do not know.
             * @example item.viewed
             */
            kind: string;
            id: string;
            /** @description For `item.updated` and `item.answered`, the notification; else what changed. */
            data: {
                [key: string]: unknown;
            };
            /**
             * @description Where to resume.
             * @example 4182-158203947716
             */
            cursor: string;
        };
        PositionFrame: {
            /** @enum {string} */
            type: "position";
            /**
             * @description Where to resume.
             * @example 4182-158203947716
             */
            cursor: string;
        };
        ResetFrame: {
            /** @enum {string} */
            type: "reset";
            /** @enum {string} */
            reason: "pruned" | "unknown";
            /**
             * @description Where to resume.
             * @example 4182-158203947716
             */
            cursor: string;
        };
        ErrorFrame: {
            /** @enum {string} */
            type: "error";
            /** @enum {string} */
            code: "invalid" | "unauthorized" | "forbidden" | "not_found" | "conflict" | "too_large" | "rate_limited" | "unavailable" | "internal";
            message: string;
            channel?: string;
            fields?: {
                [key: string]: string;
            };
            /** @description Seconds to wait. */
            retryAfter?: number;
            /** @description As the client sent it. */
            ref?: number | string;
        };
        /** @description What the hub sends on `/ws`, and as the data of each event of `/api/stream`. */
        ServerFrame: components["schemas"]["ConnectedFrame"] | components["schemas"]["SubscribedFrame"] | components["schemas"]["UnsubscribedFrame"] | components["schemas"]["PublishedFrame"] | components["schemas"]["PongFrame"] | components["schemas"]["NotificationFrame"] | components["schemas"]["NotifyFrame"] | components["schemas"]["EventFrame"] | components["schemas"]["PositionFrame"] | components["schemas"]["ResetFrame"] | components["schemas"]["ErrorFrame"];
        /** @description What a client sends on `/ws`. */
        ClientFrame: (components["schemas"]["AuthFrame"] & {
            /** @enum {string} */
            type: "auth";
        }) | (components["schemas"]["SubscribeFrame"] & {
            /** @enum {string} */
            type: "subscribe";
        }) | (components["schemas"]["SubscribeAllFrame"] & {
            /** @enum {string} */
            type: "subscribe_all";
        }) | (components["schemas"]["UnsubscribeFrame"] & {
            /** @enum {string} */
            type: "unsubscribe";
        }) | (components["schemas"]["PublishFrame"] & {
            /** @enum {string} */
            type: "publish";
        }) | (components["schemas"]["AckFrame"] & {
            /** @enum {string} */
            type: "ack";
        }) | {
            /** @enum {string} */
            type: "ping";
            /** @description As the client sent it. */
            ref?: number | string;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    auth_config: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["AuthConfigDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    auth_login: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["LoginBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["SignInDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    auth_register: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RegisterBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["SignInDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    auth_logout: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    auth_refresh: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["SignInDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    auth_changePassword: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ChangePasswordBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["SignInDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    auth_mint: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["MintBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["SignInDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    auth_me: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["MeDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    users_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
                /** @description Part of an email or name. */
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["UserDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    users_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateUserBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["UserDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    users_upsert: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Their id in your application. */
                externalId: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpsertUserBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["UserDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    users_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["UserDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    users_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    users_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateUserBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["UserDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    keys_list: {
        parameters: {
            query?: {
                /** @description How many to return. Without it, up to 10000. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. */
                before?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["KeyDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    keys_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateKeyBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["CreatedKeyDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    keys_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    orgs_list: {
        parameters: {
            query?: {
                /** @description How many to return. Without it, up to 10000. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. */
                before?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["OrgDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    orgs_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateOrgBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["CreatedOrgDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    orgs_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    audit_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
                /** @description Only entries of this action. */
                action?: "auth.login" | "auth.login_failed" | "auth.logout" | "auth.token_minted" | "org.created" | "org.deleted" | "org.away_updated" | "user.created" | "user.updated" | "user.deleted" | "key.created" | "key.deleted" | "hook.created" | "hook.deleted" | "notification.updated" | "destination.created" | "destination.updated" | "destination.disabled" | "destination.deleted" | "channel.created" | "channel.updated" | "channel.deleted" | "member.added" | "member.removed" | "notification.deleted";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["AuditEntryDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    notifications_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
                /** @description On any of these channels. */
                channel?: string[];
                /** @description Of any of these priorities. */
                priority?: ("low" | "medium" | "high" | "critical")[];
                /** @description Of any of these types. */
                type?: ("info" | "success" | "warning" | "error")[];
                /** @description In any of these statuses. */
                status?: ("open" | "answered" | "withdrawn")[];
                /** @description From any of these sources. */
                source?: string[];
                /** @description With any of these tags. */
                tag?: string[];
                /** @description True for what the caller sent, false for the rest. */
                sent?: boolean;
                /** @description Words that are all in its title, message, source or tags. End one with * to match its start. */
                q?: string;
                /** @description Created at or after this, such as 2026-03-04T10:30Z. No zone means UTC. */
                from?: string;
                /** @description Created at or before this. A bare date includes that whole UTC day. */
                to?: string;
                /** @description What the caller may see or sent; or, for admins, all of the org. */
                scope?: "mine" | "org";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    publish_one: {
        parameters: {
            query?: never;
            header?: {
                /** @description For 24 hours, repeating it with the same account returns the first result and publishes nothing. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PublishBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"];
                        meta: components["schemas"]["PublishMeta"];
                    };
                };
            };
            /** @description Stored, to be published at its `sendAt`. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"];
                        meta: components["schemas"]["PublishMeta"];
                    };
                };
            };
        };
    };
    publish_batch: {
        parameters: {
            query?: never;
            header?: {
                /** @description For 24 hours, repeating it with the same account returns the first result and publishes nothing. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["BatchBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"][];
                        meta: components["schemas"]["PublishMeta"];
                    };
                };
            };
            /** @description Stored. Those with a `sendAt` will be published then. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"][];
                        meta: components["schemas"]["PublishMeta"];
                    };
                };
            };
        };
    };
    notifications_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    notifications_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    notifications_edit: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["EditBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    notifications_answer: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AnswerBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    notifications_delivery: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["DeliveryDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    notifications_readers: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["ReaderDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    notify_send: {
        parameters: {
            query?: never;
            header?: {
                /** @description For 24 hours, repeating it with the same account returns the first result and publishes nothing. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NotifyBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotifyDto"];
                        meta: components["schemas"]["PublishMeta"];
                    };
                };
            };
        };
    };
    inbox_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
                /** @description On any of these channels. */
                channel?: string[];
                /** @description Of any of these priorities. */
                priority?: ("low" | "medium" | "high" | "critical")[];
                /** @description Of any of these types. */
                type?: ("info" | "success" | "warning" | "error")[];
                /** @description In any of these statuses. */
                status?: ("open" | "answered" | "withdrawn")[];
                /** @description From any of these sources. */
                source?: string[];
                /** @description With any of these tags. */
                tag?: string[];
                /** @description True for what the caller sent, false for the rest. */
                sent?: boolean;
                /** @description Words that are all in its title, message, source or tags. End one with * to match its start. */
                q?: string;
                /** @description Created at or after this, such as 2026-03-04T10:30Z. No zone means UTC. */
                from?: string;
                /** @description Created at or before this. A bare date includes that whole UTC day. */
                to?: string;
                /** @description Active is all that is not dismissed, archived or snoozed. */
                state?: "active" | "unread" | "read" | "undelivered" | "dismissed" | "archived" | "snoozed" | "all";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["InboxItemDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    inbox_count: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["UnreadDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    inbox_bulk: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["BulkBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["BulkResultDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    inbox_snooze: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SnoozeBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["InboxItemDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    inbox_unsnooze: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["InboxItemDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    inbox_apply: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The notification's id. */
                id: string;
                /** @description `restore` undoes both `dismiss` and `archive`. */
                action: "ack" | "read" | "unread" | "dismiss" | "archive" | "restore";
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["InboxItemDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    inbox_preferences: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["PreferencesBody"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    inbox_replacePreferences: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PreferencesBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["PreferencesBody"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    snapshot_read: {
        parameters: {
            query?: {
                /** @description As for the list. `unanswered` is the active ones whose form is open. */
                state?: "active" | "unread" | "read" | "undelivered" | "dismissed" | "archived" | "snoozed" | "all" | "unanswered";
                /** @description How many items. */
                limit?: number;
                /** @description The `meta.next` of the page before. */
                before?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["SnapshotDto"];
                        meta: components["schemas"]["SnapshotMeta"];
                    };
                };
            };
        };
    };
    channels_list: {
        parameters: {
            query?: {
                /** @description How many to return. Without it, up to 10000. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. */
                before?: string;
                /** @description What the caller may see or sent; or, for admins, all of the org. */
                scope?: "mine" | "org";
                /** @description A part of the name. */
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["ChannelDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    channels_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateChannelBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["ChannelDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    channels_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The channel's name. */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    channels_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The channel's name. */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateChannelBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["ChannelDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    channels_members: {
        parameters: {
            query?: {
                /** @description How many to return. Without it, up to 10000. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. */
                before?: string;
            };
            header?: never;
            path: {
                /** @description The channel's name. */
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["AccountDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    channels_addMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The channel's name. */
                name: string;
                /** @description The id of a user or an API key. */
                userId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    channels_removeMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The channel's name. */
                name: string;
                /** @description The id of a user or an API key. */
                userId: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    hooks_list: {
        parameters: {
            query?: {
                /** @description How many to return. Without it, up to 10000. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. */
                before?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["HookDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    hooks_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateHookBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["CreatedHookDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    hooks_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    intake_put: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The end of the hook's URL. */
                secret: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "text/plain": unknown;
                "application/json": unknown;
            };
        };
        responses: {
            /** @description It was published, or is a repeat. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": "ok";
                };
            };
        };
    };
    intake_post: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The end of the hook's URL. */
                secret: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "text/plain": unknown;
                "application/json": unknown;
            };
        };
        responses: {
            /** @description It was published, or is a repeat. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": "ok";
                };
            };
        };
    };
    watches_list: {
        parameters: {
            query?: {
                /** @description How many to return. Without it, up to 10000. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. */
                before?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["WatchDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    destinations_list: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["DestinationDto"][];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    destinations_create: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateDestinationBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["DestinationWithSecretDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    destinations_get: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["DestinationDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    destinations_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    destinations_update: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateDestinationBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["DestinationDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    destinations_test: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["TestResultDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    destinations_rotate: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RotateSecretBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["DestinationWithSecretDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    outbox_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
                /** @description The id of a destination. */
                destination?: string;
                /** @description The id of a notification. */
                notification?: string;
                /** @description Any of these. */
                status?: ("pending" | "sent" | "skipped" | "failed")[];
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["OutboxEntryDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    outbox_retry: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["OutboxEntryDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    scheduled_list: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
                /** @description The caller's own; or all of the org, which is for admins and is their default. */
                scope?: "mine" | "org";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["NotificationDto"][];
                        meta: components["schemas"]["PageMeta"];
                    };
                };
            };
        };
    };
    away_get: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["AwayDto"];
                        meta: components["schemas"]["AwayMeta"];
                    };
                };
            };
        };
    };
    away_replace: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AwayBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["AwayDto"];
                        meta: components["schemas"]["AwayMeta"];
                    };
                };
            };
        };
    };
    away_requestConfirmation: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    away_defaults: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["AwayDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    away_replaceDefaults: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AwayBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["AwayDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    maillinks_offerToUnsubscribe: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                token: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/html": string;
                };
            };
        };
    };
    maillinks_unsubscribe: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                token: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/html": string;
                };
            };
        };
    };
    maillinks_offerToConfirm: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                token: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/html": string;
                };
            };
        };
    };
    maillinks_confirm: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                token: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description A page. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/html": string;
                };
            };
        };
    };
    push_key: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["PushKeyDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    push_subscribe: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SubscribeBody"];
            };
        };
        responses: {
            /** @description Created. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    push_unsubscribe: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UnsubscribeBody"];
            };
        };
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    health_live: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["HealthDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    health_liveUnderApi: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["HealthDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    health_ready: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["HealthDto"];
                        meta?: components["schemas"]["WarningsMeta"];
                    };
                };
            };
        };
    };
    ops_replicas: {
        parameters: {
            query?: {
                /** @description The caller's org, or all orgs together: for operators only, and their default. */
                scope?: "org" | "deployment";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["ReplicaDto"][];
                        meta: components["schemas"]["OpsMeta"];
                    };
                };
            };
        };
    };
    ops_traffic: {
        parameters: {
            query?: {
                /** @description The caller's org, or all orgs together: for operators only, and their default. */
                scope?: "org" | "deployment";
                /** @description How far back to go. */
                minutes?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["TrafficPointDto"][];
                        meta: components["schemas"]["TrafficMeta"];
                    };
                };
            };
        };
    };
    ops_online: {
        parameters: {
            query?: {
                /** @description How many to return. */
                limit?: number;
                /** @description How many to skip. */
                offset?: number;
                /** @description The `meta.next` of the page before. Unlike `offset`, it is steady while new ones arrive. */
                before?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @example true
                         * @enum {boolean}
                         */
                        success: true;
                        data: components["schemas"]["OnlineAccountDto"][];
                        meta: components["schemas"]["OnlineMeta"];
                    };
                };
            };
        };
    };
    metrics_scrape: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Prometheus's text format. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    /**
                     * @example # TYPE rowcast_connections gauge
                     *     rowcast_connections 212
                     */
                    "text/plain": string;
                };
            };
        };
    };
    stream_stream: {
        parameters: {
            query?: {
                /** @description Repeat it for several. With no channel and no inbox: all that you may hear. */
                channel?: string[];
                /** @description Your inbox too. */
                inbox?: boolean;
                /** @description The cursor to resume after. */
                since?: string;
            };
            header?: {
                /** @description Resumes like `since`, and outranks it. */
                "Last-Event-ID"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The stream. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    /**
                     * @example id: 4182-158203947716
                     *     data: {"type":"subscribed","channel":"dock-4","cursor":"4182-158203947716"}
                     */
                    "text/event-stream": string;
                };
            };
        };
    };
}
