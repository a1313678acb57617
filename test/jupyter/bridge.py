"""Lends Jupyter's own client to the tests: commands come as lines of JSON, and messages leave the same way."""

import base64
import json
import os
import signal
import sys
import threading

import zmq
from jupyter_client import KernelManager

# Jupyter picks ports and lets them go before the kernel binds them, so a test beside this one could take one.
address = {} if os.name == "nt" else {"transport": "ipc", "ip": os.path.join(os.path.dirname(sys.argv[1]), "k")}
manager = KernelManager(kernel_name="gaugebook", **address)
manager.start_kernel(cwd=sys.argv[1], stdout=sys.stderr)
client = manager.client()
client.start_channels(hb=False)
client.wait_for_ready(60)
session = client.session
sockets = {name: getattr(client, f"{name}_channel").socket for name in ("shell", "control", "iopub", "stdin")}
context = zmq.Context()


def tell(**event):
    print(json.dumps(event, default=str), flush=True)


def send(channel, id, type, content, metadata, buffers):
    message = session.msg(type, content, metadata=metadata)
    message["header"]["msg_id"] = id
    session.send(sockets[channel], message, buffers=[base64.b64decode(buffer) for buffer in buffers])


def send_frames(channel, frames, sign, times=1):
    parts = [frame.encode() for frame in frames]
    for _ in range(times):
        sockets[channel].send_multipart([b"<IDS|MSG>", session.sign(parts[:4]), *parts] if sign else parts)


def heartbeat():
    with manager.connect_hb() as socket:
        socket.send(b"ping")
        return socket.recv().decode() if socket.poll(20_000) else None


def interrupt():
    """Waits for the reply, unlike the manager's own method: a cell sent before it may be the one that is stopped."""
    with manager.connect_control() as control:
        session.send(control, "interrupt_request", {})
        return session.recv(control, mode=0)[1]["content"]


def restart():
    manager.restart_kernel()
    client.wait_for_ready(60)


def crash(listeners):
    """Kills and restarts the kernel, with a request waiting. Gives the states that each listener heard for it."""
    heard = {manager.connect_iopub(): [] for _ in range(listeners)}
    manager.restart_kernel(now=True)
    with context.socket(zmq.DEALER) as eager:
        eager.reconnect_ivl = 1
        eager.connect(sockets["shell"].last_endpoint)
        request = session.send(eager, "kernel_info_request")
        # A socket renews its subscription only while it is polled, so all are polled together.
        while waiting := [socket for socket, states in heard.items() if "idle" not in states]:
            ready = zmq.select(waiting, [], [], timeout=20)[0]
            if not ready:
                break
            for socket in ready:
                message = manager.session.clone().recv(socket)[1]
                if message["parent_header"].get("msg_id") == request["msg_id"]:
                    heard[socket].append(message["content"]["execution_state"])
    for socket in heard:
        socket.close()
    return list(heard.values())


actions = {
    "send": send,
    "sendFrames": send_frames,
    "heartbeat": heartbeat,
    "interrupt": interrupt,
    "sigint": lambda: os.kill(manager.provisioner.pid, signal.SIGINT),
    "restart": restart,
    "crash": crash,
    "exitCode": lambda: manager.provisioner.process.wait(30),
    "vanish": lambda: os._exit(0),
}

# A socket belongs to one thread, so commands reach the main loop through a socket too.
commands = context.socket(zmq.PULL)
commands.bind("inproc://commands")


def read_commands():
    with context.socket(zmq.PUSH) as out:
        out.connect("inproc://commands")
        for line in sys.stdin:
            out.send_string(line)
        out.send_string("null")


threading.Thread(target=read_commands, daemon=True).start()
poller = zmq.Poller()
for socket in (commands, *sockets.values()):
    poller.register(socket, zmq.POLLIN)
tell(done="start")

while True:
    ready = dict(poller.poll())
    for channel, socket in sockets.items():
        if socket in ready:
            _, message = session.recv(socket, mode=0)
            tell(
                channel=channel,
                type=message["msg_type"],
                parent=message["parent_header"].get("msg_id"),
                content=message["content"],
                metadata=message["metadata"],
                buffers=[base64.b64encode(buffer).decode() for buffer in message["buffers"]],
            )
    if commands in ready:
        command = commands.recv_json()
        if command is None:
            break
        tell(done=command["id"], result=actions[command["action"]](**command["arguments"]))

client.stop_channels()
manager.shutdown_kernel()
