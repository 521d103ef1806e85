"""From Python's arguments to the words of a command, and from its messages back."""

import hashlib
import json
import os
import re
import shlex
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import BadInput
from ._files import found_set, is_list, npy, unequal_rows
from ._results import Record, Records
from ._sequences import Sequences, Subject, Sweep

_SUBJECT_OPTIONS = ("with", "among", "filter", "from", "start")
_PATH_OPTIONS = ("store", "tls", "out")
_RESHAPING = ("take", "as_set", "code_size", "each", "seed", "with_")
_MEANINGS = ("alphabet", "values", "reduce", "phases", "no_snap", "precision")


def _text(name: str, value: Any) -> str:
    """A value as it would be typed: a list is a vector, and a range is a sweep."""
    if isinstance(value, range | Sweep):
        items = value if isinstance(value, range) else value.values
        if not items:
            raise BadInput(f"{name} sweeps no value")
        if isinstance(items, range) and items.step == 1:
            return f"{items[0]}..{items[-1]}"
        return ",".join(_text(name, item) for item in items)
    if is_list(value):
        return "[" + ",".join(_text(name, item) for item in value) + "]"
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, str | int | float | np.number):
        return str(value)
    raise BadInput(f"{name} must be a number, a list, a range or a text, not {type(value).__name__}")


