"""The hardware of the usb sample: a bed, a duplex feeder, and a button on the interrupt pipe."""

from __future__ import annotations

import struct
import time

from wiad_usb import Device, Endpoint, Setup, Stall, serve

from usb_page import Page

BULK_IN, BULK_OUT, INTERRUPT = 0x81, 0x02, 0x83
GET_SENSORS, STOP_JOB, CLEAR_JAM, SIMULATE = 1, 2, 3, 4
BUTTON, LOADED, EMPTIED, NOT_READY, READY = 0, 1, 2, 5, 6
# The bits of WIA's document handling status and selection.
FEED_READY, FLAT_READY, DUP_READY, PAPER_JAM, MULTIPLE_FEED = 0x01, 0x02, 0x04, 0x20, 0x200
FEEDER, DUPLEX, BACK_FIRST = 0x01, 0x04, 0x10


class Scanner(Device):
    strings = ["wiad", "Sample USB scanner", "1"]
    interfaces = [[Endpoint(BULK_IN), Endpoint(BULK_OUT), Endpoint(INTERRUPT, 8, interrupt=True)]]
    poll_seconds = None

    def __init__(self) -> None:
        self.controls = {"Sheets": 3, "JamAt": 0, "DoubleFeedAt": 0, "StallAt": 0, "LineDelay": 0, "Offline": 0}
        self.sheets_fed = 0
        self.second_side_next = False
        self.blockage = 0
        self.events: list[int] = []
        self.page: Page | None = None
        self.jams = self.stalls = False  # Halfway down this page.

    def control(self, setup: Setup, data: bytes) -> bytes:
        if setup.request == GET_SENSORS:
            can_feed = not self.blockage and (self.controls["Sheets"] or self.second_side_next)
            sensors = FLAT_READY | self.blockage | (FEED_READY | DUP_READY if can_feed else 0)
            return struct.pack("<i", 0 if self.controls["Offline"] else sensors)
        if setup.request == STOP_JOB:
            self.page, self.second_side_next = None, False
        elif setup.request == CLEAR_JAM:
            self.blockage = 0
        elif setup.request == SIMULATE:
            key, value = data.decode().split("=")
            self.simulate(key, int(value))
        else:
            raise Stall
        return b""

    def simulate(self, key: str, value: int) -> None:
        was, self.controls[key] = self.controls.get(key), value
        if key == "Button":
            self.events.append(BUTTON)
        if key == "Sheets":
            self.sheets_fed, self.second_side_next, self.blockage = 0, False, 0
        if key in ("Sheets", "Offline") and bool(was) != bool(value):
            self.events.append(((EMPTIED, LOADED) if key == "Sheets" else (READY, NOT_READY))[bool(value)])

    def count_down(self, key: str) -> bool:
        pages = self.controls[key]
        self.controls[key] = max(pages - 1, 0)
        return pages == 1

    def write(self, endpoint: int, data: bytes) -> None:
        source, *settings = struct.unpack("<12i", data)
        sheet, back, self.jams = 0, False, False
        if source & FEEDER:
            if not self.second_side_next:
                self.controls["Sheets"] -= 1
                self.sheets_fed += 1
            sheet, back = self.sheets_fed, bool(source & DUPLEX) and self.second_side_next != bool(source & BACK_FIRST)
            self.second_side_next = bool(source & DUPLEX) and not self.second_side_next
            self.jams = self.count_down("JamAt")
            if self.count_down("DoubleFeedAt"):
                self.blockage = MULTIPLE_FEED
        self.stalls = self.count_down("StallAt")
        self.page = Page(sheet, back, *settings)

    def read(self, endpoint: int, length: int) -> bytes | memoryview | None:
        if endpoint == INTERRUPT:
            return bytes([self.events.pop(0)]) if self.events else None
        if not self.page or not self.page.left:
            return None
        if self.page.left - length < self.page.size // 2:
            if self.stalls:
                return None
            if self.jams:
                self.blockage = PAPER_JAM
                raise Stall
        if self.controls["LineDelay"]:
            time.sleep(self.controls["LineDelay"] / 1000 * length / self.page.row_size)
        return self.page.take(length)


serve(Scanner())
