"""Reading families from files and folders, whose formats are told from their content."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from azurite import limits
from azurite.errors import InputError, Text, blame, shorten
from azurite.family.denominators import dependent_lines_allowed
from azurite.family.family import Family
from azurite.formats.decoding import read_text
from azurite.formats.programs.kira.folders import KEYS, find_file
from azurite.formats.programs.native import read_native
from azurite.formats.reading.located import Pairs, plain_key, suggestion
from azurite.formats.reading.offers import Offer, pick, pick_one, with_old_names
from azurite.formats.reading.recognition import Kind, kind_by_suffix, kind_of, other_program
from azurite.formats.reading.yaml_tree import parse_yaml

PathName = str | os.PathLike[str]


def load(path: PathName, family: str | None = None) -> Family:
    """Read a family from a file. Nothing in the file is evaluated, and nothing is printed.

    ``path`` is a family file in YAML or JSON; a file of Kira, Reduze, FIRE, NeatIBP, AMFlow, Blade, LiteRed, LiteIBP,
    FeynCalc, pySecDec or Azurite; or the folder of a run. ``family`` names the one to read if there are several.
    What was assumed or left out is in the result's ``notes``. Bad input raises an `InputError` with the file, line
    and cause.
    """
    return _read(pick_one(_offers_at(os.fspath(path)), family))


def load_all(
    paths: PathName | Iterable[PathName], family: str | Iterable[str] | None = None, *, partial_fractions: bool = False
) -> list[Family]:
    """Read all families of one or several files or folders, of any formats that `load` reads, in their order.

    ``family`` keeps only the families of this name, or of these names. With ``partial_fractions``, a family with
    linearly dependent or repeated lines is split into independent ones in place of being refused.
    """
    files = [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    if not files:
        raise InputError("no file is given")
    # Both of Kira's files, or a folder and a file in it, offer the same families.
    offers: dict[object, Offer] = {}
    for file in dict.fromkeys(files):
        found = {(number, *_place(offer)): offer for number, offer in enumerate(_offers_at(file))}
        offers |= {key: offer for key, offer in found.items() if key not in offers or offer.wanted > offers[key].wanted}
    names = [family] if isinstance(family, str) else family
    picked = pick(list(offers.values()), None if names is None else list(names))
    families: list[Family] = []
    for offer in picked:
        with blame(Text("", offer.label.file), f"family {shorten(offer.label)}" if picked[1:] else ""):
            with dependent_lines_allowed() if partial_fractions else nullcontext():
                families.append(offer.read())
            if partial_fractions:
                from azurite.family.partial_fractions import split_family

                families += split_family(families.pop())
            limits.require(len(families), limits.FAMILIES, "the number of families")
    return families


def load_text(text: str, file: str, family: str | None = None) -> Family:
    """As `load`, for the decoded text of ``file``."""
    return _read(pick_one(_offers_in(text, file, _stem(file)), family))


def _read(offer: Offer) -> Family:
    with blame(Text("", offer.label.file)):
        return offer.read()


def _place(offer: Offer) -> tuple[str, str]:
    return offer.label, os.path.abspath(offer.label.file or "")


def _stem(path: PathName) -> str:
    """The default name of a family. Bytes of a file's name that are no UTF-8 are spelt out."""
    whole = Path(os.path.abspath(path))
    return os.fsencode(whole.name if os.path.isdir(whole) else whole.stem).decode("utf-8", "backslashreplace")


def _offers_at(file: str) -> list[Offer]:
    if not os.path.isdir(file):
        return _offers_in(read_text(file), file, _stem(file))
    if kira := find_file(Path(file), KEYS[0]):
        return _offers_at(str(kira))
    from azurite.formats.reading.folders import family_files, without_repeats

    with blame(Text("", file)):
        texts = family_files(Path(file))
        offers = without_repeats([o for path, text in texts.items() for o in _offers_in(text, str(path), _stem(path))])
        # The scripts of a run have stock names, such as kinematics.txt, so its only family is named after the folder.
        if len(offers) == 1 and kind_of(text := texts[Path(only := str(offers[0].label.file))]) != "yaml":
            return _offers_in(text, only, _stem(file))
        return offers


def _offers_in(text: str, file: str, default_name: str) -> list[Offer]:
    kind = kind_of(text)
    with blame(Text("", file)):
        try:
            return _offers_of(kind or kind_by_suffix(text, file), text, file, default_name)
        except InputError:
            if kind is None and (run := _neatibp_run(file)):
                return run
            if cause := other_program(text, kind):
                raise InputError(cause) from None
            raise


def _neatibp_run(file: str) -> list[Offer]:
    """Any of NeatIBP's three files stands for the run."""
    from azurite.formats.programs import neatibp

    others = (neatibp.CONFIG, neatibp.TARGETS)
    kinematics = neatibp.kinematics_file(Path(file).parent) if Path(file).name in others else None
    return _offers_at(str(kinematics)) if kinematics and kinematics.name not in others else []


def _offers_of(kind: Kind, text: str, file: str, default_name: str) -> list[Offer]:
    """Each reader is imported only when a file needs it."""
    if kind == "mathematica":
        from azurite.formats.scripts import read_script

        return with_old_names(read_script(text, file, default_name), text)
    if kind == "pysecdec":
        from azurite.formats.programs.pysecdec.reading import read_pysecdec

        return read_pysecdec(text, file, default_name)
    if kind in ("fire config", "fire start"):
        from azurite.formats.programs import fire_config

        if kind == "fire start":
            raise fire_config.start_file_error(Path(file))
        scripts = fire_config.scripts_of_run(Path(file), text)
        return [
            offer for path in scripts for offer in _offers_of("mathematica", read_text(path), str(path), _stem(path))
        ]
    if kind == "yaml" and not _is_kira(tree := parse_yaml(text, file)):
        return read_native(tree, default_name)
    from azurite.formats.programs.kira import runs

    return runs.read_job(text, file) if kind == "kira job" else runs.read_run(tree, text, file)


def _is_kira(tree: Any) -> bool:
    if not isinstance(tree, Pairs):
        return False
    if any(suggestion(key, KEYS[:1]) for key, value in tree[:20] if plain_key(key).startswith("int")):
        return True
    inner = [name for key, value in tree if plain_key(key) == KEYS[1] and isinstance(value, Pairs) for name, _ in value]
    return len(tree) == 1 and any(plain_key(name).endswith(("momenta", "invariants", "rules")) for name in inner)
