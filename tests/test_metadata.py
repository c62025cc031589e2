"""The files that HACS and hassfest check, and that every key in the code has a text."""

import ast
import importlib
import json
import re
import struct
from pathlib import Path

import homeassistant
import pytest
from homeassistant.const import __version__ as HA_VERSION  # noqa: N812
from homeassistant.helpers import selector
from homeassistant.helpers.typing import UNDEFINED
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import load_yaml

from custom_components.hearth.config_flow import HearthConfigFlow
from custom_components.hearth.families import FAMILIES
from custom_components.hearth.protocols.errors import DeviceError
from custom_components.hearth.stoker.manual import STUCK

ROOT = Path(__file__).parent.parent
HEARTH = ROOT / "custom_components" / "hearth"
MANIFEST = json.loads((HEARTH / "manifest.json").read_text())
TEXTS = json.loads((HEARTH / "translations" / "en.json").read_text())
ICONS = json.loads((HEARTH / "icons.json").read_text())
SERVICES = load_yaml(HEARTH / "services.yaml")
FLOWS = [
    TEXTS["config"],
    TEXTS["options"],
    *TEXTS["config_subentries"].values(),
    *(issue.get("fix_flow", {}) for issue in TEXTS["issues"].values()),
]
SOURCE = "".join(file.read_text() for file in HEARTH.rglob("*.py"))
CALLS = [
    node
    for file in HEARTH.rglob("*.py")
    for node in ast.walk(ast.parse(file.read_text()))
    if isinstance(node, ast.Call)
]
DESCRIPTIONS = [
    (platform, description)
    for name, family in FAMILIES.items()
    for platform in family.platforms
    for descriptions in importlib.import_module(
        f"custom_components.hearth.{name}.entities.{platform}"
    ).TABLE.descriptions.values()
    for description in descriptions
]


def leaves(tree, path=()):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from leaves(value, (*path, key))
        else:
            yield (*path, key), value


def calls_of(*names):
    for call in CALLS:
        if getattr(call.func, "id", getattr(call.func, "attr", None)) in names:
            yield call


def literal_calls(*names):
    """Yield the first argument and the keywords of calls that start with a literal."""
    for call in calls_of(*names):
        if call.args and isinstance(call.args[0], ast.Constant):
            yield call.args[0].value, {keyword.arg for keyword in call.keywords}


def placeholders(text):
    return set(re.findall(r"{(\w+)}", text))


def error_classes(base=DeviceError):
    for kind in base.__subclasses__():
        if kind.__module__.startswith("custom_components"):
            yield from [kind] if "reason" in vars(kind) else []
            yield from error_classes(kind)


def test_manifest():
    keys = list(MANIFEST)
    assert keys == ["domain", "name", *sorted(keys[2:])]
    assert {"version", "codeowners", "iot_class", "integration_type"} <= set(keys)
    assert MANIFEST["domain"] == HEARTH.name
    assert re.fullmatch(r"\d+\.\d+\.\d+", MANIFEST["version"])
    assert MANIFEST["documentation"].startswith("https://")
    assert MANIFEST["issue_tracker"].startswith("https://")
    assert MANIFEST["config_flow"] is True
    assert "quality_scale" not in MANIFEST  # Only Home Assistant awards a grade.
    # serialx comes with usb, at the version that Home Assistant pins.
    assert (MANIFEST["dependencies"], MANIFEST["requirements"]) == (["usb"], [])
    assert "http" in MANIFEST["after_dependencies"]


def test_hacs():
    hacs = json.loads((ROOT / "hacs.json").read_text())
    assert set(hacs) <= {
        "name",
        "homeassistant",
        "zip_release",
        "filename",
        "render_readme",
    }
    assert (hacs["name"], hacs["homeassistant"]) == (MANIFEST["name"], HA_VERSION)
    assert hacs["zip_release"]
    assert hacs["filename"].endswith(".zip")
    assert [file.parent for file in HEARTH.parent.glob("*/manifest.json")] == [HEARTH]
    assert (ROOT / "LICENSE").read_text().startswith("MIT License")


@pytest.mark.parametrize(("name", "size"), [("icon.png", 256), ("icon@2x.png", 512)])
def test_brand(name, size):
    header = (HEARTH / "brand" / name).read_bytes()[:24]
    assert struct.unpack(">x3s12xII", header) == (b"PNG", size, size)


def test_texts_follow_the_rules():
    assert not (HEARTH / "strings.json").exists()
    for path, text in leaves(TEXTS):
        assert all(re.fullmatch(r"[a-z0-9]+(_[a-z0-9]+)*", key) for key in path), path
        assert text == text.strip() != "", path
        assert not re.search(r"\[%key:|://|www\.|<[a-z/]|'{\w+}'", text), path
    for issue in TEXTS["issues"].values():
        assert set(issue) in ({"title", "description"}, {"title", "fix_flow"})


