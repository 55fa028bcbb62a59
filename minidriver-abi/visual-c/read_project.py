"""usage: read_project.py PROJECT CONFIGURATION

Prints CMake commands that set the vs_ variables to what a Visual C++ project builds for x64.
"""

import re
import sys
from collections.abc import Iterable
from pathlib import Path

from msbuild import Item, Metadata, Project, ProjectError, find, parts_of

FOLLOWED_ITEMS = {"ClCompile", "ResourceCompile", "Inf", "ProjectReference", "Library", "Natvis", "Manifest"}
CHARACTER_SETS = {"unicode": ["UNICODE", "_UNICODE"], "multibyte": ["_MBCS"]}
STANDARDS = {"stdcpp14": "14", "stdcpp17": "17", "stdcpp20": "20", "stdcpplatest": "20"}


def assign(name: str, values: Iterable[object]) -> None:
    print(f"set(vs_{name} {' '.join(f'[==[{value}]==]' for value in dict.fromkeys(values))})")


def paths(project: Project, value: str, what: str) -> list[Path]:
    found = []
    for name in project.named(value, what):
        matches = find(project.file.parent, name.strip('"'))
        if not matches:
            project.cannot_follow(f"{name} in {what}, which does not exist")
        found += matches
    return found


def assign_settings(project: Project, name: str, tool: Metadata) -> None:
    """Sets what a file may have of its own."""
    definitions = project.named(tool.get("preprocessordefinitions", ""), "the definitions")
    options = [f"-U{macro}" for macro in parts_of(tool.get("undefinepreprocessordefinitions", ""))]
    for header in project.named(tool.get("forcedincludefiles", ""), "the forced includes"):
        options.append(f"-include{next(iter(find(project.file.parent, header)), header)}")
    for letter, value in re.findall(r'(?<!\S)[/-]([DI]) ?("[^"]*"|\S+)', tool.get("additionaloptions", "")):
        meanings = [value.strip('"')] if letter == "D" else [str(one) for one in paths(project, value, "/I")]
        options += [f"-{letter}{meaning}" for meaning in meanings]
    assign(f"{name}_definitions", definitions)
    assign(f"{name}_folders", paths(project, tool.get("additionalincludedirectories", ""), "the include folders"))
    assign(f"{name}_options", options)


def language_of(source: Item) -> str:
    chosen = source.metadata.get("compileas", "").lower()
    return "C" if chosen == "compileasc" or (chosen != "compileascpp" and source.path.suffix.lower() == ".c") else "CXX"


def note_unfollowed(project: Project) -> None:
    for kind, items in project.items.items():
        if items and kind not in FOLLOWED_ITEMS:
            project.cannot_follow(f"the {kind} step for {', '.join(item.path.name for item in items)}")
    for step in ("PreBuildEvent", "PreLinkEvent", "PostBuildEvent", "CustomBuildStep"):
        if project.defaults.get(step, {}).get("command"):
            project.cannot_follow(f"the {step}")
    if project.value("UseOfMfc").lower() in ("static", "dynamic"):
        project.cannot_follow("MFC")
    if any(item.metadata.get("wppenabled", "").lower() == "true" for item in project.items.get("ClCompile", [])):
        project.cannot_follow("WPP tracing, which makes the .tmh files")


def describe(project: Project) -> None:
    kind = {"dynamiclibrary": "SHARED", "driver": "SHARED", "staticlibrary": "STATIC"}
    compiler, linker = project.defaults.get("ClCompile", {}), project.defaults.get("Link", {})
    sources = project.items.get("ClCompile", [])
    assign("kind", [kind.get(project.value("ConfigurationType").lower(), "")] if sources else [])
    assign("name", project.named(project.value("TargetName"), "the target's name") or [project.file.stem])
    exports = paths(project, linker.get("moduledefinitionfile", ""), "the module definition file")
    assign("sources", [item.path for item in sources + project.items.get("ResourceCompile", [])] + exports)
    assign("infs", (item.path for item in project.items.get("Inf", [])))
    assign("references", (item.path for item in project.items.get("ProjectReference", [])))
    assign("standard", filter(None, [STANDARDS.get(compiler.get("languagestandard", "").lower())]))
    assign("implied_definitions", CHARACTER_SETS.get(project.value("CharacterSet").lower(), []))
    assign("implied_folders", [project.file.parent] + paths(project, project.value("IncludePath"), "IncludePath"))
    assign_settings(project, "resources", project.defaults.get("ResourceCompile", {}))
    assign_settings(project, "target", compiler)
    for number, source in enumerate(sources):
        assign(f"{number}_language", [language_of(source)])
        assign_settings(project, str(number), {} if source.metadata == compiler else source.metadata)
    # A library below the SDK's folders is known by its name alone.
    libraries = re.sub(r"\0[^\0]*\0[^;]*[\\/]", "", linker.get("additionaldependencies", ""))
    files = [str(one.path) for one in project.items.get("Library", [])]
    assign("libraries", project.named(libraries, "the libraries") + files)
    folders = parts_of(f".;{linker.get('additionallibrarydirectories', '')};{project.value('LibraryPath')}")
    assign("library_folders", (one for name in folders for one in find(project.file.parent, name)))
    note_unfollowed(project)
    assign("files", project.files)
    assign("unfollowed", (what.replace(";", ",") for what in project.unfollowed))


if __name__ == "__main__":
    try:
        describe(Project(Path(sys.argv[1]), sys.argv[2]))
    except ProjectError as error:
        sys.exit(str(error))
