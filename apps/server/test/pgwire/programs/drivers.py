"""Each function connects with default options, listens, notifies, and gives what it heard."""
import asyncio
import select
import sys
from urllib.parse import urlparse

name, url = sys.argv[1:]


def heard_by_psycopg2(connection):
    while not connection.notifies:
        select.select([connection], [], [])
        connection.poll()
    return connection.notifies[0].payload


async def asyncpg_pool():
    import asyncpg

    heard = asyncio.Queue()
    async with asyncpg.create_pool(url) as pool, pool.acquire() as listener:
        await listener.add_listener("jobs", lambda *notify: heard.put_nowait(notify[3]))
        assert await pool.fetchval("SELECT $1::int", -7) == -7
        assert (await pool.fetchval("SELECT now()")).year >= 2024
        await pool.execute("SELECT * FROM pg_notify($1, $2::bigint::text)", "jobs", 42)
        return await heard.get()


def psycopg2_pool():
    from psycopg2.pool import SimpleConnectionPool

    pool = SimpleConnectionPool(2, 2, url)
    listener, sender = pool.getconn(), pool.getconn()
    listener.cursor().execute("LISTEN jobs")
    listener.commit()
    sender.cursor().execute("SELECT pg_notify(%s, %s::text)", ("jobs", 42))
    sender.commit()
    sender.reset()
    pool.putconn(sender)
    return heard_by_psycopg2(listener)


def psycopg3_pool():
    import psycopg
    from psycopg_pool import ConnectionPool

    with psycopg.connect(url, autocommit=True) as listener, ConnectionPool(url) as pool:
        listener.execute("LISTEN jobs")
        with pool.connection() as sender:
            # Often enough that it prepares the statement.
            for _ in range(7):
                sender.execute("SELECT pg_notify(%s, %s::text)", ("jobs", 42))
        pool.check()
        notifies = listener.notifies()
        payload = next(notifies).payload
        notifies.close()
        return payload


def sqlalchemy_psycopg2():
    from sqlalchemy import create_engine, func, select, text

    engine = create_engine(url.replace("postgres:", "postgresql:"))
    with engine.connect() as listener:
        with listener.begin():
            listener.execute(text("LISTEN jobs"))
        with engine.begin() as sender:
            sender.execute(select(func.pg_notify("jobs", "42")))
        return heard_by_psycopg2(listener.connection.dbapi_connection)


async def sqlalchemy_asyncpg():
    from sqlalchemy import func, select
    from sqlalchemy.ext.asyncio import create_async_engine

    heard = asyncio.Queue()
    engine = create_async_engine(url.replace("postgres:", "postgresql+asyncpg:"))
    async with engine.connect() as listener:
        driver = (await listener.get_raw_connection()).driver_connection
        await driver.add_listener("jobs", lambda *notify: heard.put_nowait(notify[3]))
        async with engine.begin() as sender:
            await sender.execute(select(func.pg_notify("jobs", "42")))
        return await heard.get()


def django():
    import django
    from django.conf import settings
    from django.db import connection, transaction

    parts = urlparse(url)
    database = {
        "ENGINE": "django.db.backends.postgresql",
        "HOST": parts.hostname,
        "PORT": parts.port,
        "NAME": "rowcast",
        "USER": parts.username,
        "PASSWORD": parts.password,
    }
    settings.configure(DATABASES={"default": database}, INSTALLED_APPS=["django.contrib.postgres"])
    django.setup()
    connection.cursor().execute("LISTEN jobs")
    with transaction.atomic():
        connection.cursor().execute("SELECT pg_notify(%s, %s)", ["jobs", "42"])
    assert connection.is_usable()
    return connection.connection.notifies[0].payload


result = globals()[name]()
print(asyncio.run(result) if asyncio.iscoroutine(result) else result)
