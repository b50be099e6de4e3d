"""Real kernels, driven by the messages that a browser would send."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import psutil
from jupyter_client.manager import KernelManager

_PATIENCE = 300


class Move(NamedTuple):
    """Seconds: between the kernel's own "busy" and "idle", and until its last message arrives."""

    in_kernel: float
    waited: float


class Slider(NamedTuple):
    label: str
    comm: str
    position: int
    last: int

    def sweep(self, moves: int) -> list[int]:
        """A drag to and fro, within the fifth of the track around its place."""
        reach = max(self.last // 10, 1)
        low, high = max(self.position - reach, 0), min(self.position + reach, self.last)
        cycle = [*range(self.position + 1, high + 1), *range(high - 1, low - 1, -1)]
        cycle += range(low + 1, self.position + 1)
        return [cycle[move % len(cycle)] for move in range(moves)]


_LIST_SLIDERS = """
def _sliders(widget):
    if hasattr(widget, "stops") and not widget.disabled:
        state = widget.get_state()
        yield widget.description, widget.model_id, state["value"], state["max"]
    for child in getattr(widget, "children", ()):
        yield from _sliders(child)

def _tick_boxes(widget):
    if type(widget).__name__ == "Checkbox":
        yield widget.model_id, widget.value
    for child in getattr(widget, "children", ()):
        yield from _tick_boxes(child)
"""


class Kernel:
    def __init__(self) -> None:
        self._manager = KernelManager()
        self._manager.start_kernel(extra_arguments=["--log-level=ERROR"])
        self._client = self._manager.client()
        self._client.start_channels()
        self._client.wait_for_ready(_PATIENCE)
        self.run(_LIST_SLIDERS)

    @property
    def megabytes(self) -> float:
        """The resident memory."""
        return self._process().memory_info().rss / 1e6

    @property
    def shared_out_megabytes(self) -> float:
        """Its memory, with shared pages divided among their users where the system can tell."""
        memory = self._process().memory_full_info()
        return getattr(memory, "pss", memory.rss) / 1e6

    @property
    def processor_seconds(self) -> float:
        return sum(self._process().cpu_times()[:2])

    def run(self, code: str, cell: str = "") -> str:
        """Run code as the cell of that name, and return what it prints."""
        content = {"code": code, "silent": False, "store_history": True, "allow_stdin": False}
        replies = self._exchange("execute_request", content, {"cellId": cell} if cell else {})
        self._client.get_shell_msg(timeout=_PATIENCE)
        return "".join(m["content"]["text"] for m in replies if m["msg_type"] == "stream")

    def sliders(self, explorer: str) -> list[Slider]:
        listed = self.run(f"import json; print(json.dumps(list(_sliders({explorer}))))")
        return [Slider(*slider) for slider in json.loads(listed)]

    def tick_boxes(self, explorer: str) -> list[tuple[str, bool]]:
        return json.loads(
            self.run(f"import json; print(json.dumps(list(_tick_boxes({explorer}))))")
        )

    def move(self, slider: Slider, position: int) -> Move:
        return self.set_value(slider.comm, position)

    def set_value(self, comm: str, value: object) -> Move:
        data = {"method": "update", "state": {"value": value}, "buffer_paths": []}
        start = time.perf_counter()
        replies = self._exchange("comm_msg", {"comm_id": comm, "data": data}, {})
        taken = time.perf_counter() - start
        states = [m["content"]["data"].get("state", {}) for m in replies if "data" in m["content"]]
        if any('role="alert"' in str(state.get("value")) for state in states):
            raise RuntimeError(f"Setting a control to {value} gave an error: {states}")
        busy, idle = (m["header"]["date"] for m in replies if m["msg_type"] == "status")
        return Move((idle - busy).total_seconds(), taken)

    def stop(self) -> None:
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)

    def _process(self) -> psutil.Process:
        return psutil.Process(self._manager.provisioner.pid)

    def _exchange(self, kind: str, content: dict[str, Any], metadata: dict[str, Any]) -> list[Any]:
        request = self._client.session.msg(kind, content, metadata=metadata)
        self._client.shell_channel.send(request)
        replies = []
        while True:
            reply = self._client.get_iopub_msg(timeout=_PATIENCE)
            if reply["parent_header"].get("msg_id") != request["header"]["msg_id"]:
                continue
            if reply["msg_type"] == "error":
                raise RuntimeError("\n".join(reply["content"]["traceback"]))
            if reply["content"].get("execution_state") == "idle":
                return [*replies, reply]
            replies.append(reply)


@contextmanager
def kernel() -> Iterator[Kernel]:
    started = Kernel()
    try:
        yield started
    finally:
        started.stop()
