#!/usr/bin/env python3
"""Rewrites tests/released/api.rs from rustdoc's account of the public API. Run it only for a release.

Usage: pin-rust-api.py [RUSTDOC_JSON]

Rustdoc's JSON is unstable; this reads that of Rust 1.95, and stops at any item that it cannot pin.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = Any

ROOT = Path(__file__).resolve().parent.parent
HEAD = """\
//! The released Rust API. If this does not compile, a change has broken someone's program.
//! `scripts/pin-rust-api.py` writes it for a release; never edit it.
#![allow(dead_code, deprecated, non_snake_case, unreachable_patterns, unused_parens, clippy::all)]
"""
# The compiler's own traits, which a stable program cannot name.
UNSTABLE = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def rustdoc() -> Path:
    command = "cargo rustdoc --lib --all-features --target-dir target -- -Zunstable-options --output-format json"
    subprocess.run(command.split(), cwd=ROOT, env={**os.environ, "RUSTC_BOOTSTRAP": "intone"}, check=True)
    return ROOT / "target/doc/intone.json"


CRATE = json.loads(Path(sys.argv[1] if sys.argv[1:] else rustdoc()).read_text())


def item(number: int) -> Json:
    return CRATE["index"][str(number)]


def tagged(value: Json) -> tuple[str, Json]:
    """The name and content of one of the JSON's enums."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def exports(module: Json, prefix: str) -> Iterator[tuple[str, Json]]:
    """Each public item under a module, with its public path."""
    for member in map(item, module["inner"]["module"]["items"]):
        name = member["name"]
        if use := member["inner"].get("use"):
            assert not use["is_glob"], use
            name, member = use["name"], item(use["id"])
        if "module" in member["inner"]:
            yield from exports(member, f"{prefix}::{name}")
        else:
            yield f"{prefix}::{name}", member


EXPORTS = sorted(exports(item(CRATE["root"]), "intone"), key=lambda export: export[0])
PUBLIC = {member["id"]: name for name, member in EXPORTS}


# Types, as Rust source.


def listed(parts: Iterable[str], around: str = "<>") -> str:
    text = ", ".join(parts)
    return around[0] + text + around[1] if text else ""


