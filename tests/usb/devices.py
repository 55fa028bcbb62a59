"""The devices of the USB tests. The argument names one."""

from __future__ import annotations

import os
import struct
import sys
import time

from wiad_usb import Device, Endpoint, Setup, Stall, serve


class Scanner(Device):
    """Takes a window, is busy for two polls, and sends pixels whose blue is x, green y and red their product."""

    product = 2
    unsent = b""
    busy = 0

    def control(self, setup: Setup, data: bytes) -> bytes:
        if setup.type == 0x40:
            self.unsent = b""
        self.busy = max(self.busy - 1, 0)
        return bytes([self.busy == 0])

    def write(self, endpoint: int, data: bytes) -> None:
        left, top, width, height = struct.unpack("<4i", data)
        self.busy = 3
        self.unsent = bytes(level & 255 for y in range(top, top + height) for x in range(left, left + width)
                            for level in (x, y, x * y))

    def read(self, endpoint: int, length: int) -> bytes | None:
        assert length % 64 == 0
        sent, self.unsent = self.unsent[:length], self.unsent[length:]
        return sent or None


class Composite(Scanner):
    product = 3
    interfaces = [[Endpoint(0x01), Endpoint(0x82)], [Endpoint(0x83, 64), Endpoint(0x04, 64)]]

    def write(self, endpoint: int, data: bytes) -> None:
        assert endpoint == 4
        super().write(endpoint, data)


class Stranger(Scanner):
    product = 0x77


class Dying(Scanner):
    def read(self, endpoint: int, length: int) -> bytes | None:
        raise RuntimeError("the lamp has blown")


class Unplugging(Scanner):
    def read(self, endpoint: int, length: int) -> bytes | None:
        sys.exit()


class Silent(Scanner):
    def read(self, endpoint: int, length: int) -> bytes | None:
        return None


class Babbling(Scanner):
    def write(self, endpoint: int, data: bytes) -> None:
        os.write(0, b"this is not the answer that was asked for, and it is long enough")
        time.sleep(1000)


class Endless(Device):
    data = memoryview(b"\xc8" * 2**20)

    def read(self, endpoint: int, length: int) -> memoryview:
        return self.data[:length]


class Loop(Device):
    """Each message to an OUT pipe comes back on the IN pipe before it. Vendor requests do the rest."""

    vendor, product, release = 0x1209, 0x0004, 0x0123
    interfaces = [[Endpoint(0x84), Endpoint(0x05), Endpoint(0x83, 8, interrupt=True), Endpoint(0x81, 64),
                   Endpoint(0x02, 64)], [Endpoint(0x86), Endpoint(0x07)]]
    poll_seconds = None

    def __init__(self) -> None:
        self.messages: dict[int, list[bytes]] = {0x81: [], 0x83: [], 0x84: [], 0x86: []}
        self.stalls = False
        self.last = b""

    def control(self, setup: Setup, data: bytes) -> bytes:
        if setup.request == 0x10:
            self.messages[0x83].append(data)
        elif setup.request == 0x11:
            self.stalls = True
        elif setup.request == 0x12:
            return self.last
        elif setup.request == 0x13:
            raise Stall
        self.last = struct.pack("<BBHHH", setup.type, setup.request, setup.value, setup.index, setup.length) + data
        return self.last

    def write(self, endpoint: int, data: bytes) -> None:
        waiting = self.messages[0x7F + endpoint]
        is_continued = waiting and waiting[-1] and len(waiting[-1]) % 2**20 == 0
        waiting.append(waiting.pop() + data if is_continued else data)

    def read(self, endpoint: int, length: int) -> bytes | None:
        if self.stalls and endpoint != 0x83:
            self.stalls = False
            raise Stall
        waiting = self.messages[endpoint]
        if not waiting:
            return None
        sent, waiting[0] = waiting[0][:length], waiting[0][length:]
        if not waiting[0]:
            del waiting[0]
        return sent


serve(globals()[sys.argv[1]]())