def test_every_error_has_a_text_and_every_text_an_error():
    given = list(literal_calls("RefusedError"))
    for kind in error_classes():
        details = [{k.arg for k in call.keywords} for call in calls_of(kind.__name__)]
        given += [(kind.reason, keys) for keys in details or [set()]]
    given += [
        (
            named["translation_key"].value,
            {k.value for k in getattr(details, "keys", ())},
        )
        for call in calls_of("ConfigEntryError", "ConfigEntryNotReady")
        for named in [{keyword.arg: keyword.value for keyword in call.keywords}]
        for details in [named.get("translation_placeholders")]
    ]
    texts = [
        (key, text["message"])
        for key, text in TEXTS["exceptions"].items()
        if not key.startswith("alert_")
    ]
    texts += [pair for flow in FLOWS for pair in flow.get("error", {}).items()]
    assert {reason for reason, _ in given} == {key for key, _ in texts}
    for key, text in texts:
        assert all(
            placeholders(text) <= keys for reason, keys in given if reason == key
        ), key


def test_every_repair_has_a_text_of_its_kind():
    reports = list(literal_calls("report"))
    standing = {key for key, keywords in reports if "fixable" not in keywords}
    mendable = {key for key, keywords in reports if "fixable" in keywords}
    past = {key for key, _ in literal_calls("announce")} | {STUCK}
    issues = TEXTS["issues"]
    assert standing == {key for key in issues if "description" in issues[key]}
    assert past | mendable == {key for key in issues if "fix_flow" in issues[key]}
    assert mendable == {key for family in FAMILIES.values() for key in family.fix_flows}


def test_every_alert_has_a_label_and_no_message_is_left_over():
    labels = TEXTS["entity"]["event"]["alert"]["state_attributes"]["event_type"]
    kinds = {k for _, d in DESCRIPTIONS if d.key == "alert" for k in d.event_types}
    assert kinds == set(labels["state"])
    for key, text in TEXTS["exceptions"].items():
        if key.startswith("alert_"):
            assert f'"{key.removeprefix("alert_")}"' in SOURCE
            assert "name" in placeholders(text["message"]), key


def test_every_step_has_a_text():
    steps = {
        n.removeprefix("async_step_")
        for n in dir(HearthConfigFlow)
        if n.startswith("async_step_")
    }
    shown = {step for step in steps if step.partition("_")[0] in FAMILIES}
    assert set(TEXTS["config"]["step"]) == {"user", *shown}
    assert set(TEXTS["config"]["step"]["user"]["menu_options"]) == set(FAMILIES)
    kinds = {kind for family in FAMILIES.values() for kind in family.subentry_flows}
    assert set(TEXTS["config_subentries"]) == kinds


def test_every_entity_has_a_name_and_its_states():
    for platform, description in DESCRIPTIONS:
        text = TEXTS["entity"].get(platform, {}).get(description.translation_key, {})
        named_by_class = description.device_class and not description.translation_key
        assert "name" in text or named_by_class or description.name is not UNDEFINED
        if options := getattr(description, "options", None):
            assert set(options) == set(text["state"])


def test_no_text_or_icon_is_left_over():
    used = {
        (platform, description.translation_key)
        for platform, description in DESCRIPTIONS
    }
    for tree in (TEXTS, ICONS):
        assert {path[:2] for path, _ in leaves(tree["entity"])} <= used


def test_icons():
    assert set(ICONS) == {"conditions", "entity", "services", "triggers"}
    assert all(re.fullmatch(r"mdi:[a-z0-9-]+", icon) for _, icon in leaves(ICONS))
    for platform, description in DESCRIPTIONS:
        icon = ICONS["entity"].get(platform, {}).get(description.translation_key)
        assert icon or description.device_class, description.key


async def test_actions(hass):
    assert await async_setup_component(hass, "hearth", {})
    registered = set(hass.services.async_services_for_domain("hearth"))
    assert (
        registered == set(SERVICES) == set(TEXTS["services"]) == set(ICONS["services"])
    )
    for name, service in SERVICES.items():
        text = TEXTS["services"][name]
        assert set(text["fields"]) == set(service["fields"])
        assert all(
            t["name"] and t["description"] for t in (text, *text["fields"].values())
        )
        for field in service["fields"].values():
            config = selector.validate_selector(field["selector"])
            if select := config.get("select"):
                labels = TEXTS["selector"][select["translation_key"]]["options"]
                assert set(select["options"]) == set(labels)


def test_quality_scale_names_every_rule_and_gives_reasons():
    model = Path(homeassistant.__file__).parent / "components/peblar/quality_scale.yaml"
    rules = load_yaml(HEARTH / "quality_scale.yaml")["rules"]
    assert set(rules) == set(load_yaml(model)["rules"])
    for rule in rules.values():
        assert rule == "done" or (
            rule["status"] in ("done", "exempt", "todo") and rule["comment"]
        )
