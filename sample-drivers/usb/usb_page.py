"""What the simulated sensor sees: a patchwork, with the colour bars, the greys and the mark of the test page."""

from __future__ import annotations

WHITE, BLACK = (255, 255, 255), (0, 0, 0)
INKS = [WHITE, BLACK, (32, 96, 160), (208, 48, 48), (128, 128, 128), (240, 224, 96), WHITE]
BARS = [(255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 255, 255), (255, 0, 255), (255, 255, 0), BLACK, (128, 128, 128)]

Box = tuple[int, int, int, int, tuple[int, int, int]]  # Left, top, right, bottom, and red, green and blue.


def drawing(sheet: int, back: bool) -> list[Box]:
    """In thousandths of an inch. Later boxes cover earlier ones."""
    boxes = [(500 * x, 500 * y, 500 * x + 500, 500 * y + 500, INKS[(x * x + 3 * y * y + x * y + y) % 31 % 7])
             for y in range(22) for x in range(17)]
    boxes.append((500, 1800, 8500, 3900, WHITE))
    boxes += [(1000 + 800 * i, 2000, 1800 + 800 * i, 3000, color) for i, color in enumerate(BARS)]
    boxes += [(1000 + 400 * i, 3200, 1400 + 400 * i, 3800, (17 * i, 17 * i, 17 * i)) for i in range(16)]
    mark = sheet << 4 | back << 3 | 1
    return boxes + [(1000 + 400 * i, 6700, 1400 + 400 * i, 7000, BLACK if mark >> 15 - i & 1 else WHITE)
                    for i in range(16)]


class Page:
    """Rows come top first, padded to 4 bytes, with blue before red. Those that are the same are made once."""

    def __init__(self, sheet: int, back: bool, x_dpi: int, y_dpi: int, x: int, y: int, width: int, height: int,
                 depth: int, brightness: int, contrast: int, threshold: int, quarter_turns: int) -> None:
        def pixel(at: int, dpi: int, start: int, count: int) -> int:
            return min(max((at * dpi + 499) // 1000 - start, 0), count)

        def ink(color: tuple[int, int, int]) -> bytes:
            red, green, blue = (min(max(128 + (level - 128) * (1000 + contrast) // 1000 + brightness * 255 // 1000, 0),
                                    255) for level in color)
            grey = (299 * red + 587 * green + 114 * blue + 500) // 1000
            return bytes([blue, green, red] if depth == 24 else [grey] if depth == 8 else [b"01"[grey >= threshold]])

        inks = {WHITE: ink(WHITE)}
        boxes = []
        for left, top, right, bottom, color in drawing(sheet, back):
            top, bottom = pixel(top, y_dpi, y, height), pixel(bottom, y_dpi, y, height)
            if top < bottom:
                inks[color] = inks.get(color) or ink(color)
                boxes.append((pixel(left, x_dpi, x, width), top, pixel(right, x_dpi, x, width), bottom, inks[color]))
        for _ in range(quarter_turns):
            boxes = [(top, width - right, bottom, width - left, ink) for left, top, right, bottom, ink in boxes]
            width, height = height, width

        self.row_size = (width * depth + 31) // 32 * 4
        self.size = self.left = self.row_size * height
        self.runs: list[tuple[bytes, int]] = []  # A row, and what is left of the page once it has stopped repeating.
        edges = sorted({0, height}.union(*((box[1], box[3]) for box in boxes)))
        for edge, following in zip(edges, edges[1:]):
            row = bytearray(inks[WHITE] * width)
            for left, top, right, bottom, dot in boxes:
                if top <= edge < bottom:
                    row[left * len(dot) : right * len(dot)] = dot * (right - left)
            packed = int(row.ljust(8 * self.row_size, b"0"), 2).to_bytes(self.row_size, "big") if depth == 1 else row
            self.runs.append((bytes(packed.ljust(self.row_size, b"\0")), self.row_size * (height - following)))
        self.tile = memoryview(b"")

    def take(self, length: int) -> bytes | memoryview:
        parts = []
        while length and self.left:
            row, end = self.runs[0]
            start, count = -self.left % self.row_size, min(length, self.left - end)
            if len(self.tile) < start + count:
                self.tile = memoryview(row * (count // self.row_size + 2))
            parts.append(self.tile[start : start + count])
            length, self.left = length - count, self.left - count
            if self.left == end:
                self.runs, self.tile = self.runs[1:], memoryview(b"")
        return parts[0] if len(parts) == 1 else b"".join(parts)
