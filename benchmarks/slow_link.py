"""A proxy on this machine that delays everything between a browser and a local server."""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress


async def _relay(source: asyncio.StreamReader, sink: asyncio.StreamWriter, delay: float) -> None:
    loop, queue = asyncio.get_running_loop(), asyncio.Queue()

    async def deliver() -> None:
        while True:
            due, data = await queue.get()
            await asyncio.sleep(due - loop.time())
            if not data or sink.is_closing():
                return sink.close()
            sink.write(data)

    delivering = asyncio.create_task(deliver())
    with suppress(ConnectionError):
        while data := await source.read(1 << 20):
            queue.put_nowait((loop.time() + delay, data))
    queue.put_nowait((0, b""))
    await delivering


@contextmanager
def slow_link(port: int, round_trip: float) -> Iterator[int]:
    """A port that leads to `port` on this machine, with this many seconds added to a round trip."""

    async def connect(asking: asyncio.StreamReader, answer: asyncio.StreamWriter) -> None:
        replies, ask = await asyncio.open_connection("127.0.0.1", port)
        delay = round_trip / 2
        await asyncio.gather(_relay(asking, ask, delay), _relay(replies, answer, delay))

    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, daemon=True).start()
    starting = asyncio.start_server(connect, "127.0.0.1", 0)
    proxy = asyncio.run_coroutine_threadsafe(starting, loop).result()
    try:
        yield proxy.sockets[0].getsockname()[1]
    finally:
        loop.call_soon_threadsafe(proxy.close)
