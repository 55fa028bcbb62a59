"""A USB/IP server on the loopback, for the tests. It prints its port, and gives each client to the command."""

import socket
import subprocess
import sys

with socket.create_server(("127.0.0.1", 0)) as listener:
    print(listener.getsockname()[1], flush=True)
    while True:
        with listener.accept()[0] as client:
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            subprocess.run(sys.argv[1], shell=True, stdin=client.fileno(), stdout=client.fileno(), check=False)
