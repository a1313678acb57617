"""Times one start of a kernel through Jupyter's own client. Arguments: its command line. Prints JSON, in ms."""

import json
import statistics
import sys
import time

from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpec

manager = KernelManager()
manager._kernel_spec = KernelSpec(argv=sys.argv[1:], language="typescript")


def run(code, since=None):
    start = since or time.perf_counter()
    client.execute(code)
    reply = client.get_shell_msg(timeout=120)["content"]
    assert reply["status"] == "ok", reply
    return 1000 * (time.perf_counter() - start)


launched = time.perf_counter()
manager.start_kernel(stdout=sys.stderr)
client = manager.client()
client.start_channels()
try:
    first = run("const stage: number[] = [1.2, 1.4]; stage.length", since=launched)
    cells = [run(f"const level{i} = stage.map((value) => value + {i}); level{i}[0]") for i in range(30)]
    run("const values = new Float64Array(2e6).fill(0.5)")
    loop = run("let sum = 0; for (let i = 0; i < values.length; i++) sum += values[i]; sum")
    print(json.dumps({"first": first, "warm": statistics.median(cells[10:]), "loop": loop}))
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
