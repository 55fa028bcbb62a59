"""Simulates a USB device for wiad, which starts it with `--usb 'exec:python3 my_device.py'`.

Derive from Device, give it ids and endpoints, write the three handlers, and call serve(). It speaks USB/IP on
standard input and output, and what it prints goes to standard error.
"""

from __future__ import annotations

import os
import select
import struct
import sys

STALLED, OVERFLOWED, UNLINKED = -32, -75, -104


class Stall(Exception):
    """A handler raises it to refuse. An endpoint other than control then stays halted until the driver resets it."""


class Endpoint:
    """The address has 0x80 for IN."""

    def __init__(self, address: int, packet_size: int = 512, interrupt: bool = False) -> None:
        self.address = address
        self.descriptor = struct.pack("<4BHB", 7, 5, address, 3 if interrupt else 2, packet_size, 8 if interrupt else 0)


class Setup:
    """The fields of a control request. `type` has 0x80 for IN."""

    type: int
    request: int
    value: int
    index: int
    length: int

    def __init__(self, packet: bytes) -> None:
        self.type, self.request, self.value, self.index, self.length = struct.unpack("<BBHHH", packet)


class Device:
    vendor = 0x1209
    product = 0x0001
    release = 0x0100
    strings = ["wiad", "Simulated device", "1"]  # From index 1: manufacturer, product and serial number.
    interfaces = [[Endpoint(0x81), Endpoint(0x02)]]  # More than one makes the device composite.
    poll_seconds: float | None = 0.05  # A read that waits is asked again after every request, and this often.

    def control(self, setup: Setup, data: bytes) -> bytes:
        """Gets class and vendor requests. It returns the answer to an IN request."""
        raise Stall

    def write(self, endpoint: int, data: bytes) -> None:
        """Gets what the driver sends to an OUT endpoint."""
        raise Stall

    def read(self, endpoint: int, length: int) -> bytes | memoryview | None:
        """Returns up to `length` bytes, which is whole packets, or None to keep the driver waiting."""
        return None

    def descriptor(self, kind: int, index: int) -> bytes:
        """Makes the descriptors from the fields above. Override it to give a real device's own bytes."""
        if kind == 1:
            return struct.pack("<BBH4B3H4B", 18, 1, 0x200, 0, 0, 0, 64, self.vendor, self.product, self.release,
                               *(number if number <= len(self.strings) else 0 for number in (1, 2, 3)), 1)
        if kind == 2:
            body = b"".join(
                bytes([9, 4, number, 0, len(endpoints), 0xFF, 0, 0, 0]) + b"".join(one.descriptor for one in endpoints)
                for number, endpoints in enumerate(self.interfaces))
            return struct.pack("<BBH5B", 9, 2, 9 + len(body), len(self.interfaces), 1, 0, 0xC0, 1) + body
        if kind == 3 and index <= len(self.strings):
            text = self.strings[index - 1].encode("utf-16-le") if index else b"\x09\x04"
            return bytes([2 + len(text), 3]) + text
        raise Stall


class _Server:
    REQUEST = struct.Struct(">7I12x8s")
    ANSWER = struct.Struct(">II12xiI20x")

    def __init__(self, device: Device, output: int) -> None:
        self.device = device
        self.output = output
        self.halted: set[int] = set()
        self.reads: dict[int, tuple[int, int]] = {}  # Endpoint and length, by sequence number.

    @staticmethod
    def receive(size: int) -> bytes:
        data = b""
        while len(data) < size:
            part = os.read(0, size - len(data))
            if not part:
                raise EOFError
            data += part
        return data

    def send(self, header: bytes, data: bytes | memoryview = b"") -> None:
        sent = os.writev(self.output, (header, data))
        if sent < len(header) + len(data):
            rest = memoryview(header + data)[sent:]
            while rest:
                rest = rest[os.write(self.output, rest) :]

    def answer(self, sequence: int, status: int, length: int = 0, data: bytes | memoryview = b"") -> None:
        self.send(self.ANSWER.pack(3, sequence, status, length), data)

    def control(self, setup: Setup, data: bytes) -> bytes:
        if setup.type & 0x60:
            return self.device.control(setup, data) or b""
        if setup.request == 6:
            return self.device.descriptor(setup.value >> 8, setup.value & 0xFF)
        if setup.type == 2 and setup.request == 1:
            self.halted.discard(setup.index)
        halted = setup.type == 0x82 and setup.index in self.halted
        return {0: bytes([halted, 0]), 8: b"\x01", 10: b"\x00"}.get(setup.request, b"")

    def submit(self, sequence: int, endpoint: int, length: int, packet: bytes) -> None:
        data = b"" if endpoint & 0x80 else self.receive(length)
        try:
            if endpoint == 0x80:
                answer = self.control(Setup(packet), data)[:length]
                return self.answer(sequence, 0, len(answer), answer)
            if endpoint & 0x80:
                self.reads[sequence] = endpoint, length
                return None
            if endpoint in self.halted:
                raise Stall
            if endpoint:
                self.device.write(endpoint, data)
            else:
                self.control(Setup(packet), data)
            return self.answer(sequence, 0, length)
        except Stall:
            self.halted |= {endpoint} - {0, 0x80}
            return self.answer(sequence, STALLED)

    def serve_reads(self) -> None:
        waiting = set()
        for sequence, (endpoint, length) in list(self.reads.items()):
            try:
                if endpoint in self.halted:
                    raise Stall
                data = None if endpoint in waiting else self.device.read(endpoint, length)
                if data is None:
                    waiting.add(endpoint)
                    continue
                self.answer(sequence, OVERFLOWED if len(data) > length else 0, min(len(data), length), data[:length])
            except Stall:
                self.halted.add(endpoint)
                self.answer(sequence, STALLED)
            del self.reads[sequence]

    def run(self) -> None:
        bus_id = self.receive(40)[8:]
        device = self.device.descriptor(1, 0)
        self.send(struct.pack(">HHI256x32s3I3H3s3B", 0x111, 3, 0, bus_id, 1, 2, 3, *struct.unpack("<3H", device[8:14]),
                              device[4:7], 1, 1, self.device.descriptor(2, 0)[4]))
        while True:
            if select.select([0], [], [], self.device.poll_seconds if self.reads else None)[0]:
                kind, sequence, _, is_in, number, victim, length, packet = self.REQUEST.unpack(self.receive(48))
                if kind == 1:
                    self.submit(sequence, is_in << 7 | number, length, packet)
                else:
                    self.send(self.ANSWER.pack(4, sequence, UNLINKED if self.reads.pop(victim, None) else 0, 0))
            self.serve_reads()


def serve(device: Device) -> None:
    """Returns when the driver's host has ended. To unplug the device, call sys.exit() in a handler."""
    output = os.dup(1)
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    try:
        _Server(device, output).run()
    except (EOFError, BrokenPipeError, ConnectionResetError):
        pass
