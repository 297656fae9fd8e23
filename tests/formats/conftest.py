import pytest

import azurite


@pytest.fixture
def read(tmp_path):
    """Load text or bytes from a file whose suffix says nothing."""

    def load(content, family=None, name="input"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return azurite.load(tmp_path / name, family=family)

    return load


@pytest.fixture(scope="session")
def bubble():
    """What most of the files in these tests spell."""
    return azurite.Family(
        loop_momenta=["l"],
        external_momenta=["p"],
        kinematics={"p^2": "s"},
        propagators=["l^2-m^2", "(l+p)^2"],
    )


@pytest.fixture
def folder(tmp_path):
    """Write files, given by their names, into one folder."""

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        return tmp_path

    return write


@pytest.fixture(scope="session")
def notes():
    """The messages of a family's notes, by their codes."""

    def by_code(family):
        codes = dict.fromkeys(note.code for note in family.notes)
        return {code: " ".join(note.message for note in family.notes if note.code == code) for code in codes}

    return by_code
