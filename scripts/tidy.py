"""Runs clang-tidy on every translation unit of a build, except those whose content has passed before."""

import concurrent.futures
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "wiad-lint"
MINGW = "x86_64-w64-mingw32"


def output_of(*command: str, cwd: Path = ROOT) -> str:
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, text=True).stdout


def dependencies(folder: Path) -> dict[str, list[Path]]:
    """Maps each object file of a Ninja build to the files of this project that went into it."""
    found = {}
    for block in output_of("ninja", "-t", "deps", cwd=folder).split("\n\n"):
        lines = block.strip().splitlines()
        paths = (Path(os.path.normpath(folder / line.strip())) for line in lines[1:])
        if lines:
            found[lines[0].split(": #deps")[0]] = sorted(path for path in paths if ROOT in path.parents)
    return found


@functools.cache
def mingw_options() -> list[str]:
    """Clang does not find the C++ library of Debian's MinGW by itself."""
    library = Path(output_of(f"{MINGW}-g++-posix", "-print-libgcc-file-name").strip()).parent / "include/c++"
    return [f"--target={MINGW}", "-isystem", str(library), "-isystem", str(library / MINGW)]


def units(build: Path) -> Iterator[tuple[Path, str, list[str], list[Path]]]:
    """Yields folder, source, options and inputs. A nested build counts only for code that no other one has."""
    covered: set[Path] = set()
    for database in sorted(build.glob("**/compile_commands.json"), key=lambda path: len(path.parts)):
        inputs_of = dependencies(database.parent)
        for entry in json.loads(database.read_text()):
            compiler, *options = shlex.split(entry["command"])
            options = [option for option in options if option != "-fno-keep-inline-dllexport"]  # Only GCC has it.
            at = options.index("-o")
            inputs = inputs_of.get(options[at + 1], [])
            own = {path for path in inputs if path.suffix in (".c", ".cpp") and build not in path.parents}
            if own - covered:
                covered |= own
                target = mingw_options() if MINGW in compiler else []
                yield database.parent, entry["file"], options[:at] + target, inputs


def check(folder: Path, source: str, options: list[str], inputs: list[Path]) -> str:
    """Returns the complaints, if there are any."""
    digest = hashlib.sha256(" ".join(options).replace(str(ROOT), "").encode())
    for path in [ROOT / ".clang-tidy", *inputs]:
        digest.update(path.read_bytes().replace(bytes(ROOT), b""))
    passed = CACHE / digest.hexdigest()
    if passed.exists():
        return ""
    ours = f"^{re.escape(str(ROOT))}/"
    command = ["clang-tidy-14", "--quiet", f"--config-file={ROOT}/.clang-tidy", f"--header-filter={ours}"]
    result = subprocess.run([*command, source, "--", *options, "-w"], cwd=folder, capture_output=True, text=True)
    if result.returncode != 0:
        return result.stdout + result.stderr
    passed.touch()
    return ""


def main() -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    work = list(units(Path(sys.argv[1]).resolve()))
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        complaints = [text for text in pool.map(lambda unit: check(*unit), work) if text]
    print("".join(complaints) + f"clang-tidy: {len(work) - len(complaints)} of {len(work)} translation units pass")
    return 1 if complaints or not work else 0


if __name__ == "__main__":
    sys.exit(main())
