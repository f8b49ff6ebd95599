#!/usr/bin/env python3
"""A pass command that turns a `while` loop that never ends into an error at its source line.

before:  %r = while %x0 (%x) { yield %go } (%x) { yield %next }
after:   %r, %n = while %x0, 0 (%x, %count) { yield %go }
                  (%x, %count) { check %count < limit; yield %next, %count + 1 }
"""

import argparse
import itertools
import sys
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, parse

LARGEST_I64 = 2**63 - 1


def fresh_labels(function: Element) -> Iterator[str]:
    taken = {element.get("id") for element in function.iter()}
    labels = (f"%iterations.{number}" for number in itertools.count(2))
    return (label for label in labels if label not in taken)


def reference(label: str) -> Element:
    return Element("operand", ref=label)


def constant(number: int) -> Element:
    return Element("operand", constant=str(number), type="i64")


def append_in_order(parent: Element, child: Element) -> None:
    """Adds the child after its like: results and parameters come first, then operands."""
    ahead = {"result", "parameter", child.tag}
    parent.insert(sum(sibling.tag in ahead for sibling in parent), child)


def add_op(loop: Element, name: str, result: tuple[str, str] | None, *operands: Element) -> Element:
    """Adds an op ahead of the yield of the loop's body. A result is a label and a type."""
    place = {key: loop.attrib[key] for key in ("file", "line", "column", "position")
             if key in loop.attrib}
    op = Element("op", place, name=name)
    if result:
        SubElement(op, "result", id=result[0], type=result[1])
    op.extend(operands)
    body = loop.findall("region")[1]
    body.insert(len(body) - 1, op)
    return op


def limit_loop(loop: Element, limit: int, labels: Iterator[str]) -> None:
    condition, body = loop.findall("region")
    count, allowed, next_count = next(labels), next(labels), next(labels)
    append_in_order(loop, Element("result", id=next(labels), type="i64"))
    append_in_order(loop, constant(0))
    append_in_order(condition, Element("parameter", id=next(labels), type="i64"))
    append_in_order(body, Element("parameter", id=count, type="i64"))
    add_op(loop, "lt", (allowed, "bool"), reference(count), constant(limit))
    check = add_op(loop, "check", None, reference(allowed))
    check.set("text", f"this loop has run more than {limit} times")
    add_op(loop, "add", (next_count, "i64"), reference(count), constant(1))
    body[-1].append(reference(next_count))


def main() -> None:
    parser = argparse.ArgumentParser(description="Limit each `while` loop of weft's IR as XML.")
    parser.add_argument("--limit", type=int, default=10**9, help="the most iterations of a loop")
    limit: int = parser.parse_args().limit
    if not 0 <= limit <= LARGEST_I64:
        parser.error(f"expected a limit from 0 to {LARGEST_I64}")
    document = parse(sys.stdin.buffer)
    for function in document.getroot().findall("function"):
        labels = fresh_labels(function)
        for loop in function.findall(".//op[@name='while']"):
            limit_loop(loop, limit, labels)
    document.write(sys.stdout.buffer, encoding="UTF-8", xml_declaration=True)


if __name__ == "__main__":
    main()
