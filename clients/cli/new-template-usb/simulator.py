"""Stands in for the scanner: wia --driver build/acme.inf --usb 'exec:python3 simulator.py' scan -o page.png

Make it behave as your device does, and src/hardware.cpp talk to both.
"""

import struct
from collections.abc import Iterator

from wiad_usb import Device, Endpoint, Setup, Stall, serve

GET_STATUS, STOP = 1, 2
INKS = [(255, 255, 255), (0, 0, 0), (160, 96, 32), (48, 48, 208), (128, 128, 128), (96, 224, 240), (255, 255, 255)]


def rows(x_dpi: int, y_dpi: int, x: int, y: int, width: int, height: int, channels: int, brightness: int,
         contrast: int) -> Iterator[bytes]:
    """The patchwork of half-inch squares that original.png shows."""
    def pixel(blue: int, green: int, red: int) -> bytes:
        levels = [blue, green, red] if channels == 3 else [(114 * blue + 587 * green + 299 * red) // 1000]
        return bytes(min(max(128 + (level - 128) * (1000 + contrast) // 1000 + brightness * 255 // 1000, 0), 255)
                     for level in levels)

    pixels = [pixel(*ink) for ink in INKS]
    strips = [b"".join(pixels[(across**2 + 3 * down**2 + across * down + down) % 31 % 7] * (x_dpi // 2)
                       for across in range(17))[x * channels : (x + width) * channels] for down in range(22)]
    return (strips[2 * row // y_dpi] for row in range(y, y + height))


class Scanner(Device):
    vendor, product = 0x1209, 0x0001
    interfaces = [[Endpoint(0x81), Endpoint(0x02)]]
    page: Iterator[bytes] = iter([])
    unsent = b""

    def control(self, setup: Setup, data: bytes) -> bytes:
        if setup.request == STOP:
            self.page, self.unsent = iter([]), b""
        elif setup.request != GET_STATUS:
            raise Stall
        return b"\x01"  # Ready.

    def write(self, endpoint: int, data: bytes) -> None:
        self.page = rows(*struct.unpack("<9i", data))

    def read(self, endpoint: int, length: int) -> bytes | None:
        while len(self.unsent) < length and (row := next(self.page, b"")):
            self.unsent += row
        sent, self.unsent = self.unsent[:length], self.unsent[length:]
        return sent or None


serve(Scanner())