def path(value: Json, more: Iterable[str] = ()) -> str:
    if not (name := PUBLIC.get(value["id"])):
        crate, *inner = CRATE["paths"][str(value["id"])]["path"]
        assert crate != "intone", f"{inner} is in the API, but has no public path"
        parts = ["std", inner[0]] if crate in ("core", "alloc", "std") else [crate.removesuffix("_core")]
        name = "::".join(parts + inner[-1:])
    kind, args = tagged(value["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
    if kind == "parenthesized":
        return f"{name}({', '.join(map(source, args['inputs']))}){returns(args['output'])}"
    equal = [f"{each['name']} = {source(each['binding']['equality']['type'])}" for each in args["constraints"]]
    return name + listed([*map(source, args["args"]), *equal, *more])


def returns(output: Json) -> str:
    return f" -> {source(output)}" if output else ""


def bounds(values: Iterable[Json]) -> str:
    return " + ".join(map(source, values))


def source(value: Json) -> str:
    match tagged(value):
        case ("primitive" | "generic" | "lifetime" | "outlives" | "param", name):
            return str(name)
        case ("type", inner):
            return source(inner)
        case ("const", inner):
            return str(inner["expr"])
        case ("resolved_path", inner):
            return path(inner)
        case ("tuple", parts):
            return f"({', '.join(map(source, parts))}{',' * (len(parts) == 1)})"
        case ("slice", inner):
            return f"[{source(inner)}]"
        case ("array", inner):
            return f"[{source(inner['type'])}; {inner['len']}]"
        case ("borrowed_ref", inner):
            lifetime, target = inner["lifetime"] or "'_", source(inner["type"])
            if tagged(inner["type"])[0] in ("impl_trait", "dyn_trait"):
                target = f"({target})"
            return f"&{lifetime} {'mut ' * inner['is_mutable']}{target}"
        case ("impl_trait", parts):
            return f"impl {bounds(parts)}"
        case ("dyn_trait", inner):
            parts = [path(each["trait"]) for each in inner["traits"]] + [inner["lifetime"]]
            return f"dyn {' + '.join(filter(None, parts))}"
        case ("trait_bound", inner):
            return ("?" if inner["modifier"] == "maybe" else "") + path(inner["trait"])
        case ("use", parts):
            return f"use<{', '.join(map(source, parts))}>"
    raise NotImplementedError(value)


def parameters(generics: Json) -> Iterator[str]:
    """The declaration of each generic parameter, but for those that stand for `impl Trait`."""
    assert not generics["where_predicates"], generics
    for parameter in generics["params"]:
        kind, inner = tagged(parameter["kind"])
        if not inner.get("is_synthetic"):
            limits = " + ".join(inner["outlives"]) if kind == "lifetime" else bounds(inner["bounds"])
            yield parameter["name"] + (f": {limits}" if limits else "")


# The pins. Each is one line, which compiles only while its item can be used as it could at the release.


def pin(name: str, generics: Iterable[str], rest: str, const: bool = False) -> str:
    generics = sorted(dict.fromkeys(generics), key=lambda parameter: not parameter.startswith("'"))
    name = re.sub(r"\W+", "_", name.removeprefix("intone::"))
    return f"{'const ' * const}fn {name}{listed(generics)}{rest}".replace("&'_ ", "&")


def constant(name: str, inner: Json) -> str:
    return f"const _: {source(inner['type'])} = {name};".replace("&'_ ", "&")


def function(name: str, inner: Json, owner: str = "", generics: Iterable[str] = ()) -> str:
    assert not inner["header"]["is_unsafe"] and not inner["header"]["is_async"], name
    inputs, output = inner["sig"]["inputs"], returns(inner["sig"]["output"])
    types, generics = [source(kind) for _, kind in inputs], [*generics, *parameters(inner["generics"])]
    # A method's result borrows from `self`, which a free function has to spell out.
    if inputs and inputs[0][0] == "self" and types[0].startswith("&'_") and "'_" in output:
        types[0], output = types[0].replace("'_", "'this", 1), output.replace("'_", "'this")
        generics.append("'this")
    names = [chr(ord("a") + index) for index in range(len(types))]
    rest = f"({', '.join(map('{}: {}'.format, names, types))}){output} {{ {name}({', '.join(names)}) }}"
    return pin(name, generics, re.sub(r"\bSelf\b", owner, rest), inner["header"]["is_const"])


def pattern(name: str, member: Json) -> tuple[str, list[str]]:
    """A pattern that binds a struct's or variant's public fields, and statements that check their types."""
    kind, inner = tagged(tagged(member["inner"])[1]["kind"])
    is_open = "non_exhaustive" in member["attrs"]
    if kind == "tuple":
        fields, is_open = inner, is_open or None in inner
    else:
        fields, is_open = (inner["fields"], is_open or inner["has_stripped_fields"]) if inner else ([], is_open)
    fields = [item(number) for number in fields if number is not None]
    if kind == "tuple" and not is_open:
        text = f"{name}({', '.join('f' + field['name'] for field in fields)})"
    elif inner or is_open:
        names = [re.sub(r"^\d+$", r"\g<0>: f\g<0>", field["name"]) for field in fields]
        text = f"{name} {{ {', '.join(names + ['..'] * is_open)} }}"
    else:
        text = name
    names = [re.sub(r"^\d", r"f\g<0>", field["name"]) for field in fields]
    return text, [f"let _: {source(field['inner']['struct_field'])} = {name};" for name, field in zip(names, fields)]


def shape(name: str, member: Json) -> Iterator[str]:
    """Fields and variants. The pattern has `..` or `_` only where the type may grow."""
    kind, inner = tagged(member["inner"])
    generics = list(parameters(inner["generics"]))
    owner = name + listed(parameter["name"] for parameter in inner["generics"]["params"])
    if kind == "struct":
        text, checks = pattern(name, member)
        lines = [f"let {text} = a;", *checks]
    else:
        variants = [item(number) for number in inner["variants"]]
        arms = [pattern(f"{name}::{variant['name']}", variant) for variant in variants]
        arms += [("_", [])] * ("non_exhaustive" in member["attrs"])
        lines = ["match a {", *(f"    {text} => {{{' '.join(['', *checks, ''])}}}" for text, checks in arms), "}"]
        if all(variant["inner"]["variant"]["kind"] == "plain" for variant in variants):
            number = -1
            for variant in variants:
                given = variant["inner"]["variant"]["discriminant"]
                number = int(given["value"]) if given else number + 1
                yield f"const _: () = assert!({name}::{variant['name']} as isize == {number});"
    body = "".join(f"    {line}\n" for line in lines)
    yield pin(name, generics, f"(a: {owner}) {{\n{body.replace('Self', owner)}}}")


def implementations(name: str, member: Json) -> Iterator[str]:
    traits: dict[str, tuple[list[str], list[str]]] = {}
    for block in (item(number)["inner"]["impl"] for number in tagged(member["inner"])[1]["impls"]):
        trait, members = block["trait"], [item(number) for number in block["items"] if str(number) in CRATE["index"]]
        if block["blanket_impl"] or block["is_negative"] or trait and trait["path"].split("::")[-1] in UNSTABLE:
            continue
        owner = source(block["for"]).replace("'_", "'a")
        generics = [*parameters(block["generics"]), *["'a"] * ("'a" in owner)]
        if trait:
            types = [(each["name"], each["inner"].get("assoc_type")) for each in members]
            bound = path(trait, [f"{key} = {source(value['type'])}" for key, value in types if value])
            known = traits.setdefault(owner, ([], []))
            known[0].extend(generics + re.findall(r"'de\b", bound))
            known[1].append(bound)
            continue
        for each in members:
            if inner := each["inner"].get("assoc_const"):
                yield constant(f"{name}::{each['name']}", inner).replace("Self", name)
            else:
                yield function(f"{name}::{each['name']}", each["inner"]["function"], owner, generics)
    for index, (owner, (generics, names)) in enumerate(sorted(traits.items())):
        yield pin(f"{name}_traits{index or ''}", generics, f"(a: {owner}) -> impl {' + '.join(sorted(names))} {{ a }}")


def pins(name: str, member: Json) -> list[str]:
    match tagged(member["inner"]):
        case ("struct" | "enum", _):
            return [*shape(name, member), *implementations(name, member)]
        case ("function", inner):
            return [function(name, inner)]
        case ("constant", inner):
            return [constant(name, inner)]
        case ("type_alias", inner):
            names = [parameter["name"] for parameter in inner["generics"]["params"]]
            return [pin(name, names, f"(a: {name}{listed(names)}){returns(inner['type'])} {{ a }}")]
    raise NotImplementedError(name)


(ROOT / "tests/released/api.rs").write_text("\n".join([HEAD, *("\n".join(pins(*each)) + "\n" for each in EXPORTS)]))
