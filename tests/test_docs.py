"""Every example of the manual runs, and gives the output that is shown. The reference is current and complete.

If an output or a docstring has changed on purpose, run `python tests/refresh_manual.py`.
"""

import inspect
import re
from importlib import metadata

import pytest

from flashpoint import toolkit
from manual import reference
from manual.codes import codes_in_source
from manual.examples import BLOCK, PAGES, refreshed_page, refreshed_source, sources_with_examples
from support import EXAMPLES, ROOT

STALE = "If the change is meant, run `python tests/refresh_manual.py`."
ALL_PAGES = [*PAGES, *reference.REFERENCE]
PUBLIC = {name: each for module in reference.MODULES for name, each in reference.public_objects(module).items()}

installed = {point.dist.name for point in metadata.entry_points(group="flashpoint")}
needs_contrib = pytest.mark.skipif(
    not {"flashpoint-margules", "flashpoint-sheets", "flashpoint-structure"} <= installed,
    reason="the manual shows the outputs with the contrib packages installed",
)


def relative(path):
    return path.relative_to(ROOT).as_posix()


def text_of(path):
    return path.read_text(encoding="utf-8")


@needs_contrib
@pytest.mark.parametrize("page", PAGES, ids=relative)
def test_a_page_shows_the_output_that_its_examples_give(page):
    assert text_of(page) == refreshed_page(page), STALE


@needs_contrib
@pytest.mark.parametrize("source", sources_with_examples(), ids=relative)
def test_a_docstring_shows_the_output_that_its_examples_give(source):
    assert text_of(source) == refreshed_source(source), STALE


def test_a_wrong_output_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```console\n$ flashpoint --version\nflashpoint 0\n```\n\n```pycon\n>>> 1 + 1\n3\n```\n")
    assert refreshed_page(page) == text_of(page).replace("3\n", "2\n").replace(
        " 0\n", f" {metadata.version('flashpoint')}\n"
    )


@needs_contrib
@pytest.mark.parametrize("page", reference.REFERENCE, ids=relative)
def test_the_reference_is_current(page):
    assert text_of(page) == reference.REFERENCE[page](), STALE


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_its_arguments_and_an_example(name):
    target = PUBLIC[name]
    assert ">>> " in target.__doc__ or "makes one, and has an example" in target.__doc__
    members = reference.documented_members(target).values() if inspect.isclass(target) else ()
    for each in (target, *filter(inspect.isfunction, members)):
        description = each.__doc__.partition(">>> ")[0]
        arguments = [argument.name for argument in reference.arguments_of(each)]
        # An Estimate is never made by hand, and its private fields are no one's concern.
        arguments = [each for each in arguments if not hasattr(target, f"_{each}")]
        assert [argument for argument in arguments if not re.search(rf"\b{argument}\b", description)] == [], each


def test_every_name_of_the_toolkit_is_explained():
    objects = reference.toolkit_objects()
    assert [name for name, each in objects.items() if not each.__doc__ or each.__doc__.startswith(f"{name}(")] == []
    others = set(toolkit.__all__) - set(objects) - set(reference.result_classes())
    assert others == set(reference.TOOLKIT_VALUES)


def test_every_code_is_explained():
    explained = {code for groups in reference.MEANINGS.values() for group in groups.values() for code in group}
    found = codes_in_source()
    assert found - explained == set(), "Add these to core/flashpoint/base/codes.toml."
    assert explained - found == set(), "These are no longer in the source, but a released code must stay."


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", text_of(page)), re.MULTILINE)
    anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    return {*anchors, *(f"{anchor}-1" for anchor in anchors if anchors.count(anchor) > 1)}


@pytest.mark.parametrize("page", ALL_PAGES, ids=relative)
def test_links(page):
    for path, anchor in re.findall(r"]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", text_of(page))):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


@pytest.mark.parametrize("page", ALL_PAGES, ids=relative)
def test_a_contrib_package_is_installed_together_with_the_core(page):
    """Alone, it would make pip look for `flashpoint` on an index, where the name is not ours."""
    for arguments in re.findall(r"pip install ([^&;`\n]*contrib[^&;`\n]*)", text_of(page)):
        assert re.search(r"""(^|\s)["']?\.(\[\w+])?["']?\s""", arguments), arguments


@pytest.mark.parametrize(
    "path", sorted(set(EXAMPLES.glob("*.toml")) - {EXAMPLES / "li-library.toml"}), ids=lambda path: path.name
)
def test_example_config(path, cli):
    result = cli("run", path, "--json").json
    pure = [each["flash_point_C"] for each in result["components"] if each["role"] == "flammable"]
    assert min(pure) < result["flash_point_C"] < max(pure) + 30