class Words:
    """The words of one call, with the files in memory that they name."""

    def __init__(self, command: str, options: Mapping[str, str]) -> None:
        self.words = [command, "--json"]
        self.files: dict[str, bytes] = {}
        self._options = options
        self._arguments: dict[str, str] = {}
        self.is_stored = False

    def add_subject(self, source: Any, keywords: Mapping[str, Any]) -> None:
        """Adds the main subject. Each keyword is an option of the command, or else a parameter."""
        self._note_place(keywords)
        self.words += self.subject("subject", source, keywords)

    def add_keywords(self, keywords: Mapping[str, Any]) -> None:
        """Adds options and parameters to a command that has no subject."""
        self._note_place(keywords)
        self.words += self._keywords(keywords, is_file=False)

    def attach(self, argument: str, extension: str, content: bytes) -> str:
        stem = "array" if argument == "subject" and extension == "npy" else argument
        # A store takes other content under the same name for an edit, and marks the earlier records as old.
        name = f"{stem}-{hashlib.sha256(content).hexdigest()[:12]}" if self.is_stored else stem
        name += f".{extension}"
        name = name if name not in self.files else f"{len(self.files)}-{name}"
        self.files[name] = content
        self._arguments[name] = argument
        return name

    def subject(self, argument: str, source: Any, keywords: Mapping[str, Any]) -> list[str]:
        if isinstance(source, Subject):
            return self.subject(argument, source.source, {**source.keywords, **keywords})
        if isinstance(source, Sequences):
            return self._generated(argument, source, keywords)
        if isinstance(source, Record | Records):
            return [
                self.attach(argument, "json", found_set(argument, source)),
                *self._keywords(keywords, is_file=True),
            ]
        if isinstance(source, str) and "\n" in source:
            return [self.attach(argument, "toml", source.encode()), *self._keywords(keywords, is_file=False)]
        if isinstance(source, str) and re.fullmatch(r"[a-z][\w-]*(\s+\w+=.*)?", source):
            return [*shlex.split(source), *self._keywords(keywords, is_file=False)]
        if isinstance(source, str | os.PathLike):
            # The process may have started in another folder.
            path = os.path.abspath(source)
            return [path, *self._keywords(keywords, is_file=not path.lower().endswith(".toml"))]
        if keywords.get("each") == "row" and (lines := unequal_rows(argument, source)):
            plain = {"by": "rows", "header": False, "labels": False}
            return [self.attach(argument, "txt", lines), *self._keywords({**plain, **keywords}, is_file=True)]
        name = self.attach(argument, "npy", npy(argument, source))
        return [name, *self._keywords({"by": "rows", **keywords}, is_file=True)]

    def in_python(self, message: str) -> str:
        """The command's message, with arguments in place of flags and of files in memory."""
        message = re.sub(r" \(see sidelobe [^)]*\)", "", message)
        message = re.sub(r"(?<![\w-])--([a-z][a-z0-9-]*)", self._keyword_of, message)
        message = re.sub(r"(?<=\w=) (?=['A-Z0-9])", "", message)
        for name, argument in self._arguments.items():
            message = re.sub(rf"(?<![\w/.-]){re.escape(name)}", argument, message)
        second = message.partition(":")[0]
        if second.rstrip("_") in _SUBJECT_OPTIONS and "=" in message:
            message += f"; a keyword for this subject goes in {second}=sl.subject(..., keyword=...)"
        return message

    def _note_place(self, keywords: Mapping[str, Any]) -> None:
        self.is_stored |= keywords.get("store") is not None or keywords.get("cluster") is not None

    def _keyword_of(self, flag: "re.Match[str]") -> str:
        name = {"with": "with_", "from": "from_", "input": "inputs"}.get(flag[1], flag[1].replace("-", "_"))
        return name + ("=True" if self._options.get(flag[1], "").endswith("switch") else "=")

    def _generated(self, argument: str, source: Sequences, keywords: Mapping[str, Any]) -> list[str]:
        """A family's member is named, and so keeps its claims and labels. Any other set is sent exactly."""
        words, arrays = source._words, source._arrays
        if words is not None:
            flags = {word for word in words if word.startswith("--")}
            asked = {name for name in _RESHAPING if keywords.get(name) is not None}
            may_reshape = argument == "subject" and asked <= ({"with_"} if self.words[0] == "compare" else set())
            if not flags or (may_reshape and flags <= {"--take", "--as-set", "--code-size"}):
                return [*words, *self._keywords(keywords, is_file=False)]
        content: dict[str, Any] = {"codeSize": source.code_size} if source.code_size else {}
        content |= {"amplitudes": arrays["amplitudes"].tolist()} if "amplitudes" in arrays else {}
        # An array is quicker than JSON, but a file in with_ would be read with its alphabet.
        if "exponents" in arrays and not content and keywords.get("with_") is None:
            return self.subject(argument, arrays["exponents"], {"alphabet": source.alphabet, **keywords})
        if "exponents" in arrays:
            content |= {"alphabet": source.alphabet, "exponents": arrays["exponents"].tolist()}
        elif "integers" in arrays:
            content["values"] = arrays["integers"].tolist()
        elif "real" in arrays:
            content["values"] = np.stack([arrays["real"], arrays["imaginary"]], axis=-1).tolist()
        else:
            content["values"] = np.stack([arrays["values"].real, arrays["values"].imag], axis=-1).tolist()
            content |= {"radius": source._radius} if source._radius else {}
        name = self.attach(argument, "json", json.dumps(content).encode())
        return [name, *self._keywords(keywords, is_file=True)]

    def _keywords(self, keywords: Mapping[str, Any], is_file: bool) -> list[str]:
        words = [f"{name}={_text(name, value)}" for name, value in keywords.get("parameters", {}).items()]
        for name, value in keywords.items():
            option = name.rstrip("_").replace("_", "-")
            kind = self._options.get(option, "")
            if value is None or name == "parameters":
                continue
            if option == "with" and is_file and is_list(value):
                value = Subject(value, {key: keywords[key] for key in _MEANINGS if key in keywords})
            if kind and (is_file or not kind.startswith("reading")):
                words += self._option(name, option, kind, value)
            else:
                words.append(f"{name}={_text(name, value)}")
        return words

    def _option(self, name: str, option: str, kind: str, value: Any) -> list[str]:
        flag = f"--{option}"
        if kind.endswith("switch"):
            if not isinstance(value, bool | np.bool_):
                raise BadInput(f"{name} must be True or False, got {value!r}")
            return [flag] if value else [f"--no-{option}"] * (f"no-{option}" in self._options)
        if option in _SUBJECT_OPTIONS:
            if isinstance(value, Subject) and (extra := [key for key in value.keywords if key in _RESHAPING]):
                raise BadInput(f"{name} cannot have {extra[0]}= in sl.subject; pass what sl.generate gives")
            return [flag, shlex.join(self.subject(name, value, {}))]
        if option == "zone":
            sides = value if is_list(value) else [value]
            return [flag, ",".join(f"[{_text(name, s)}]" if isinstance(s, range) else _text(name, s) for s in sides)]
        if option in _PATH_OPTIONS:
            if not isinstance(value, str | os.PathLike):
                raise BadInput(f"{name} must be a path, not {type(value).__name__}")
            return [flag, os.path.abspath(value)]
        if kind == "repeated":
            return [word for item in (value if is_list(value) else [value]) for word in (flag, _text(name, item))]
        return [flag, ",".join(_text(name, item) for item in value) if is_list(value) else _text(name, value)]
