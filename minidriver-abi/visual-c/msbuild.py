"""Evaluates a Visual C++ project for x64, as far as its own files say. Visual Studio's files are not here."""

from __future__ import annotations

import fnmatch
import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

# What these stand for belongs to Visual Studio, the SDK or the driver kit, or to a build by them.
TOOL_PROPERTIES = re.compile(
    r"vc|vs|msbuild|userroot|windows_?(sdk|target)|(sdk|ddk|wdk|kit|km|um|crt|atl|mfc|win)\w*(path|root|dir)|netfx"
    r"|universalcrt|(int|out)dir|target(dir|path|ext)|(include|library)path|infarch",
    re.I,
)
UNBUILT_ITEMS = {"ProjectConfiguration", "ProjectCapability", "FilesToPackage", "None", "ClInclude", "Text", "Image"}
UNKNOWN = "\0"  # Stands in a value for a property that is not known.
CONDITION_WORD = re.compile(r"\s*('[^']*'|[=!<>]=|[!()<>]|\$\([^)]*\)|[\w.]+)")

Metadata = dict[str, str]


class ProjectError(Exception):
    """The project cannot be used at all."""


@dataclass
class Item:
    path: Path
    metadata: Metadata


def find(folder: Path, name: str) -> list[Path]:
    """What a name in any letter case, with either slash and with wildcards, stands for."""
    name = name.replace("\\", "/")
    found = [Path("/") if name.startswith("/") else folder]
    for part in filter(None, name.split("/")):
        folders = [one for one in found if one.is_dir()]
        if part == "**":
            found = [Path(below) for one in folders for below, _, _ in os.walk(one)]
            continue
        pattern = part.lower().replace("[", "[[]")
        found = [
            entry
            for one in folders
            for entry in ([one / part] if (one / part).exists() else sorted(one.iterdir()))
            if part in (".", "..") or fnmatch.fnmatchcase(entry.name.lower(), pattern)
        ]
    return [Path(os.path.normpath(one)) for one in found]


