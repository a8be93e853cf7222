"""Finds the Edge, Chrome and Chromium that this computer has."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from jcm_report.findings import NOWHERE, Refusal

BROWSER_VARIABLE = "JCM_REPORT_BROWSER"

_WINDOWS_FOLDERS = ("PROGRAMFILES(X86)", "PROGRAMFILES", "PROGRAMW6432", "LOCALAPPDATA")  # environment variables
_WINDOWS_PROGRAMS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_APP_PATHS = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths"  # a key of the registry
_MAC_APPLICATIONS = ("Microsoft Edge", "Google Chrome", "Chromium")
_COMMANDS = (
    "microsoft-edge",
    "microsoft-edge-stable",
    "msedge",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "chromium",
    "chromium-browser",
)


def find_browsers() -> list[Path]:
    """In the order in which to try them. One that the user names is the only one."""
    named = os.environ.get(BROWSER_VARIABLE, "").strip().strip('"')  # the command prompt's `set` keeps quotes
    if named:
        return [_named_browser(named)]
    candidates = [*_in_windows_folders(), *_in_registry(), *_in_mac_folders(), *_on_path()]
    # Unlike Path.is_file, this takes a folder that may not be read for an empty one.
    present = [path for path in candidates if os.path.isfile(path)]  # noqa: PTH113
    return list(dict.fromkeys(present))


def _named_browser(named: str) -> Path:
    program = shutil.which(named)
    if program is None:
        cure = "Set it to the full path of Edge, Chrome or Chromium, or remove it."
        raise Refusal("no-pdf-support", NOWHERE, f"{BROWSER_VARIABLE} names {named}, which is no program. {cure}")
    return Path(program).absolute()


def _in_windows_folders() -> list[Path]:
    folders = [os.environ[variable] for variable in _WINDOWS_FOLDERS if os.environ.get(variable)]
    return [Path(folder, program) for program in _WINDOWS_PROGRAMS for folder in folders]


def _in_registry() -> list[Path]:
    paths: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for program in ("msedge.exe", "chrome.exe"):
            for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
                with suppress(OSError), winreg.OpenKey(hive, rf"{_APP_PATHS}\{program}") as key:
                    value, _ = winreg.QueryValueEx(key, "")
                    paths.append(Path(os.path.expandvars(str(value).strip('"'))))
    return paths


def _in_mac_folders() -> list[Path]:
    folders = [Path("/Applications"), Path.home() / "Applications"] if sys.platform == "darwin" else []
    return [folder / f"{name}.app/Contents/MacOS/{name}" for name in _MAC_APPLICATIONS for folder in folders]


def _on_path() -> list[Path]:
    """Windows looks in the current folder too, which may hold anybody's files. Such a path is relative."""
    found = [shutil.which(command) for command in _COMMANDS]
    return [Path(program) for program in found if program and Path(program).is_absolute()]