def tag_of(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def parse(file: Path) -> ElementTree.Element:
    try:
        root = ElementTree.parse(file).getroot()
    except (OSError, ValueError, ElementTree.ParseError) as error:
        raise ProjectError(f"cannot read {file}: {error}") from error
    if tag_of(root) != "Project":
        raise ProjectError(f"{file} is no MSBuild project; Visual Studio upgrades a .vcproj to a .vcxproj")
    return root


def parts_of(value: str) -> list[str]:
    """The entries of a list, without those that need a property which is not known."""
    return [unquote(part.strip()) for part in value.split(";") if part.strip() and UNKNOWN not in part]


def x64_configuration(file: Path, preferred: str) -> str:
    listed = [one.get("Include", "") for one in parse(file).iter() if tag_of(one) == "ProjectConfiguration"]
    names = [name.rpartition("|")[0] for name in listed if name.lower().endswith("|x64")]
    if not names:
        raise ProjectError(f"{file} has no x64 configuration, only: {', '.join(listed) or 'none'}")
    return min(names, key=lambda name: (name.lower() != preferred.lower(), preferred.lower() not in name.lower()))


class Project:
    def __init__(self, file: Path, preferred: str) -> None:
        self.file = file
        self.configuration = x64_configuration(file, preferred)
        self.files: list[Path] = []  # All that were read.
        self.unfollowed: list[str] = []
        self.items: dict[str, list[Item]] = {}
        self.defaults: dict[str, Metadata] = {}
        solution = next((folder for folder in file.parents if any(folder.glob("*.sln"))), file.parent)
        self.properties = {
            "configuration": self.configuration,
            "platform": "x64",
            "platformname": "x64",
            "platformtarget": "x64",
            "projectname": file.stem,
            "msbuildprojectname": file.stem,
            "projectdir": f"{file.parent}/",
            "msbuildprojectdirectory": str(file.parent),
            "solutiondir": f"{solution}/",
        }
        # MSBuild reads all properties first, then all defaults, then all items.
        self._groups: list[tuple[Path, ElementTree.Element]] = []
        for shared in [folder / "Directory.Build.props" for folder in file.parents]:
            if shared.is_file():
                self._read(shared)
                break
        self._read(file)
        self.properties.setdefault("targetname", self.properties["projectname"])
        for kind, read in (("ItemDefinitionGroup", self._read_defaults), ("ItemGroup", self._read_items)):
            for self._current, group in self._groups:
                for element in list(group) if tag_of(group) == kind and self._holds(group) else []:
                    if self._holds(element):
                        read(element)

    def value(self, name: str) -> str:
        return self.properties.get(name.lower(), "").strip()

    def cannot_follow(self, what: str) -> None:
        if what not in self.unfollowed:
            self.unfollowed.append(what)

    def named(self, value: str, what: str) -> list[str]:
        """The entries of a list that matters. Those that need an unknown property of the user's are reported."""
        for name in re.findall(f"{UNKNOWN}([^{UNKNOWN}]*){UNKNOWN}", value):
            if not TOOL_PROPERTIES.match(name):
                self.cannot_follow(f"$({name}) in {what}, which is not set, not even in the environment")
        return parts_of(value)

    def _expand(self, text: str, metadata: Metadata | None = None) -> str:
        def of_property(match: re.Match[str]) -> str:
            name = match[1]
            if name.lower() == "msbuildthisfiledirectory":
                return f"{self._current.parent}/"
            return self.properties.get(name.lower(), os.environ.get(name, f"{UNKNOWN}{name}{UNKNOWN}"))

        text = re.sub(r"\$\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)", of_property, text)
        text = re.sub(r"%\((?:\w+\.)?(\w+)\)", lambda match: (metadata or {}).get(match[1].lower(), ""), text)
        return re.sub(r"@\((\w+)\)", lambda kind: ";".join(str(one.path) for one in self.items.get(kind[1], [])), text)

    def _holds(self, element: ElementTree.Element) -> bool:
        condition = element.get("Condition", "").strip()
        words: list[str] = CONDITION_WORD.findall(condition)

        def take(word: str) -> bool:
            return bool(words) and words[0].lower() == word and bool(words.pop(0))

        def text() -> str:
            return re.sub(f"{UNKNOWN}[^{UNKNOWN}]*{UNKNOWN}", "", self._expand(words.pop(0).strip("'"))).strip()

        def term() -> bool:
            if take("!"):
                return not term()
            if take("("):
                return either() & take(")")
            if take("exists") and take("("):
                return bool((name := text()) and find(self.file.parent, name)) & take(")")
            left = text().lower()
            if take("=="):
                return left == text().lower()
            return left != text().lower() if take("!=") else left == "true"

        def both() -> bool:
            return term() & (both() if take("and") else True)

        def either() -> bool:
            return both() | (either() if take("or") else False)

        try:
            result = not condition or either()
            if not words and not CONDITION_WORD.sub("", condition):
                return result
        except IndexError:
            pass
        self.cannot_follow(f"the condition {condition}, which counts as false")
        return False

    def _read(self, file: Path) -> None:
        if file not in self.files:
            self.files.append(file)
            self._read_properties(file, parse(file))

    def _read_properties(self, file: Path, parent: ElementTree.Element) -> None:
        for element in parent:
            self._current = file
            kind = tag_of(element)
            if kind in ("ItemDefinitionGroup", "ItemGroup"):
                self._groups.append((file, element))
            elif not self._holds(element):
                continue
            elif kind == "PropertyGroup":
                for one in filter(self._holds, element):
                    name = tag_of(one).lower()
                    self.properties.setdefault(name, "")
                    if name not in ("configuration", "platform"):
                        self.properties[name] = self._expand(one.text or "")
            elif kind == "Import":
                for name in self.named(self._expand(element.get("Project", "")), "an Import"):
                    for sheet in self._existing(file.parent, name):
                        self._read(sheet)
            elif kind == "Target":
                self.cannot_follow(f"the target {element.get('Name')}")
            elif kind in ("ImportGroup", "Choose", "When", "Otherwise"):
                self._read_properties(file, element)
                if kind == "When":
                    return

    def _existing(self, folder: Path, name: str) -> list[Path]:
        found = find(folder, name)
        if not found and not re.search(r"[*?]", name):
            self.cannot_follow(f"{name}, which does not exist")
        return found

    def _with_metadata(self, element: ElementTree.Element, inherited: Metadata) -> Metadata:
        metadata = dict(inherited)
        for one in filter(self._holds, element):
            metadata[tag_of(one).lower()] = self._expand(one.text or "", metadata).strip()
        return metadata

    def _read_defaults(self, element: ElementTree.Element) -> None:
        self.defaults[tag_of(element)] = self._with_metadata(element, self.defaults.get(tag_of(element), {}))

    def _read_items(self, element: ElementTree.Element) -> None:
        kind = tag_of(element)
        if kind in UNBUILT_ITEMS:
            return

        def files(attribute: str) -> set[Path]:
            names = parts_of(self._expand(element.get(attribute, "")))
            return {file for name in names for file in find(self.file.parent, name)}

        removed, excluded = files("Remove"), files("Exclude")
        items = self.items[kind] = [item for item in self.items.get(kind, []) if item.path not in removed]
        for item in items if element.get("Update") else []:
            if item.path in files("Update"):
                item.metadata = self._with_metadata(element, item.metadata)
        metadata = self._with_metadata(element, self.defaults.get(kind, {}))
        if metadata.get("excludedfrombuild", "").lower() != "true":
            for name in self.named(self._expand(element.get("Include", "")), f"a {kind} item"):
                found = self._existing(self.file.parent, name)
                items += [Item(file, metadata) for file in found if file not in excluded]
